namespace Pawl.Interop.Tests.Cluster;

public sealed class SentinelTests : InteropTest
{
    [Fact]
    public async Task A_silo_follows_sentinels_that_have_their_own_password_and_announce_names_and_leaves_a_former_master_alone()
    {
        var (near, far, link) = await Pair();
        var second = await Testbed.Link(2, near, far);
        var capture = await Capture.Start(near, second);
        var cluster = await PawlCluster.Prepare(Bed, silos: 1, [near], "--redis", "localhost", "--redis-sentinel", "pawl");
        var silo = cluster.Silos[0];

        // The servers are on the silo's node, where the name `localhost` leads to them.
        var loopback = "127.0.0.1";
        var former = await new RedisServer(silo.Node, loopback).Start();
        var next = await new RedisServer(silo.Node, loopback, 6380).Start("replicaof localhost 6379", "replica-announce-ip localhost");
        await former.HasReplica();
        var sentinel = new RedisServer(silo.Node, loopback, 26379) { ClientOptions = ["--no-auth-warning", "-a", "watchword"] };
        await sentinel.StartSentinel("pawl", former, "localhost", "sentinel announce-hostnames yes", "requirepass watchword");
        Assert.Contains("--redis-sentinel-password-file", (await (await silo.Launch()).Exit()).Expect(1).Error);

        silo.Environment = ["PAWL_REDIS_SENTINEL_PASSWORD=watchword"];
        var ospf = link.Ospf(Keying.Cryptographic());
        await Bird.Start(far, ospf);
        await cluster.Heal();
        await cluster.Apply(PawlConfiguration.Text(near, ospf));
        await near.Pings(far);

        // The Sentinel cannot demote it, so it goes on calling itself master, as one behind a partition does.
        await former.Ask("acl", "setuser", "default", "-slaveof", "-replicaof");
        await Wait.Until(() => sentinel.Ask("sentinel", "failover", "pawl"), reply => reply.StartsWith("OK", StringComparison.Ordinal));
        await silo.Process.Says("The Sentinels name localhost:6380");
        await far.Tells(near);
        var writes = await Writes(former);

        // With no replica and no Sentinel, nothing shows that the new master has not been replaced in its turn.
        await sentinel.Process.Stop(Signal.Kill);
        await Wait.Until(() => cluster.TryApply(PawlConfiguration.Text(near, ospf, second.Ospf(Keying.Extended()))), it => it.Status == 0);
        await Wait.Until(() => cluster.Show<AlarmRow>("alarms"), alarms => alarms.Any(alarm => alarm.Message.Contains("Sentinels")));
        await capture.CatchUp();
        Assert.Empty(capture.From(near));
        await sentinel.Restart("--sentinel");
        await capture.Hellos(near, 1);

        Assert.Contains("role:master", await former.Ask("info", "replication"));
        Assert.Equal(writes, await Writes(former));
        Assert.NotEqual(writes, await Writes(next));
        Assert.DoesNotContain("watchword", silo.Process.Log);
    }

    [Fact]
    public async Task Under_tls_a_silo_checks_a_new_master_against_that_masters_own_name()
    {
        var authority = Path.Combine(Bed.Folder, "redis-ca");
        await Issue(authority);
        var cluster = await PawlCluster.Prepare(
            Bed, silos: 1, [await Bed.Node(1)], "--redis", "localhost", "--redis-sentinel", "pawl", "--redis-ca", $"{authority}.crt");
        var silo = cluster.Silos[0];
        var master = await Server(6379).Start(await Tls(6379, "DNS:localhost"));
        var replica = await Server(6380).Start([.. await Tls(6380, "IP:127.0.0.1"), "replicaof localhost 6379"]);
        await master.HasReplica();
        var sentinel = await Server(26379)
            .StartSentinel("pawl", master, "localhost", [.. await Tls(26379, "DNS:localhost"), "sentinel announce-hostnames yes"]);
        await (await silo.Launch()).Says("is ready");
        await Wait.Until(() => sentinel.Ask("sentinel", "replicas", "pawl"), replicas => replicas.Contains("\nmaster-link-status\nok\n"));

        await master.Process.Stop(Signal.Kill);

        await silo.Process.Says("The Sentinels name 127.0.0.1:6380");
        var writes = await Writes(replica);
        await Wait.Until(() => Writes(replica), now => now != writes);

        RedisServer Server(int port) =>
            new(silo.Node, "127.0.0.1", port) { ClientOptions = ["--tls", "--cacert", $"{authority}.crt"] };

        async Task<string[]> Tls(int port, string name)
        {
            var path = Path.Combine(Bed.Folder, $"redis-{port}");
            await Issue(
                path, "-CA", $"{authority}.crt", "-CAkey", $"{authority}.key", "-addext", $"subjectAltName={name}",
                "-addext", "basicConstraints=CA:FALSE", "-addext", "extendedKeyUsage=serverAuth,clientAuth");
            return
            [
                "port 0", $"tls-port {port}", $"tls-cert-file {path}.crt", $"tls-key-file {path}.key", $"tls-ca-cert-file {authority}.crt",
                "tls-auth-clients no", "tls-replication yes",
            ];
        }
    }

    private static Task<string> Issue(string path, params string[] options) => Child.Run(
    [
        "openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-keyout", $"{path}.key",
        "-out", $"{path}.crt", "-subj", $"/CN={Path.GetFileName(path)}", .. options,
    ]);

    private static async Task<string> Writes(RedisServer server) =>
        (await server.Ask("info", "persistence")).Split('\n').Single(line => line.Contains("rdb_changes_since_last_save"));
}
