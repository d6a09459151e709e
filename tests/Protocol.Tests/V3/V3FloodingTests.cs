using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;
using Pawl.Protocol.Tests.Simulation.Scenarios;
using Pawl.Protocol.V3;

namespace Pawl.Protocol.Tests.V3;

/// <summary>A speaker and r2 in the backbone, r3 in a normal area and r4 in a stub area, all around the hub r1.</summary>
public class V3FloodingTests
{
    private static readonly AreaId Stub = new(2);
    private static readonly Prefix Far = Prefix.Parse("2001:db8:f::/48");

    private readonly Network _network = new(0, RoutingProtocol.Ospfv3);
    private readonly SimulatedRouter _hub;
    private readonly Speaker _speaker;

    public V3FloodingTests()
    {
        _hub = _network.AddRouter();
        _speaker = _network.AddSpeaker(_hub);
        for (var area = 0u; area < 3; area++)
        {
            _network.Area = new(area);
            _network.Link(_hub, _network.AddRouter());
        }

        _network.SetArea(Stub, area => area with { Type = AreaType.Stub });
    }

    [Fact]
    public void An_unknown_type_goes_as_far_as_its_u_bit_and_its_scope_say_by_flooding_by_exchange_and_through_a_failover()
    {
        (int Type, string Holders)[] expected =
            [(0x0020, "r1"), (0x2020, "r1"), (0x4020, "r1"), (0x8020, "r1"), (0xA020, "r1 r2"), (0xC020, "r1 r2 r3")];
        _network.Converge();
        _network.Run(10);
        var calculations = _hub.Core.FullCalculations;

        foreach (var (type, _) in expected)
            _speaker.Advertise(Unknown(type, _speaker), [1, 2, 3, 4]);
        _network.Run(5);

        Assert.Equal(expected, Seen());
        Assert.Equal((true, calculations), (_speaker.IsSettled, _hub.Core.FullCalculations));
        Assert.Equal("0xa020", LsaDetails.Of(_network.Routers[1].Find(Unknown(0xA020, _speaker))!.Value).LsType);

        _hub.FailOver(TimeSpan.FromSeconds(1));
        foreach (var router in _network.Routers.Skip(1))
        {
            router.Crash();
            router.Cluster.Store.Flush();
            _network.Time.After(TimeSpan.FromSeconds(6), router.Start);
        }

        _network.Run(20);
        Assert.Equal(expected, Seen());

        foreach (var (type, _) in expected)
            _speaker.Withdraw(Unknown(type, _speaker));
        _network.Run(5);
        Assert.All(Seen(), seen => Assert.Empty(seen.Holders));

        List<(int Type, string Holders)> Seen() => [.. expected.Select(it => (it.Type, Holders(Unknown(it.Type, _speaker))))];
    }

    [Fact]
    public void The_reserved_scope_is_refused_everywhere_and_the_as_scope_in_a_stub_area()
    {
        _network.Area = Stub;
        var inStub = _network.AddSpeaker(_hub);
        inStub.AreaOptions = OspfOptions.None;
        _network.RunUntil(() => _speaker.IsSettled && inStub.IsSettled);
        _network.Run(5);
        var changes = Scenario.Changes(_network);
        (Speaker From, int Type)[] refused = [(_speaker, 0x6020), (_speaker, 0xE020), (inStub, 0x4020), (inStub, 0xC020)];

        foreach (var (from, type) in refused)
            from.Send(new LinkStateUpdate([from.Create(Unknown(type, from), [1, 2, 3, 4])]));
        var external = inStub.External(Far, 1);
        var ofArea = inStub.Advertise(Unknown(0xA020, inStub), [1, 2, 3, 4]);
        _network.Run(0.5);

        Assert.All(refused, it => Assert.Empty(Holders(Unknown(it.Type, it.From))));
        Assert.Equal(("", "r1 r4"), (Holders(external.Key), Holders(ofArea.Key)));
        Assert.Equal((2, 3), (_speaker.Peer.Drops(Verdict.UnknownLsaType), inStub.Peer.Drops(Verdict.UnknownLsaType)));
        Assert.Equal(changes, Scenario.Changes(_network));
    }

