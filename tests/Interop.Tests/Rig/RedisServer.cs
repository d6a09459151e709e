namespace Pawl.Interop.Tests.Rig;

/// <summary>A Redis or a Sentinel on a node. It keeps its data when it is stopped and started again.</summary>
public sealed class RedisServer(Node node, Ipv4Address address, int port = 6379)
{
    private Child? _process;

    public string Address => $"{address}:{port}";

    public int Port => port;

    public string Folder => Directory.CreateDirectory(node.PathOf($"redis-{port}")).FullName;

    public Child Process => _process ?? throw new InvalidOperationException("Redis has not been started.");

    /// <summary>For redis-cli, where the server needs a password or TLS.</summary>
    public string[] ClientOptions { get; set; } = [];

    private string Configuration => Path.Combine(Folder, "redis.conf");

    /// <summary>Starts it as durable as a silo demands. Later lines override earlier ones.</summary>
    public Task<RedisServer> Start(params string[] lines) =>
        Launch(["appendonly yes", "appendfsync always", "save \"\"", "repl-diskless-sync-delay 0", .. lines], []);

    public Task<RedisServer> StartSentinel(string name, RedisServer master) => Launch(
        [
            $"sentinel monitor {name} {address} {master.Port} 1",
            $"sentinel down-after-milliseconds {name} 2000",
            $"sentinel failover-timeout {name} 5000",
        ],
        ["--sentinel"]);

    /// <summary>With its configuration as it left it.</summary>
    public async Task<RedisServer> Restart(params string[] options)
    {
        _process = node.Start(["redis-server", Configuration, .. options]);
        await Wait.Until(() => Try("ping"), reply => reply.Output.StartsWith("PONG", StringComparison.Ordinal), what: "Redis to answer");
        return this;
    }

    public async Task<string> Ask(params string[] command) => (await Try(command)).Expect(0).Output;

    private Task<Outcome> Try(params string[] command) =>
        node.Try(["redis-cli", "-h", $"{address}", "-p", $"{port}", .. ClientOptions, .. command]);

    private async Task<RedisServer> Launch(string[] lines, string[] options)
    {
        await File.WriteAllLinesAsync(Configuration, [$"bind {address}", $"port {port}", "protected-mode no", $"dir {Folder}", .. lines]);
        return await Restart(options);
    }
}
