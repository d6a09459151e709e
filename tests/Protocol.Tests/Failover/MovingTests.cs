using Pawl.Interfaces.Grains;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Protocol.Tests.Failover;

/// <summary>What <c>pawl show</c> is told while a grain moves to another silo.</summary>
public class MovingTests
{
    private const int Looks = 200;

    private readonly Network _network = new();
    private readonly SimulatedRouter _router;
    private readonly Port _port;

    public MovingTests()
    {
        _router = _network.AddRouter(clustered: true);
        _port = _router[_network.Link(_router, _network.AddRouter())];
        _network.Converge();
        _network.Time.SlowHops = 0;
    }

    [Fact]
    public void An_interface_is_shown_with_its_neighbor_all_through_a_move_to_another_silo()
    {
        var before = _port.Activation;
        var grain = _router.Cluster.Runtime.Factory.GetGrain<IInterfaceGrain>(_port.Key);

        _port.Move();
        var views = Watch(grain.Describe);

        Assert.NotSame(before, _port.Activation);
        Assert.All(views, view => Assert.Equal(NeighborState.Full, Assert.Single(view.Status?.Neighbors ?? []).Status.State));
    }

    [Fact]
    public void A_router_is_shown_with_its_interfaces_and_routes_all_through_a_move_to_another_silo()
    {
        var before = _router.Activation;
        var grain = _router.Cluster.Runtime.Factory.GetGrain<IRouterGrain>(_router.Key);
        var expected = (Interfaces: _router.Core.Interfaces.Count(), Routes: _router.Core.Routes.Count());

        _router.Move();
        var views = Watch(async () => ((await grain.Describe())!.Interfaces.Count, (await grain.RoutesPage(null))!.Rows.Count));

        Assert.NotSame(before, _router.Activation);
        Assert.True(expected is { Interfaces: > 0, Routes: > 0 });
        Assert.All(views, view => Assert.Equal(expected, view));
    }

    private List<TView> Watch<TView>(Func<Task<TView>> ask)
    {
        List<TView> views = [];
        for (var look = 0; look < Looks; look++)
        {
            _ = _router.Try(async () => views.Add(await ask()));
            _network.Run(0.005);
        }

        _network.Run(2);
        Assert.Equal(Looks, views.Count);
        return views;
    }
}
