namespace Pawl.Interop.Tests.Rig;

/// <summary><c>pawl silo</c> or <c>pawl edge</c> on a node. It may be stopped and started again on the same folder.</summary>
public sealed class PawlProcess(Node node, string name, params string[] arguments)
{
    private Child? _process;

    public Node Node => node;

    /// <summary>A silo's address, or an edge's name.</summary>
    public string Name => name;

    public string State => node.PathOf($"state-{name}");

    /// <summary>Each as <c>NAME=VALUE</c>.</summary>
    public string[] Environment { get; set; } = [];

    /// <summary>The <c>pawl</c> that the next launch runs, and that commands use. Null for the build under test.</summary>
    public string? Executable { get; set; }

    /// <summary>A file that the process sees as /etc/hosts.</summary>
    public string? Hosts { get; set; }

    public Child Process => _process ?? throw new InvalidOperationException($"{name} has not been started.");

    public bool IsRunning => _process is { HasExited: false };

    /// <summary>Starts the process, and waits for nothing.</summary>
    public async Task<Child> Launch(params string[] more) => _process = node.Start(
        [.. WithHosts(), "env", "--default-signal", .. Environment, await Locate(), .. arguments, "--state", State, .. more]);

    public async Task<Outcome> Command(params string[] command) => await Child.Try([await Locate(), .. command, "--state", State]);

    private string[] WithHosts() =>
        Hosts is null ? [] : ["unshare", "--mount", "sh", "-ec", """mount --bind "$0" /etc/hosts; exec "$@" """, Hosts];

    private async Task<string> Locate() => Executable ?? await PawlExecutable.Locate();
}
