using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Pawl.Interop.Tests.Kubernetes;

/// <summary>Two cores starve three nodes when anything else runs.</summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class OnKubernetes : ICollectionFixture<KubeLab>;

/// <summary>
/// The real cluster of <c>k8s/lab</c>, which all these tests share. If PAWL_LAB names one that is up, they use that, and leave it up.
/// </summary>
public sealed partial class KubeLab : IAsyncDisposable
{
    public const string WebAddress = "198.51.100.1";
    public const string WebAddress6 = "2001:db8:100::1";

    /// <summary>Pods start slowly on a busy machine, and a node's pods start together.</summary>
    public static readonly TimeSpan Deadline = TimeSpan.FromMinutes(3);

    private static readonly string? Given = Environment.GetEnvironmentVariable("PAWL_LAB");

    private readonly Lazy<Task> _up;

    public KubeLab() => _up = new(Up);

    public static IReadOnlyList<string> Nodes { get; } = ["node1", "node2", "node3"];

    public string Folder { get; } = Given ?? Path.Combine(Path.GetTempPath(), $"pawl-lab-{Guid.NewGuid().ToString()[..8]}");

    /// <summary>What is installed, in the state that its installation left. Null if that is not known.</summary>
    public string? Installation { get; set; }

    /// <summary>Those that the Service <c>web</c> has. The chart runs both protocols, and the overlays run OSPFv2 alone.</summary>
    public IReadOnlyList<string> WebAddresses { get; set; } = [WebAddress];

    public static string AddressOf(string node) => $"192.0.2.1{node[^1]}";

    /// <summary>The nodes in a line of <c>ip route</c>.</summary>
    public static string[] NodesIn(string route) => [.. NextHop().Matches(route).Select(hop => $"node{hop.Groups[1].Value}").Order()];

    public Task Start() => _up.Value;

    public Child Begin(params string[] arguments) => new(["env", $"PAWL_LAB={Folder}", LabTools.InRepository("k8s/lab"), .. arguments]);

    public async Task<Outcome> Try(params string[] arguments)
    {
        await using var child = Begin(arguments);
        return await child.Exit(TimeSpan.FromMinutes(10));
    }

    public async Task<string> Run(params string[] arguments) => (await Try(arguments)).Expect(0).Output;

    /// <param name="arguments">With a space between them, and none in any.</param>
    public Task<string> Kubectl(string arguments) => Run(["kubectl", .. arguments.Split(' ')]);

    public async Task<JsonNode> Get(string what) => JsonNode.Parse(await Kubectl($"get {what} -o json"))!;

    public async Task<Outcome> TryApply(string manifests)
    {
        var file = Path.Combine(Folder, "applied.yaml");
        await File.WriteAllTextAsync(file, manifests);
        return await Try("kubectl", "apply", "-f", file);
    }

    public async Task Apply(string manifests) => (await TryApply(manifests)).Expect(0);

    public async Task<List<Pod>> Pods(string component) =>
    [
        .. (await Get($"pods -n pawl -l app.kubernetes.io/component={component}"))["items"]!.AsArray()
            .Select(pod =>
                new Pod((string)pod!["metadata"]!["name"]!, (string?)pod["spec"]!["nodeName"], (string?)pod["status"]!["podIP"])),
    ];

    public Task<string> LogOf(Pod pod) => Kubectl($"-n pawl logs {pod.Name}");

    /// <summary>Asks a silo, on the node if one is named. Null if it does not answer.</summary>
    public async Task<T[]?> Show<T>(string table, string? node = null)
    {
        var silo = (await Pods("node-silo")).Concat(await Pods("silo")).First(pod => node is null || pod.Node == node);
        string[] command = ["pawl", "show", .. table.Split(' '), "--json", "--state", "/run/pawl/state"];
        var shown = await Try(["kubectl", "-n", "pawl", "exec", silo.Name, "--", .. command]);
        return shown.Status == 0 ? Json.Rows<T>(shown.Output) : null;
    }

    public Task Raises(string kind, string text = "", string? node = null) => Wait.Until(
        () => Show<AlarmRow>("alarms", node), rows => rows?.Any(row => row.Kind == kind && row.Message.Contains(text)) == true,
        what: $"the alarm {kind} with \"{text}\"");

