using Pawl.Protocol.Authentication;
using Pawl.Protocol.Origination;
using Pawl.Protocol.Tests.Authentication;
using Pawl.Protocol.Tests.Simulation.Scenarios;

namespace Pawl.Protocol.Tests.Simulation;

public class ModeChangeSimulationTests
{
    /// <summary>The segments check that no number is sent twice, that the witness has it, and that no packet exceeds the MTU.</summary>
    [Fact]
    public void A_network_climbs_through_every_mode_amid_floods_failovers_crashes_and_recordings() => Seeds.Run(6, network =>
    {
        var time = network.Time;
        List<AuthenticationSettings> ladder =
            [.. Enum.GetValues<Strength>().Select(Modes.Of).Where(mode => network.Protocols.All(mode.Own.ExistsIn))];
        network.Settings = network.Settings with { Authentication = ladder[0], DeadInterval = 6 };
        network.Mtu = 1280;
        var routers = Enumerable.Range(0, 3).Select(_ => network.AddRouter(clustered: time.Chance(0.5))).ToArray();
        network.Lan(routers);
        network.Link(routers[0], routers[1]);
        network.Converge();
        network.Run(7);
        var changes = Scenario.Changes(network);

        foreach (var (old, next) in ladder.Zip(ladder.Skip(1)))
        {
            var recording = network.Segments.SelectMany(segment => segment.Recording).ToList();
            Everywhere(old.And(next, follow: time.Chance(0.5)));
            Everywhere(next.And(old));
            Disturb(time.Pick(routers));
            for (var i = 0; i < 100; i++)
            {
                var packet = time.Pick(recording);
                packet.From.Segment.Replay(packet);
                network.Run(time.Seconds(0, 0.05));
            }

            Everywhere(next);
        }

        network.Converge();
        Assert.Equal(changes, Scenario.Changes(network));

        void Everywhere(AuthenticationSettings settings)
        {
            foreach (var router in routers.OrderBy(_ => time.Random.Next()))
            {
                var first = (uint)time.Random.Next(1000) << 8;
                time.Pick(routers).Announcements =
                    [.. Enumerable.Range(0, 80).Select(i => new Announcement(new(new(0x6400_0000 + first + (uint)i), 32), new()))];
                network.Run(time.Seconds(0, 0.02));
                router.Ports.Use(settings);
                network.Run(time.Seconds(0, 1));
                if (time.Chance(0.3))
                    Disturb(router);
                network.Run(4);
                network.RunUntil(() => router.Ports.TrueForAll(port => port.Core?.Spec.Settings.Authentication == settings));
            }

            network.Run(2);
        }

        void Disturb(SimulatedRouter router)
        {
            if (router.IsClustered)
            {
                time.Pick(router.Ports).FailOver(time.Seconds(0, 3));
                return;
            }

            router.Crash();
            time.After(time.Seconds(0, 1), router.Start);
        }
    });
}
