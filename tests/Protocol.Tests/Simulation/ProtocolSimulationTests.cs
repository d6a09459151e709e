using Pawl.Protocol.Tests.Simulation.Scenarios;

namespace Pawl.Protocol.Tests.Simulation;

/// <summary>Routers whose configurations gain and lose protocols while they run.</summary>
public class ProtocolSimulationTests
{
    [Fact]
    public void A_protocol_comes_and_goes_unseen_by_the_others_even_through_a_failover() => Seeds.RunTogether(3, network =>
    {
        var time = network.Time;
        var churn = Scenario.Converged(network, severalEdges: 0.3);
        var faults = new ClusterFaults(time, () => time.Seconds(0, 3), repair => time.After(time.Seconds(0, 3), repair));
        var steady = time.Pick(network.Protocols);
        var before = Observe();
        for (var i = 0; i < 4; i++)
        {
            var router = time.Pick(network.Routers);
            Choose(network, router, steady);
            Scenario.Stir(network, churn);
            if (time.Chance(0.5))
                time.Pick(faults.Survivable)(router);
            network.Run(time.Seconds(14, 16));
        }

        network.Converge();
        Assert.Equal(before, Observe());

        (int, int) Observe() => (
            network.Ports.Where(port => port.Protocol == steady).Sum(port => port.Changes.Count()),
            network.Routers.Where(router => router.Edges.Count == 1).SelectMany(router => router[steady].Kernel.Withdrawn)
                .Count(prefix => network.Instances.Any(other => other.Loopback == prefix)));
    });

    [Fact]
    public void A_network_converges_after_any_faults_while_protocols_come_and_go() => Seeds.RunTogether(6, network =>
    {
        var time = network.Time;
        RandomNetwork.Build(network, 2, Scenario.Brisk, clustered: 0.8, severalEdges: 0.3);
        var chaos = time.Chance(0.7) ? Chaos.InsideClusters(network) : new(network);
        network.Routers.ForEach(router => Choose(network, router, time.Pick(network.Protocols)));
        network.Run(time.Seconds(0, 15));
        for (var i = 0; i < 5; i++)
        {
            var router = time.Pick(network.Routers);
            time.After(time.Seconds(0, time.Pick(0.01, 3)), () => Choose(network, router, time.Pick(network.Protocols)));
            chaos.Rage(time.Random.Next(1, 4));
        }

        network.Run(3);
        Scenario.ComeToRest(network);
    });

    private static void Choose(Network network, SimulatedRouter router, RoutingProtocol kept)
    {
        // One process that has run OSPFv2 alone keeps no note of that, so it would leave those routes if it lost OSPFv2 in a crash.
        var needsV2 = !router.IsClustered && router.Protocols.Contains(RoutingProtocol.Ospfv2);
        router.Protocols = [.. network.Protocols.Where(protocol =>
            protocol == kept || (needsV2 && protocol == RoutingProtocol.Ospfv2) || network.Time.Chance(0.5))];
        network.Time.Log(router, $"is to run {string.Join(", ", router.Protocols)}");
    }
}
