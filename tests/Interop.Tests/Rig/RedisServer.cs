namespace Pawl.Interop.Tests.Rig;

/// <summary>A Redis or a Sentinel on a node. It keeps its data when it is stopped and started again.</summary>
public sealed class RedisServer(Node node, string address, int port = 6379)
{
    private Child? _process;

    public string Address => address.Contains(':') ? $"[{address}]:{port}" : $"{address}:{port}";

    public int Port => port;

    public string Folder => Directory.CreateDirectory(node.PathOf($"redis-{port}")).FullName;

    public Child Process => _process ?? throw new InvalidOperationException("Redis has not been started.");

    /// <summary>For redis-cli, where the server needs a password or TLS.</summary>
    public string[] ClientOptions { get; set; } = [];

    private string Configuration => Path.Combine(Folder, "redis.conf");

    /// <summary>Starts it as durable as a silo demands. Later lines override earlier ones.</summary>
    public Task<RedisServer> Start(params string[] lines) =>
        Launch(["appendonly yes", "appendfsync always", "save \"\"", "repl-diskless-sync-delay 0", .. lines], []);

    /// <param name="host">A name for the master's address.</param>
    public Task<RedisServer> StartSentinel(string name, RedisServer master, string? host = null, params string[] lines) => Launch(
        [
            "sentinel resolve-hostnames yes",
            $"sentinel monitor {name} {host ?? address} {master.Port} 1",
            $"sentinel down-after-milliseconds {name} 2000",
            $"sentinel failover-timeout {name} 5000",
            .. lines,
        ],
        ["--sentinel"]);

    /// <summary>With its configuration as it left it.</summary>
    public async Task<RedisServer> Restart(params string[] options)
    {
        _process = node.Start(["redis-server", Configuration, .. options]);
        await Wait.Until(() => Try("ping"), reply => reply.Output.StartsWith("PONG", StringComparison.Ordinal), what: "Redis to answer");
        return this;
    }

    /// <summary>Keeps a copy of the data, for <see cref="Restore"/>.</summary>
    public Task BackUp() => Child.Run("sh", "-ec", """cd "$0"; rm -rf backup; cp -r appendonlydir backup""", Folder);

    /// <summary>Stops the server, and starts it on the backup.</summary>
    public async Task Restore()
    {
        await Process.Stop(Signal.Terminate);
        await Child.Run("sh", "-ec", """cd "$0"; rm -r appendonlydir; mv backup appendonlydir""", Folder);
        await Restart();
    }

    public Task HasReplica() => Wait.Until(() => Ask("info", "replication"), info => info.Contains("state=online"));

    public async Task<string> Ask(params string[] command) => (await Try(command)).Expect(0).Output;

    private Task<Outcome> Try(params string[] command) =>
        node.Try(["redis-cli", "-h", address, "-p", $"{port}", .. ClientOptions, .. command]);

    private async Task<RedisServer> Launch(string[] lines, string[] options)
    {
        await File.WriteAllLinesAsync(Configuration, [$"bind {address}", $"port {port}", "protected-mode no", $"dir {Folder}", .. lines]);
        return await Restart(options);
    }
}
