using Pawl.Protocol.Lsas;
using Pawl.Protocol.Tests.Simulation.Scenarios;

namespace Pawl.Protocol.Tests.Simulation;

public class AreaSimulationTests
{
    [Fact]
    public void Areas_converge_after_any_faults_and_any_changes_of_configuration() => Seeds.Run(25, network =>
    {
        var areas = RandomAreas.Build(network, Scenario.Brisk, clustered: 0.7);
        var chaos = new Chaos(network);
        network.Converge();
        for (var i = 0; i < 6; i++)
        {
            areas.Change();
            chaos.Rage(network.Time.Random.Next(4));
        }

        chaos.Scar();
        network.Converge();
    });

    [Fact]
    public void A_failover_makes_no_router_flush_or_reissue_an_lsa_and_no_kernel_lose_a_route() => Seeds.Run(16, network =>
    {
        RandomAreas.Build(network, Scenario.Brisk);
        network.Routers.ForEach(router => router.Change(configuration => configuration with { AdvertiseName = true }));
        network.Converge();

        // A deposed translator is still at work for a while.
        network.Run(45);
        var before = Instances(network);
        Scenario.ForgetWithdrawals(network);
        foreach (var router in network.Routers)
            router.FailOver(network.Time.Seconds(0, 3));

        network.Run(15);
        network.Converge();
        Assert.Equal(before, Instances(network));
        Assert.Empty(network.Instances.SelectMany(router => router.Kernel.Withdrawn));
    });

    private static List<(LsaKey, LsaSequence)> Instances(Network network) =>
        [.. network.Instances.SelectMany(router => router.Database).Select(held => (held.Lsa.Key, held.Lsa.Header.Sequence))];
}