    /// <summary>Waits until every pod is ready, every router runs, and no alarm stands.</summary>
    public async Task Settles()
    {
        foreach (var workload in (await Kubectl("-n pawl get daemonsets,deployments,statefulsets -o name")).Split()[..^1])
            await Kubectl($"-n pawl rollout status --timeout 5m {workload}");
        await Wait.Until(
            () => Kubectl("-n pawl get pods --no-headers"), pods => pods.Split('\n')[..^1].All(ReadyPod().IsMatch), Deadline);
        await Wait.Until(() => Show<AlarmRow>("alarms"), rows => rows is [], Deadline);
    }

    /// <summary>Waits until BIRD's kernel sends the address to exactly these nodes.</summary>
    public Task Draws(string prefix, params IEnumerable<string> nodes) => Wait.Until(
        async () => NodesIn(await Run("on", "bird", "ip", prefix.Contains(':') ? "-6" : "-4", "route", "show", prefix)),
        found => found.SequenceEqual(nodes), Deadline, $"{prefix} through [{string.Join(' ', nodes)}]");

    /// <summary>As <see cref="Draws"/>, for each address of the Service <c>web</c>.</summary>
    public async Task DrawsWeb(params IEnumerable<string> nodes)
    {
        foreach (var address in WebAddresses)
            await Draws(address, nodes);
    }

    /// <summary>The changes of neighbor state that BIRD has logged, apart from those of one node.</summary>
    public async Task<string[]> Changes(string? except = null) =>
    [
        .. (await File.ReadAllLinesAsync(Path.Combine(Folder, "logs", "bird.log")))
            .Where(line => line.Contains("changed state from") && line.Contains("Neighbor"))
            .Where(line => except is null || !line.Contains(AddressOf(except))),
    ];

    /// <summary>Waits for an Event of an object, such as <c>service/web</c>.</summary>
    public Task Tells(string subject, string reason, string text = "") => Wait.Until(
        () => Kubectl($"get events -A --no-headers --field-selector source=pawl,reason={reason}"),
        events => events.Split('\n').Any(line => line.Contains($" {subject} ") && line.Contains(text)),
        what: $"the Event {reason} of {subject} with \"{text}\"");

    /// <summary>Waits until an object's condition has the reason, and returns its message.</summary>
    public async Task<string> HasCondition(string subject, string type, bool isTrue, string reason)
    {
        var condition = await Wait.Until(
            async () => (await Get(subject))["status"]?["conditions"]?.AsArray().FirstOrDefault(found => (string?)found!["type"] == type),
            found => (string?)found?["reason"] == reason && (string?)found["status"] == (isTrue ? "True" : "False"),
            what: $"{type} of {subject} to be {isTrue} as {reason}");
        return (string)condition!["message"]!;
    }

    public async ValueTask DisposeAsync()
    {
        if (Given is not null || !_up.IsValueCreated || !Directory.Exists(Folder))
            return;

        var cgroups = Directory.GetDirectories(Folder, "node?").Select(node => Path.Combine(node, "cgroups"))
            .Where(File.Exists).SelectMany(File.ReadAllLines).ToList();
        await Run("down");
        Assert.DoesNotContain(cgroups.Append(Folder), Directory.Exists);
    }

    private async Task Up()
    {
        await LabTools.Locate("kubectl");
        if (Given is not null)
            return;

        string[] hostSettings =
            ["/proc/sys/vm/overcommit_memory", "/proc/sys/kernel/panic", "/proc/sys/kernel/panic_on_oops", "/proc/mounts"];
        var before = Array.ConvertAll(hostSettings, File.ReadAllText);
        await using var up = new Child(
            "env", $"PAWL_LAB={Folder}", $"PAWL_EXECUTABLE={await PawlExecutable.Locate()}", LabTools.InRepository("k8s/lab"), "up");
        (await up.Exit(TimeSpan.FromMinutes(10))).Expect(0);
        Assert.Equal(before, Array.ConvertAll(hostSettings, File.ReadAllText));
    }

    [GeneratedRegex(@"via (?:192\.0\.2\.|fe80::ff:fe00:)1(\d)")]
    private static partial Regex NextHop();

    [GeneratedRegex(@"\s(\d)/\1\s+Running\s")]
    private static partial Regex ReadyPod();

    /// <param name="Node">Null until it is scheduled.</param>
    public sealed record Pod(string Name, string? Node, string? Address);
}
