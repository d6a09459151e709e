using Pawl.Edge.Linux;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Routing;

namespace Pawl.Edge.Tests.Linux;

/// <summary>A namespace with the links <c>a</c> and <c>b</c>, a gateway on each, and Pawl's main table open.</summary>
public abstract class TableFixture(IpFamily family) : IAsyncLifetime
{
    protected const string P1 = "172.16.1.0/24";
    protected const string P2 = "172.16.2.0/24";
    protected const string ViaA = "via 10.0.1.2 dev a";
    protected const string ViaB = "via 10.0.2.2 dev b";

    protected NextHop A => Hop("a", "10.0.1.2");

    protected NextHop B => Hop("b", "10.0.2.2");

    protected IpFamily Family => family;

    protected KernelSettings Main { get; } = new() { Instance = family == IpFamily.Ipv4 ? RoutingProtocol.Ospfv2 : RoutingProtocol.Ospfv3 };

    protected string? Trouble => Table.Trouble is { } trouble ? Host.Map.Undo(trouble) : null;

    protected LinuxNetwork Network { get; private set; } = null!;

    protected IForwardingTable Table { get; private set; } = null!;

    private protected TestNamespace Host { get; } = new(family);

    public async ValueTask InitializeAsync()
    {
        await Host.AddLink("a", "10.0.1.1/24");
        await Host.AddLink("b", "10.0.2.1/24");
        Network = Host.Open();
        Table = Network.OpenTable(Main);
    }

    public async ValueTask DisposeAsync()
    {
        await Host.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    protected static GroupChange Group(uint id, params NextHop[] hops) => new(new(id), [.. hops]);

    protected NextHop Hop(string link, string gateway) => new(InterfaceName.Parse(link), Host.Map.Address(gateway));

    protected KernelSettings Settings(uint table, uint metric) => Main with { Table = table, Metric = metric };

    protected RouteChange Route(string prefix, uint? group) => new(Host.Map.Network(prefix), group is { } id ? new(id) : null);

    protected ValueList<RouteChange> ManyRoutes(int count, uint group) =>
        Enumerable.Range(0, count).Select(i => Route($"100.{i >> 8}.{i & 0xFF}.0/24", group)).ToValueList();

    protected Task Apply(
        ValueList<GroupChange> groups = default, ValueList<RouteChange> routes = default, ValueList<GroupId> retired = default,
        bool restart = false, bool sweep = false) => Table.Apply(new(restart, groups, routes, retired, sweep));

    /// <summary>Closing writes nothing, so the kernel is left as by a killed process.</summary>
    protected async Task StartAnotherProcess()
    {
        await Network.DisposeAsync();
        Network = Host.Open();
        Table = Network.OpenTable(Main);
    }

    protected Task RoutesBecome(params string[] expected) => TestNamespace.Eventually(() => Assert.Equal(expected, Host.Routes()));

    protected Task TroubleEnds() => TestNamespace.Eventually(() => Assert.Null(Table.Trouble));
}
