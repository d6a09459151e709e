namespace Pawl.Interop.Tests.Cluster;

public sealed class RedisTests : InteropTest
{
    [Fact]
    public async Task A_silo_waits_for_redis_refuses_one_that_may_lose_data_and_warns_where_it_cannot_tell()
    {
        var cluster = await PawlCluster.Prepare(Bed, silos: 1, [await Bed.Node(1)]);
        var silo = cluster.Silos[0];

        await (await silo.Launch()).Says("Waiting for Redis at 10.0.9.20:6379");
        var redis = await cluster.NewRedis().Start("appendfsync everysec", "maxmemory-policy allkeys-lru");
        var refusal = (await silo.Process.Exit()).Expect(1).Error;
        Assert.Contains("has `appendfsync everysec`, `maxmemory-policy allkeys-lru`", refusal);

        await (await silo.Launch("--allow-unsafe-redis")).Says("is ready");
        Assert.Contains("may lose", (await silo.Process.Stop(Signal.Terminate)).Expect(0).Error);

        await redis.Ask("acl", "setuser", "default", "-config");
        await (await silo.Launch()).Says("is ready");
        Assert.Contains("does not allow CONFIG", silo.Process.Log);
    }

    [Fact]
    public async Task A_silo_reaches_redis_over_tls_with_a_password_and_never_prints_it()
    {
        const string Password = "a,password=with spaces";
        var (certificate, key, password) =
            (Path.Combine(Bed.Folder, "redis.crt"), Path.Combine(Bed.Folder, "redis.key"), Path.Combine(Bed.Folder, "password"));
        await Child.Run(
            "openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-keyout", key, "-out",
            certificate,
            "-subj", "/CN=redis", "-addext", "subjectAltName=IP:10.0.9.20", "-addext", "extendedKeyUsage=serverAuth");
        var cluster =
            await PawlCluster.Prepare(Bed, silos: 1, [await Bed.Node(1)], "--redis-ca", certificate, "--redis-password-file", password);
        var redis = cluster.NewRedis();
        redis.ClientOptions = ["--tls", "--cacert", certificate, "--no-auth-warning", "-a", Password];
        await redis.Start(
            "port 0", "tls-port 6379", $"tls-cert-file {certificate}", $"tls-key-file {key}", "tls-auth-clients no",
            $"requirepass \"{Password}\"");

        await File.WriteAllTextAsync(password, $"not {Password}\n", TestContext.Current.CancellationToken);
        var refusal = (await (await cluster.Silos[0].Launch()).Exit()).Expect(1).Text;
        Assert.Contains("password", refusal);

        await File.WriteAllTextAsync(password, $"{Password}\n", TestContext.Current.CancellationToken);
        await (await cluster.Silos[0].Launch()).Says("is ready");
        Assert.DoesNotContain(Password, refusal + cluster.Silos[0].Process.Log);
    }

    [Fact]
    public async Task A_boot_count_is_not_used_before_a_replica_has_it()
    {
        var (near, _, link) = await Pair();
        var capture = await Capture.Start(near, link);
        var cluster = await PawlCluster.Prepare(Bed, silos: 1, [near]);
        var master = await cluster.NewRedis().Start();
        var replica = await cluster.NewRedis(6380).Start("replicaof 10.0.9.20 6379");
        await Wait.Until(() => master.Ask("info", "replication"), info => info.Contains("state=online"));
        await cluster.Heal();

        replica.Process.Send(Signal.Stop);
        await cluster.Apply(PawlConfiguration.Text(near, link.Ospf(Keying.Extended())));

        await Wait.Until(() => cluster.Show<AlarmRow>("alarms"), alarms => alarms.Any(alarm => alarm.Message.Contains("replicas")));
        await capture.CatchUp();
        Assert.Empty(capture.Packets());
        replica.Process.Send(Signal.Continue);
        await capture.Hellos(near, 1);
    }
}
