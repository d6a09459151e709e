using System.Text;

namespace Pawl.Interop.Tests.Cluster;

[Collection(typeof(Alone))]
public sealed class SpreadTests : InteropTest
{
    private const int Interfaces = 300;
    private const string Planted = "planted-secret-for-redis-dumps";

    [Fact]
    public async Task Three_hundred_interfaces_spread_evenly_a_new_silo_takes_its_share_and_redis_holds_no_secret()
    {
        var (near, far) = (await Bed.Node(1), await Bed.Node(2));
        await Batch(near, i => $"link add v{i} up type veth peer name v{i} netns {far.Namespace}\naddress add {Address(i, 1)} dev v{i}");
        await Batch(far, i => $"link set v{i} up\naddress add {Address(i, 2)} dev v{i}");
        var cluster = await PawlCluster.Prepare(Bed, silos: 3, [near]);
        var redis = await cluster.NewRedis().Start("rdbcompression no");
        var late = cluster.Silos[2];
        cluster.Silos.Remove(late);
        await cluster.Heal();
        var ospf = new OspfInterface("v*", IsBroadcast: false, Keying.Extended(new TestKey(Secret: Planted))) { Hello = 3, Dead = 12 };
        var peer = await PawlRouter.Start(far, ospf);
        await cluster.Apply(PawlConfiguration.Text(near, ospf));
        var before = await Wait.Until(peer.Neighbors, rows => rows.Count(row => row.State == "full") == Interfaces);

        cluster.Silos.Add(late);
        await cluster.Heal();

        await Wait.Until(
            async () => (await cluster.Show<SiloRow>("interfaces")).Where(row => row.Name != "lo").CountBy(row => row.Silo).ToList(),
            shares => shares.Count == 3 && shares.TrueForAll(share => share.Value is >= 80 and <= 120));
        await far.Tells(near);
        Assert.Equal(before.Sum(row => row.StateChanges), (await peer.Neighbors()).Sum(row => row.StateChanges));

        await redis.Ask("save");
        var dump =
            await File.ReadAllTextAsync(Path.Combine(redis.Folder, "dump.rdb"), Encoding.Latin1, TestContext.Current.CancellationToken);
        Assert.Contains("pawl/record/router/", dump);
        var bytes = Encoding.UTF8.GetBytes(Planted);
        string[] forms = [Planted[..12], Convert.ToHexString(bytes[..12]), .. Enumerable.Range(0, 3)
            .Select(shift => Convert.ToBase64String(bytes, shift, 12))];
        Assert.All(forms, form => Assert.DoesNotContain(form, dump, StringComparison.OrdinalIgnoreCase));
    }

    private static string Address(int link, int host) => $"10.{100 + (link / 256)}.{link % 256}.{host}/24";

    private static async Task Batch(Node node, Func<int, string> commands)
    {
        await File.WriteAllLinesAsync(node.PathOf("batch"), Enumerable.Range(0, Interfaces).Select(commands));
        await node.Ip($"-batch {node.PathOf("batch")}");
    }

    private sealed record SiloRow(string Name, string Silo);
}
