using Pawl.Protocol.Configuration;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Protocol.Tests.Interfaces;

public class UnicastFailoverTests
{
    public static MatrixTheoryData<NetworkType, AuthenticationMode> Kinds =>
        new([NetworkType.Nbma, NetworkType.PointToMultipoint], Enum.GetValues<AuthenticationMode>());

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Each_router_fails_over_for_longer_than_the_dead_interval_and_no_neighbor_notices(NetworkType type, AuthenticationMode mode)
    {
        var network = new Network();
        network.Settings = network.Settings with { Authentication = Keying.Of(mode), Instance = 9, TtlSecurity = TtlSecurity.On };
        var cloud = Build(network, type);
        cloud.Settle();
        var changes = cloud.Ports.Sum(port => port.Changes.Count());

        foreach (var port in cloud.Ports)
        {
            port.FailOver(TimeSpan.FromSeconds(8));
            port.Router.FailOver(TimeSpan.FromSeconds(8));
            network.Run(12);
            Assert.NotEqual(0, port.Edge.LeaseHellos);
            port.Settings = port.Settings with { Cost = 33 };
            cloud.Settle();
        }

        Assert.Equal(changes, cloud.Ports.Sum(port => port.Changes.Count()));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_network_settles_after_loss_cuts_crashes_and_failovers(NetworkType type, AuthenticationMode mode)
    {
        for (var seed = 0; seed < 5; seed++)
        {
            var network = new Network(seed);
            network.Settings = network.Settings with { Authentication = Keying.Of(mode) };
            var (cloud, time) = (Build(network, type), network.Time);
            cloud.Segment.Weather = new(Loss: 0.15, Duplication: 0.05, Jitter: TimeSpan.FromMilliseconds(20));
            for (var fault = 0; fault < 20; fault++)
            {
                network.Run(time.Seconds(0, 6));
                var port = time.Pick(cloud.Ports);
                time.Pick<Action>(
                    port.Router.Crash,
                    port.Router.Start,
                    () => port.FailOver(time.Seconds(0, 6)),
                    () => port.Settings = port.Settings with { Cost = (ushort)time.Random.Next(1, 50) },
                    () => cloud.Segment.IsCut = time.Chance(0.3))();
            }

            (cloud.Segment.Weather, cloud.Segment.IsCut) = (default, false);
            network.Routers.ForEach(router => router.Start());
            cloud.Settle();
        }
    }

    private static Cloud Build(Network network, NetworkType type) =>
        type == NetworkType.Nbma ? Cloud.Nbma(network, 3, 2, 1, 0) : Cloud.Star(network, 4);
}
