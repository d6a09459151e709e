using Pawl.Protocol.Tests.Simulation.Scenarios;

namespace Pawl.Protocol.Tests.Simulation;

public class SimulationTests
{
    private static readonly ushort[] Brisk = [1, 2, 3];

    [Fact]
    public void A_network_converges_after_any_faults() => Seeds.Run(150, network =>
    {
        RandomNetwork.Build(network, network.Time.Random.Next(2, 8), Brisk, clustered: 0.7);
        var chaos = new Chaos(network);
        network.Run(network.Time.Seconds(0, 15));
        chaos.Rage(30);
        chaos.Scar();
        ComeToRest(network);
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
    public void No_neighbor_notices_a_failover_and_no_lsa_or_route_is_lost() => Seeds.Run(60, network =>
    {
        var (time, churn) = (network.Time, Converged(network));
        var changes = Changes(network);
        network.Routers.ForEach(router => router.Kernel.Withdrawn.Clear());
        for (var i = 0; i < 3; i++)
        {
            Stir(network, churn);
            FailOver(time, time.Pick(network.Routers), router: time.Chance(0.7), interfaces: time.Pick(0, 0.5, 1));
            Stir(network, churn);
            network.Run(time.Seconds(7, 9));
        }

        network.Converge();
        Assert.Equal(changes, Changes(network));
        Assert.Empty(
            network.Routers.SelectMany(router => router.Kernel.Withdrawn).Intersect(network.Routers.Select(router => router.Loopback)));
    });

    [Fact]
    public void A_journal_that_is_behind_leaves_no_stale_database() => Seeds.Run(80, network =>
    {
        var (time, churn) = (network.Time, Converged(network));
        var router = time.Chance(0.5) ? time.Pick(network.Speakers).Peer.Router : time.Pick(network.Routers);
        if (time.Chance(0.5))
        {
            // The outage then meets an exchange.
            var segment = time.Pick(router.Ports).Segment;
            segment.HasCarrier = false;
            Stir(network, churn);
            network.Run(3);
            router.JournalIsDown = true;
            segment.HasCarrier = true;
            var before = router[segment].Changes.Count();
            network.RunUntil(() => router[segment].Changes.Count() > before + time.Random.Next(1, 8) || time.Chance(0.002));
        }
        else
        {
            router.JournalIsDown = true;
            Stir(network, churn);
            network.Run(time.Seconds(0, time.Pick(0.005, 3)));
        }

        if (time.Chance(0.3))
        {
            router.JournalIsDown = false;
            Stir(network, churn);
        }

        FailOver(time, router, router: true, interfaces: time.Pick(0, 0.5, 1));
        router.JournalIsDown = false;
        ComeToRest(network);
    });

    [Fact]
    public void A_network_stays_converged_across_refresh_and_forgets_a_dead_router_at_max_age() => Seeds.Run(8, network =>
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
            network.Routers.Where(router => router.IsUp).SelectMany(router => router.Database), held => held.Lsa.Key.Advertiser == dead.Id);
    });

    [Fact]
    public void A_network_of_thirty_routers_converges_after_any_faults() => Seeds.Run(2, network => Large(network, 30));

    [Fact(Explicit = true)]
    public void A_network_of_two_hundred_routers_converges_after_any_faults() => Seeds.Run(1, network => Large(network, 200));

    [Fact]
    public void A_seed_gives_the_same_packets_at_the_same_times()
    {
        static List<(TimeSpan, string)> Packets(int seed)
        {
            var network = new Network(seed);
            RandomNetwork.Build(network, 4, Brisk);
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
        ComeToRest(network);
    }

    private static Churn Converged(Network network)
    {
        RandomNetwork.Build(network, network.Time.Random.Next(2, 6), Brisk);
        var churn = new Churn(network);
        Stir(network, churn);
        network.Converge();

        // The edge learns of the last change of state with the next Hello.
        network.Run(Brisk.Max());
        return churn;
    }

    private static void Stir(Network network, Churn churn)
    {
        for (var i = network.Time.Random.Next(1, 8); i > 0; i--)
        {
            network.Time.Pick(churn.Routes, churn.Routes, churn.Routes, churn.Cost)();
            network.Run(network.Time.Seconds(0, network.Time.Pick(0.003, 0.03, 0.5)));
        }
    }

    private static void FailOver(Timeline time, SimulatedRouter host, bool router, double interfaces)
    {
        if (router)
            host.FailOver(time.Seconds(0, time.Pick(0.1, 6)));
        foreach (var port in host.Ports.Where(_ => time.Chance(interfaces)))
            port.FailOver(time.Seconds(0, time.Pick(0.1, 6)));
    }

    /// <summary>It converges, and then no neighbor changes state for a dead interval.</summary>
    private static void ComeToRest(Network network)
    {
        var dead = network.Segments.Max(segment => segment.Settings.DeadInterval);
        for (var attempt = 0; attempt < 4; attempt++)
        {
            network.Converge();
            var changes = Changes(network);
            network.Run(dead);
            if (changes == Changes(network))
                return;
        }

        Assert.Fail("Neighbors keep changing state.");
    }

    private static int Changes(Network network) => network.Ports.Sum(port => port.Changes.Count());
}
