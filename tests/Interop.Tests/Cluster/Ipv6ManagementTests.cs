namespace Pawl.Interop.Tests.Cluster;

public sealed class Ipv6ManagementTests : InteropTest
{
    [Fact]
    public async Task A_cluster_with_only_IPv6_between_its_parts_outlives_a_flush_a_silo_and_an_edge()
    {
        var (near, far, link) = await Pair();
        var certificate = Path.Combine(Bed.Folder, "redis.crt");
        var cluster = await PawlCluster.PrepareOnIpv6(
            Bed, silos: 2, [near], "--redis", "fd00:9::20,redis", "--redis-sentinel", "pawl", "--redis-ca", certificate);
        var first = cluster.Silos[0];
        var second = cluster.Silos[1];
        var edge = cluster.Edges[0];
        var redis = await StartRedis(cluster, certificate);

        // The dead interval leaves an edge time to start on a busy machine.
        var ospf = link.Ospf(Keying.Cryptographic()) with { Dead = 10 };
        var bird = await Bird.Start(far, ospf);
        await first.Launch("--http", "[::]:8080");
        await second.Launch("--http", "[::1]:8080");
        await edge.Launch("--http", "[fd00:9::1]:9474");
        await cluster.Heal();
        await cluster.Apply(PawlConfiguration.Text(near, ospf));
        await near.Pings(far);
        var changes = await bird.StateChanges(near);

        await Wait.Until(() => Get(near, "[fd00:9::11]:8080/readyz"), answer => answer == "ok\n");
        await Wait.Until(() => Get(first.Node, "[fd00:9::1]:9474/readyz"), answer => answer == "ok\n");
        Assert.Equal("ok\n", await Get(first.Node, "127.0.0.1:8080/healthz"));
        Assert.Contains("fd00:9::12", await Get(second.Node, "[::1]:8080/api/v1/cluster"));
        Assert.Contains("answers only to", await Get(second.Node, "[::1]:8080/api/v1/cluster", "--header", "Host: rebound.example"));

        // The silos write the membership table back themselves, under keys that hold their addresses.
        await redis.Ask("flushall");
        await Wait.Until(() => redis.Ask("keys", "pawl/*"), Restored.HoldsARouter);
        await Wait.Until(() => redis.Ask("hlen", "pawl/members/pawl"), fields => fields == "3\n");

        // The edge's only seed is dead now, so the next edge can find the other silo only in silos.json.
        await cluster.Victim(first).Process.Stop(Signal.Kill);
        await far.Tells(near);
        await edge.Process.Stop(Signal.Terminate);
        await (await edge.Launch()).Says("Connected to silo [fd00:9::12]:7474");
        await Task.WhenAll(far.Tells(near), near.Tells(far));
        Assert.Equal(changes, await bird.StateChanges(near));
    }

    [Fact]
    public async Task Where_there_is_no_IPv6_its_wildcard_means_that_of_IPv4()
    {
        var node = await Bed.Node(1);

        var lab = node.Start(
            "env", "DOTNET_SYSTEM_NET_DISABLEIPV6=1", "PAWL_LOG_LEVEL=info", await PawlExecutable.Locate(),
            "lab", "--serve", "--http", "[::]:8080");

        await lab.Says("Serving HTTP at http://0.0.0.0:8080");
    }

    private static async Task<string> Get(Node from, string url, params string[] options) =>
        (await from.Try(["curl", "--silent", "--globoff", "--noproxy", "*", .. options, url])).Output;

    /// <summary>A master, a replica and a Sentinel, all under TLS. Returns the master.</summary>
    private static async Task<RedisServer> StartRedis(PawlCluster cluster, string certificate)
    {
        await Child.Run(
            "openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-keyout", $"{certificate}.key",
            "-out", certificate, "-subj", "/CN=store", "-addext", "subjectAltName=IP:fd00:9::20,DNS:redis",
            "-addext", "extendedKeyUsage=serverAuth,clientAuth");
        var master = await Server(6379).Start(Tls(6379));
        await Server(6380).Start([.. Tls(6380), "replicaof fd00:9::20 6379"]);
        await Server(26379).StartSentinel("pawl", master, lines: Tls(26379));
        await master.HasReplica();
        return master;

        RedisServer Server(int port) =>
            new(cluster.Store, cluster.AddressOf(cluster.Store), port) { ClientOptions = ["--tls", "--cacert", certificate] };

        string[] Tls(int port) =>
        [
            "port 0", $"tls-port {port}", $"tls-cert-file {certificate}", $"tls-key-file {certificate}.key",
            $"tls-ca-cert-file {certificate}", "tls-auth-clients no", "tls-replication yes",
        ];
    }
}
