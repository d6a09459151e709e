using Pawl.Edge.Linux;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Routing;

namespace Pawl.Edge.Tests.Linux;

/// <summary>A namespace with the links <c>a</c> and <c>b</c>, a gateway on each, and Pawl's main table open.</summary>
public abstract class TableFixture : IAsyncLifetime
{
    protected const string P1 = "172.16.1.0/24";
    protected const string P2 = "172.16.2.0/24";
    protected const string ViaA = "via 10.0.1.2 dev a";
    protected const string ViaB = "via 10.0.2.2 dev b";

    protected static readonly NextHop A = Hop("a", "10.0.1.2");
    protected static readonly NextHop B = Hop("b", "10.0.2.2");

    protected LinuxNetwork Network { get; private set; } = null!;

    protected IForwardingTable Table { get; private set; } = null!;

    private protected TestNamespace Host { get; } = new();

    public async ValueTask InitializeAsync()
    {
        await Host.AddLink("a", "10.0.1.1/24");
        await Host.AddLink("b", "10.0.2.1/24");
        Network = Host.Open();
        Table = Network.OpenTable(new());
    }

    public async ValueTask DisposeAsync()
    {
        await Host.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    protected static NextHop Hop(string link, string gateway) => new(InterfaceName.Parse(link), Ipv4Address.Parse(gateway));

    protected static GroupChange Group(uint id, params NextHop[] hops) => new(new(id), [.. hops]);

    protected static RouteChange Route(string prefix, uint? group) => new(Prefix.Parse(prefix), group is { } id ? new(id) : null);

    protected static ValueList<RouteChange> ManyRoutes(int count, uint group) =>
        Enumerable.Range(0, count).Select(i => new RouteChange(new(new(0x6400_0000 + ((uint)i << 8)), 24), new(group))).ToValueList();

    protected Task Apply(
        ValueList<GroupChange> groups = default, ValueList<RouteChange> routes = default, ValueList<GroupId> retired = default,
        bool restart = false, bool sweep = false) => Table.Apply(new(restart, groups, routes, retired, sweep));

    /// <summary>Closing writes nothing, so the kernel is left as by a killed process.</summary>
    protected async Task StartAnotherProcess()
    {
        await Network.DisposeAsync();
        Network = Host.Open();
        Table = Network.OpenTable(new());
    }

    protected Task RoutesBecome(params string[] expected) => TestNamespace.Eventually(() => Assert.Equal(expected, Host.Routes()));

    protected Task TroubleEnds() => TestNamespace.Eventually(() => Assert.Null(Table.Trouble));
}
