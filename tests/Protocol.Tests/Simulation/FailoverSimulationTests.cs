using Pawl.Protocol.Tests.Simulation.Scenarios;

namespace Pawl.Protocol.Tests.Simulation;

public class FailoverSimulationTests
{
    [Fact]
    public void A_network_converges_after_any_faults_of_a_cluster() => Seeds.Run(150, SufferFaults);

    /// <summary>
    /// With the first seed, a restored store grants two live activations of an interface the same boot count. With the second, a router
    /// is activated between a flush and the moment that its predecessor writes the record back.
    /// </summary>
    [Theory]
    [InlineData(975)]
    [InlineData(9320)]
    public void A_network_converges_after_a_rare_coincidence(int seed) => SufferFaults(new(seed));

    [Fact]
    public void No_neighbor_notices_a_failover_and_no_lsa_or_route_is_lost() => Seeds.Run(60, network =>
    {
        var time = network.Time;
        var churn = Scenario.Converged(network, severalEdges: 0.4);
        var faults = new ClusterFaults(time, Outage, repair => time.After(Outage(), repair));
        var changes = Scenario.Changes(network);
        Scenario.ForgetWithdrawals(network);
        for (var i = 0; i < 3; i++)
        {
            Scenario.Stir(network, churn);
            time.Pick([.. faults.Survivable, RestartEdge])(time.Pick(network.Routers));
            Scenario.Stir(network, churn);
            network.Run(time.Seconds(14, 16));
        }

        network.Converge();
        Assert.Equal(changes, Scenario.Changes(network));
        Assert.Empty(Scenario.LostLoopbacks(network));

        TimeSpan Outage() => time.Seconds(0, time.Pick(0.1, 6));

        void RestartEdge(SimulatedRouter router)
        {
            var edge = time.Pick(router.Edges);
            edge.Kill();
            time.After(time.Seconds(0, 1.5), edge.Start);
        }
    });

    [Fact]
    public void A_journal_that_is_behind_leaves_no_stale_database() => Seeds.Run(40, network =>
    {
        var time = network.Time;
        var churn = Scenario.Converged(network);
        var router = time.Chance(0.5) ? time.Pick(network.Speakers).Peer.Router : time.Pick(network.Routers);
        if (time.Chance(0.5))
        {
            // The outage then meets an exchange.
            var segment = time.Pick(router.Ports).Segment;
            segment.HasCarrier = false;
            Scenario.Stir(network, churn);
            network.Run(3);
            router.JournalIsDown = true;
            segment.HasCarrier = true;
            var before = router[segment].Changes.Count();
            network.RunUntil(() => router[segment].Changes.Count() > before + time.Random.Next(1, 8) || time.Chance(0.002));
        }
        else
        {
            router.JournalIsDown = true;
            Scenario.Stir(network, churn);
            network.Run(time.Seconds(0, time.Pick(0.005, 3)));
        }

        if (time.Chance(0.3))
        {
            router.JournalIsDown = false;
            Scenario.Stir(network, churn);
        }

        router.FailOver(time.Seconds(0, time.Pick(0.1, 6)));
        var share = time.Pick(0, 0.5, 1);
        foreach (var port in router.Ports.Where(_ => time.Chance(share)))
            port.FailOver(time.Seconds(0, time.Pick(0.1, 6)));
        router.JournalIsDown = false;
        Scenario.ComeToRest(network);
    });

    private static void SufferFaults(Network network)
    {
        RandomNetwork.Build(network, 2, Scenario.Brisk, severalEdges: 0.4);
        var chaos = Chaos.InsideClusters(network);
        network.Run(network.Time.Seconds(0, 15));
        chaos.Rage(12);
        Scenario.ComeToRest(network);
    }
}
