using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Tests.Simulation;
using Pawl.Protocol.Tests.Simulation.Scenarios;
using Pawl.Protocol.V3;

namespace Pawl.Protocol.Tests.V3;

/// <summary>RFC 5187. The router that restarts is the DR of a LAN on its left, and has a cable on its right.</summary>
public class V3RestartTests
{
    private readonly Network _network = new(0, RoutingProtocol.Ospfv3);
    private readonly SimulatedRouter _left;
    private readonly SimulatedRouter _right;
    private readonly SimulatedRouter _middle;

    public V3RestartTests()
    {
        (_left, _right, _middle) = (_network.AddRouter(), _network.AddRouter(), _network.AddRouter(clustered: false));
        _network.Lan(_left, _middle);
        _network.Link(_middle, _right);
    }

    [Fact]
    public void A_restart_keeps_every_route_and_every_link_state_id_even_one_that_a_fresh_start_would_not_choose()
    {
        var (first, second) = WantingOneId();
        _middle.Announcements = [new(first, new())];
        _network.Converge();
        _middle.Announcements = [new(first, new()), new(second, new())];
        _network.Converge();
        _middle.Announcements = [new(second, new())];
        _network.Converge();
        _network.Run(10);
        Scenario.ForgetWithdrawals(_network);
        var before = OfMiddle();
        Assert.Null(_right.Find(new(LsaType.External, BestId(second), _middle.Id)));

        _middle.StopGracefully(_network);
        foreach (var port in _middle.Ports)
        {
            var grace = port.Segment.Sent<LinkStateUpdate>(port).Last().Body.Lsas[0];
            var id = new LinkStateId(port.Segment.Sent<Hello>(port).Last().Body.InterfaceId);
            Assert.Equal(new(LsaType.Grace, id, _middle.Id), grace.Key);
            Assert.Equal((120u, null), (new GraceLsa(grace).Period, new GraceLsa(grace).Address));
        }

        _network.Run(10);
        _right.FailOver(TimeSpan.FromSeconds(1));
        _right.Ports[0].FailOver(TimeSpan.FromSeconds(1));
        _network.Run(10);
        _middle.Start();
        _network.Converge();

        Assert.Equal(RestartOutcome.Completed, _middle.Core.Recovery.RestartOutcome);
        Assert.All([_left, _right], helper => Assert.Equal([HelpEvent.Began, HelpEvent.Completed], Help(helper)));
        Assert.Equal(before, OfMiddle());
        Assert.Empty(_network.Routers.SelectMany(router => router.Kernel.Withdrawn));
    }

    [Fact]
    public void Help_outlasts_an_lsa_of_an_unknown_type_and_ends_when_a_prefix_changes()
    {
        var speaker = _network.AddSpeaker(_right);
        _network.Converge();
        _network.Run(10);
        _middle.StopGracefully(_network);

        speaker.Advertise(new((LsaType)(LsaTypes.OnlyV3 | 0xA020), default, speaker.Owner), []);
        _network.Run(10);
        Assert.Contains(_left.Loopback, _right.Kernel.Routes);

        var added = speaker.Prefixes(id: 1, new PrefixField(Prefix.Parse("2001:db8:f::/64")));
        _network.RunUntil(() => _right.RouteTo(_left.Loopback) is null, seconds: 2);
        Assert.Equal([HelpEvent.Began, HelpEvent.TopologyChanged], Help(_right));

        speaker.Withdraw(added.Key);
        _middle.Start();
        _network.Converge();
    }

    private static LinkStateId BestId(Prefix prefix) => RoutingProtocol.Ospfv3.Dialect.Lsas.IdsFor(prefix).First();

    /// <summary>Among a hundred thousand prefixes, two are likely to share a hash of 32 bits.</summary>
    private static (Prefix, Prefix) WantingOneId()
    {
        Dictionary<LinkStateId, Prefix> seen = [];
        for (var random = new Random(1); ;)
        {
            var prefix = new Prefix(new(IpFamily.Ipv6, new(0x2001_0DB8_FFFF_0000, (ulong)random.NextInt64())), 128);
            if (!seen.TryAdd(BestId(prefix), prefix))
                return (seen[BestId(prefix)], prefix);
        }
    }

    private static IEnumerable<HelpEvent> Help(SimulatedRouter router) =>
        router.Ports[0].Notices.Select(noted => noted.Notice).OfType<HelpChanged>().Select(notice => notice.Event);

    private List<string> OfMiddle() =>
    [
        .. _left.Database.Concat(_right.Database).Where(held => held.Lsa.Key.Advertiser == _middle.Id)
            .Select(held => $"{held.Scope} {held.Lsa.Key} {LsaDetails.Of(held.Lsa)}"),
    ];
}
