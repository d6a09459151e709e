using Pawl.Protocol.Tests.Simulation.Scenarios;

namespace Pawl.Protocol.Tests.Simulation;

public class SimulationTests
{
    [Fact]
    public void A_network_converges_after_any_faults() => Seeds.Run(40, network =>
    {
        RandomNetwork.Build(network, network.Time.Random.Next(2, 8), Scenario.Brisk, clustered: 0.7, severalEdges: 0.2);
        var chaos = new Chaos(network);
        network.Run(network.Time.Seconds(0, 15));
        chaos.Rage(30);
        chaos.Scar();
        Scenario.ComeToRest(network);
    });

    [Fact]
    public void A_flush_reaches_a_neighbor_whose_interface_was_away_across_two_failovers_of_its_router()
    {
        var network = new Network();
        var router = network.AddRouter();
        var (port, speaker) = (router[network.Link(router, network.AddRouter())], network.AddSpeaker(router));
        var external = speaker.External(Prefix.Parse("192.0.2.0/24"), metric: 1);
        network.Converge();

        router.FailOver(TimeSpan.FromSeconds(0.5));
        router.JournalIsDown = true;
        port.FailOver(TimeSpan.FromSeconds(17));
        network.Run(4);
        speaker.Withdraw(external.Key);
        network.Run(7);
        router.JournalIsDown = false;
        speaker.External(Prefix.Parse("198.51.100.0/24"), metric: 1);
        network.Run(1);
        router.FailOver(TimeSpan.FromSeconds(1));

        network.Converge();
        Assert.Null(network.Routers[1].Find(external.Key));
    }

    [Fact]
    public void A_network_stays_converged_across_refresh_and_forgets_a_dead_router_at_max_age() => Seeds.Run(3, network =>
    {
        RandomNetwork.Build(network, network.Time.Random.Next(3, 6), [20, 30], clustered: 0.7);
        var (chaos, dead) = (new Chaos(network), network.Time.Pick(network.Routers));
        network.Run(network.Time.Seconds(1740, 1800));
        chaos.Rage(30);
        dead.Crash();
        network.Converge(seconds: 900);
        network.Run(3700);
        network.Converge();
        Assert.DoesNotContain(
            network.Instances.Where(it => it.IsUp).SelectMany(it => it.Database), held => held.Lsa.Key.Advertiser == dead.Id);
    });

    [Fact]
    public void A_network_of_thirty_routers_converges_after_any_faults() => Seeds.Run(1, network => Large(network, 30));

    [Fact(Explicit = true)]
    public void A_network_of_two_hundred_routers_converges_after_any_faults() => Seeds.Run(1, network => Large(network, 200));

    [Fact]
    public void A_seed_gives_the_same_packets_at_the_same_times()
    {
        static List<(TimeSpan, string)> Packets(int seed)
        {
            var network = new Network(seed);
            RandomNetwork.Build(network, 4, Scenario.Brisk);
            new Chaos(network).Rage(20);
            return [.. network.Segments.SelectMany(it => it.Recording)
                .Select(it => (it.At, Convert.ToHexString(it.Datagram.Payload.Span)))];
        }

        Assert.Equal(Packets(1), Packets(1));
        Assert.NotEqual(Packets(1), Packets(2));
    }

    private static void Large(Network network, int routers)
    {
        RandomNetwork.Build(network, routers, [5, 10], clustered: 0.3);
        var chaos = new Chaos(network);
        network.Run(45);
        chaos.Rage(30);
        chaos.Scar();
        Scenario.ComeToRest(network);
    }
}
