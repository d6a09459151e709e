using Pawl.Interfaces.Grains;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Protocol.Tests.Failover;

public class MovingInterfaceTests
{
    [Fact]
    public void An_interface_is_shown_with_its_neighbor_all_through_a_move_to_another_silo()
    {
        var network = new Network();
        var router = network.AddRouter(clustered: true);
        var port = router[network.Link(router, network.AddRouter())];
        network.Converge();
        network.Time.SlowHops = 0;
        var before = port.Activation;
        var grain = router.Cluster.Runtime.Factory.GetGrain<IInterfaceGrain>(port.Key);
        List<InterfaceView> views = [];

        port.Move();
        for (var look = 0; look < 200; look++)
        {
            _ = router.Try(async () => views.Add(await grain.Describe()));
            network.Run(0.005);
        }

        network.Run(2);
        Assert.NotSame(before, port.Activation);
        Assert.Equal(200, views.Count);
        Assert.All(views, view => Assert.Equal(NeighborState.Full, Assert.Single(view.Status?.Neighbors ?? []).Status.State));
    }
}
