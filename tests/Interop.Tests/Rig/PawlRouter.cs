namespace Pawl.Interop.Tests.Rig;

/// <summary><c>pawl run</c> on a node, and the commands that talk to it. It may be stopped and started again on the same folder.</summary>
public sealed class PawlRouter(Node node) : Router(node)
{
    private Child? _process;

    public string Configuration => Node.PathOf("pawl.yaml");

    public string State => Node.PathOf("state");

    /// <summary>A command that runs <c>pawl</c> in its turn, such as <c>env</c>, <c>setpriv</c> or <c>nsenter</c>.</summary>
    public string[] Wrapper { get; set; } = [];

    /// <summary>More options of <c>pawl run</c>.</summary>
    public string[] Options { get; set; } = [];

    public Child Process => _process ?? throw new InvalidOperationException("Pawl has not been started.");

    public static Task<PawlRouter> Start(Node node, params OspfInterface[] interfaces) => new PawlRouter(node).Write(interfaces).Start();

    /// <summary>Replaces the configuration file, and tells nobody.</summary>
    public PawlRouter Write(params OspfInterface[] interfaces)
    {
        File.WriteAllText(Configuration, PawlConfiguration.Text(Node, interfaces));
        return this;
    }

    /// <summary>Starts the process, and waits for nothing. Signals that the test runner ignores, as under nohup, still reach it.</summary>
    public async Task<Child> Launch() => _process = Node.Start(
        ["env", "--default-signal", .. Wrapper, await PawlExecutable.Locate(), "run", Configuration, "--state", State, .. Options]);

    /// <summary>Starts the process, and waits until it answers.</summary>
    public async Task<PawlRouter> Start()
    {
        var process = await Launch();
        await Wait.Until(() => Look("interfaces"), shown => shown.Status == 0 || process.HasExited, what: "Pawl to answer");
        Assert.False(process.HasExited, "Pawl ended as it started.");
        return this;
    }

    public Task<Outcome> Stop(Signal signal) => Process.Stop(signal);

    /// <summary>Runs a command against this router's state folder.</summary>
    public async Task<Outcome> Command(params string[] arguments) =>
        await Child.Try([.. Wrapper, await PawlExecutable.Locate(), .. arguments, "--state", State]);

    public async Task Apply(params OspfInterface[] interfaces) => (await Write(interfaces).Command("apply", Configuration)).Expect(0);

    public void Reload(params OspfInterface[] interfaces) => Write(interfaces).Process.Send(Signal.Hangup);

    public Task<NeighborRow[]> Neighbors() => Show<NeighborRow>("neighbors");

    public Task<InterfaceRow[]> Interfaces() => Show<InterfaceRow>("interfaces");

    public Task<RouteRow[]> Routes() => Show<RouteRow>("routes");

    public Task<LsaRow[]> Database() => Show<LsaRow>("database");

    public Task<BfdRow[]> Bfd() => Show<BfdRow>("bfd");

    public Task<AlarmRow[]> Alarms() => Show<AlarmRow>("alarms");

    /// <param name="protocol">By default the node's first, here and below.</param>
    public async Task<NeighborRow?> Neighbor(Node neighbor, RoutingProtocol? protocol = null) =>
        (await Neighbors()).FirstOrDefault(row => row.RouterId == neighbor.Id && row.Protocol == NameOf(protocol));

    public async Task<InterfaceRow> Interface(Link link, RoutingProtocol? protocol = null) =>
        Assert.Single(await Interfaces(), row => row.Name == link.Name && row.Protocol == NameOf(protocol));

    public async Task<RouteRow?> Route(string prefix) => (await Routes()).FirstOrDefault(row => row.Prefix == prefix);

    public Task Becomes(Link link, string state) => Wait.Until(
        Interfaces,
        rows => Node.Protocols.All(it => rows.Any(row => (row.Name, row.State, row.Protocol) == (link.Name, state, it.Name()))),
        what: $"{link.Name} to be in state {state}");

    /// <summary>Waits until the interface has dropped at least so many packets with this verdict.</summary>
    public Task<InterfaceRow> Drops(Link link, string verdict, long count = 1) =>
        Wait.Until(() => Interface(link), row => row.Dropped(verdict) >= count, what: $"{count} dropped as {verdict} on {link.Name}");

    /// <summary>Waits for a row of <c>show neighbors</c> whose hint has the text.</summary>
    public async Task<NeighborRow> HintsAtNeighbor(string text) =>
        (await Wait.Until(Neighbors, rows => rows.Any(row => Has(row.Hint, text)), what: $"a neighbor with the hint \"{text}\""))
        .First(row => Has(row.Hint, text));

    public Task HintsAt(string name, string text) => Wait.Until(
        Interfaces, rows => rows.Any(row => row.Name == name && Has(row.Hint, text)), what: $"{name} to have the hint \"{text}\"");

    public async Task<AlarmRow> Raises(string kind) =>
        (await Wait.Until(Alarms, rows => rows.Any(row => row.Kind == kind), what: $"the alarm {kind}")).First(row => row.Kind == kind);

    public Task Clears(string kind) => Wait.Until(Alarms, rows => rows.All(row => row.Kind != kind), what: $"the alarm {kind} to end");

    public override async Task<string> StateOf(Node neighbor, RoutingProtocol protocol) =>
        (await Neighbor(neighbor, protocol))?.State ?? "down";

    public override async Task<int> StateChanges(Node neighbor, RoutingProtocol protocol) =>
        (await Neighbor(neighbor, protocol))?.StateChanges ?? 0;

    public override async Task<int> BfdSessionsUp() => (await Bfd()).Count(row => row is { State: "up", Interval: < 1 });

    private static bool Has(string? hint, string text) => hint?.Contains(text) == true;

    private string NameOf(RoutingProtocol? protocol) => (protocol ?? Node.Protocols[0]).Name();

    private async Task<T[]> Show<T>(string table) => Json.Rows<T>((await Look(table)).Expect(0).Output);

    /// <summary>A wrapper may put the state folder where only the command can see it.</summary>
    private Task<Outcome> Look(string table) =>
        Wrapper is [] or ["env", ..] ? ManagementSocket.Show(State, table) : Command("show", table, "--json");
}