    [Fact]
    public void A_malformed_lsa_replaces_nothing_is_not_acknowledged_and_spoils_no_other_in_its_packet()
    {
        _speaker.External(Far, 1);
        _speaker.Summary(Prefix.Parse("2001:db8:e::/48"), 1);
        _speaker.BoundaryRouter(new(9), 1);
        _network.Converge();
        _network.Run(10);
        var before = Observe();
        _speaker.Segment.Recording.Clear();

        // Each type cut short. Then a prefix of 129 bits, prefixes that are fewer than their count, and a missing forwarding address.
        List<Lsa> malformed =
        [
            .. _speaker.Advertised.Select(lsa => Newer(lsa, lsa.Body[..^4].ToArray())),
            Spoilt(LsaType.Summary, at: 4, 129), Spoilt(LsaType.External, at: 4, 129), Spoilt(LsaType.IntraAreaPrefix, at: 12, 129),
            Spoilt(LsaType.Link, at: 20, 0xFF), Spoilt(LsaType.IntraAreaPrefix, at: 1, 2), Spoilt(LsaType.External, at: 0, 2),
            _speaker.Create(new(LsaType.Network, new(1), _speaker.Owner), []),
        ];
        var sound = _speaker.Create(Unknown(0x0020, _speaker), []);
        _speaker.Send(new LinkStateUpdate([.. malformed, sound]));
        _network.Run(5);

        Assert.Equal((13, 13), (malformed.Count, _speaker.Peer.Drops(Verdict.MalformedLsa)));
        Assert.Equal(before, Observe());
        var acknowledged = _speaker.Segment.Sent<LinkStateAck>(_speaker.Peer).SelectMany(sent => sent.Body.Headers);
        Assert.Equal([sound.Key], acknowledged.Select(header => header.Key));

        Lsa Newer(Lsa lsa, byte[] body) => _speaker.Create(lsa.Key, body, new LsaSequence(1));

        Lsa Spoilt(LsaType type, int at, byte value)
        {
            var lsa = _speaker.Advertised.Single(lsa => lsa.Key.Type == type);
            var body = lsa.Body.ToArray();
            body[at] = value;
            return Newer(lsa, body);
        }

        List<string> Observe() =>
        [
            .. _network.Routers.SelectMany(router => router.Database).Where(held => held.Lsa.Key.Type.IsKnown)
                .Select(held => $"{held.Lsa.Key} {held.Lsa.Header.Sequence}"),
            .. _network.Routers.Select(router => $"{router.Kernel.RouteWrites} {router.Ports.Sum(port => port.Changes.Count())}"),
        ];
    }

    [Fact]
    public void At_the_limit_of_externals_only_the_default_route_stays_and_the_rest_returns_when_it_fits()
    {
        var everywhere = Prefix.Default(IpFamily.Ipv6);
        var kernel = _network.Routers[1].Kernel;
        _hub.Change(router => router with { Database = new(MaxExternals: 5, ExitOverflow: 20) });
        _hub.Announcements = [new(Far, new()), new(everywhere, new())];
        _network.Converge();

        var lsas = Enumerable.Range(1, 7).Select(i => _speaker.External(Prefix.Parse($"2001:db8:e:{i}::/64"), 1)).ToList();
        _network.Run(10);

        Assert.Equal(5, _hub.Database.Count(held => held.Lsa.Key is { Type: LsaType.External } key && key.Advertiser == _speaker.Owner));
        Assert.Equal((true, false), (kernel.Routes.ContainsKey(everywhere), kernel.Routes.ContainsKey(Far)));
        Assert.Contains("`max-externals`, 5.", _hub.Core.DatabaseTrouble);
        Assert.Equal((false, NeighborState.Full), (_speaker.IsSettled, _speaker.Peer.StateOf(_speaker)));

        lsas[2..].ForEach(lsa => _speaker.Withdraw(lsa.Key));
        _network.Converge();
    }

    [Fact]
    public void Link_lsas_and_unknown_types_count_toward_the_limit_of_lsas()
    {
        _network.Converge();
        var limit = _hub.Database.Count() + 2;
        _hub.Change(router => router with { Database = new(MaxLsas: (uint)limit) });
        _network.Run(1);

        var link = LinkLsa.Body(1, V3Options.Of(RoutingProtocol.Ospfv3), _speaker.Source, []);
        for (var i = 0; i < 3; i++)
        {
            _speaker.Advertise(new(LsaType.Link, new(100 + (uint)i), _speaker.Owner), link);
            _speaker.Advertise(Unknown(0x0020 + i, _speaker), []);
        }

        _network.Run(1);
        Assert.Equal((limit, false), (_hub.Database.Count(), _speaker.IsSettled));
        Assert.InRange(_speaker.Peer.Drops(Verdict.DatabaseFull), 4, 8);
        Assert.Contains("`max-lsas`", _hub.Core.DatabaseTrouble);
    }

    private static LsaKey Unknown(int type, Speaker from) => new((LsaType)(LsaTypes.OnlyV3 | type), new(1), from.Owner);

    private string Holders(LsaKey key) => string.Join(' ', _network.Routers.Where(router => router.Find(key) is not null));
}
