using Pawl.Protocol.Routers;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Protocol.Tests.Failover;

public class DroppedProtocolTests
{
    [Theory]
    [InlineData("its silo dies as it withdraws", RoutingProtocol.Ospfv2)]
    [InlineData("its edge is away", RoutingProtocol.Ospfv3)]
    [InlineData("its one process is down", RoutingProtocol.Ospfv3)]
    public void The_routes_of_a_protocol_that_is_dropped_leave_the_kernel_even_if(string what, RoutingProtocol dropped)
    {
        var network = new Network(0, RoutingProtocol.Ospfv2, RoutingProtocol.Ospfv3);
        var router = network.AddRouter(clustered: what != "its one process is down");
        network.Link(router, network.AddRouter());
        network.Converge();
        var kept = router.Instances.Single(instance => instance.Protocol != dropped);

        if (what == "its edge is away")
            router.Edges[0].Kill();
        if (!router.IsClustered)
            router.Crash();
        router.Protocols = [kept.Protocol];
        if (what == "its silo dies as it withdraws")
        {
            network.RunUntil(() => router[dropped].Core.Departure != Departure.None);
            router.FailOver(TimeSpan.FromSeconds(3));
        }

        network.Run(2.9);
        Assert.NotEmpty(router[dropped].Kernel.Routes);
        router.Start();
        router.Edges[0].Start();

        network.Converge(seconds: 40);
        Assert.Empty(router[dropped].Kernel.Routes);
        Assert.Empty(kept.Kernel.Withdrawn);
    }
}
