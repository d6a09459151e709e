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
    public async Task A_user_without_dangerous_commands_routes_with_warnings_and_each_refusal_is_given_in_the_servers_words()
    {
        var (near, far, link) = await Pair();
        var cluster = await PawlCluster.Prepare(Bed, silos: 1, [near], "--redis-user", "pawl");
        var silo = cluster.Silos[0];
        silo.Environment = ["PAWL_REDIS_PASSWORD=sesame"];
        var redis = await cluster.NewRedis().Start("user pawl on >sesame ~pawl/* +@all -@dangerous -@scripting");
        Assert.Matches("NOPERM.*'(eval|script)", (await (await silo.Launch()).Exit()).Expect(1).Error);

        await redis.Ask("acl", "setuser", "pawl", "+@scripting");
        await Bird.Start(far, link.Ospf(Keying.Cryptographic()));
        await cluster.Heal();
        var text = PawlConfiguration.Text(near, link.Ospf(Keying.Cryptographic()));
        await cluster.Apply(text);
        await near.Pings(far);
        Assert.Contains("does not allow CONFIG", silo.Process.Log);
        Assert.Matches("does not allow ROLE.*NOPERM", silo.Process.Log);
        Assert.Empty(await cluster.Show<AlarmRow>("alarms"));

        await redis.Ask("config", "set", "min-replicas-to-write", "1");
        Assert.Contains("NOREPLICAS", (await cluster.TryApply(text)).Expect(1).Error);
        await cluster.Raises("store-unavailable", "NOREPLICAS");
    }

    [Fact(Explicit = true)]
    public async Task A_boot_count_is_not_used_before_a_replica_has_it_on_disk()
    {
        var (near, _, link) = await Pair();
        var capture = await Capture.Start(near, link);
        var cluster = await PawlCluster.Prepare(Bed, silos: 1, [near]);
        var master = await cluster.NewRedis().Start();
        Assert.True((await master.Ask("command", "info", "waitaof")).Contains("waitaof"), "WAITAOF needs Redis 7.2 or later.");
        var replica = await cluster.NewRedis(6380).Start("replicaof 10.0.9.20 6379", "appendonly no");
        await master.HasReplica();
        await cluster.Heal();
        await cluster.Silos[0].Process.Says("do not confirm them on disk");

        // The silo tries Redis every few seconds. By its second try it has seen the replica confirm, and insists from then on.
        await replica.Ask("config", "set", "appendonly", "yes");
        await Wait.Until(
            () => replica.Ask("info", "persistence"),
            info => info.Contains("aof_rewrites:1") && info.Contains("aof_rewrite_in_progress:0"));
        var probes = await Probes();
        await Wait.Until(Probes, now => now >= probes + 2);
        await replica.Ask("config", "set", "appendonly", "no");
        await cluster.Apply(PawlConfiguration.Text(near, link.Ospf(Keying.Extended())));

        await Wait.Until(() => cluster.Show<AlarmRow>("alarms"), alarms => alarms.Any(alarm => alarm.Message.Contains("to disk")));
        await capture.CatchUp();
        Assert.Empty(capture.Packets());
        await replica.Ask("config", "set", "appendonly", "yes");
        await capture.Hellos(near, 1);

        async Task<int> Probes() => int.Parse(await master.Ask("get", "pawl/probe"), provider: null);
    }

    [Fact]
    public async Task A_boot_count_is_not_used_before_a_replica_has_it()
    {
        var (near, _, link) = await Pair();
        var capture = await Capture.Start(near, link);
        var cluster = await PawlCluster.Prepare(Bed, silos: 1, [near]);
        var master = await cluster.NewRedis().Start();
        var replica = await cluster.NewRedis(6380).Start("replicaof 10.0.9.20 6379");
        await master.HasReplica();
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
