namespace Pawl.Interop.Tests.Cluster;

public sealed class TrustTests : InteropTest
{
    [Fact]
    public async Task Strangers_are_refused_counted_and_logged_on_both_ports()
    {
        var near = await Bed.Node(1);
        var cluster = await PawlCluster.Prepare(Bed, silos: 1, [near]);
        await cluster.NewRedis().Start();
        await cluster.Heal();
        var silo = cluster.Silos[0];
        var foreign = Path.Combine(Bed.Folder, "foreign");
        (await PawlExecutable.Run("certs", foreign, "--edge", "default")).Expect(0);

        await IsRefused("no-certificate", 7474, null);
        await IsRefused("no-certificate", 11111, null);
        await IsRefused("untrusted", 7474, $"{foreign}/edges/default");
        await IsRefused("untrusted", 11111, $"{foreign}/silo");
        await IsRefused("wrong-role", 11111, $"{cluster.Certificates}/edges/default");
        await IsRefused("wrong-role", 7474, $"{cluster.Certificates}/silo");

        var listening = (await silo.Node.Run("ss", "-Htln")).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal([$"{silo.Name}:11111", $"{silo.Name}:7474"], listening.Select(
            line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[3]).Order());

        async Task IsRefused(string reason, int port, string? folder)
        {
            var before = await Count(reason);
            string[] identity = folder is null ? [] : ["-cert", $"{folder}/tls.crt", "-key", $"{folder}/tls.key"];
            await near.Try(["openssl", "s_client", "-connect", $"{silo.Name}:{port}", "-alpn", "h2,Orleans1", "-ign_eof", .. identity]);
            await Wait.Until(() => Count(reason), count => count > before, what: $"{reason} on port {port}");
            await silo.Process.Says(reason);
        }

        async Task<long> Count(string reason) =>
            (await cluster.Show<ClusterRow>("cluster")).Single(row => row.Kind == "silo").Counts![reason];
    }
}
