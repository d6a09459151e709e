using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routing;
using Pawl.Protocol.Tests.Simulation;
using Pawl.Protocol.V3;

namespace Pawl.Protocol.Tests.V3;

/// <summary>What a router makes of the LSAs of a speaker, and what it says of its own links.</summary>
public class V3RoutingTests
{
    private const OspfOptions Usual = OspfOptions.V6 | OspfOptions.Router | OspfOptions.External | OspfOptions.AddressFamilies;
    private static readonly RouterId Behind = new(0x0909_0909);
    private static readonly GraphLink ToBehind = new(RouterLinkType.PointToPoint, Behind, 5, Near: 8, Far: 1);

    private Network _network = null!;
    private SimulatedRouter _router = null!;
    private Speaker _speaker = null!;

    [Fact]
    public void The_router_lsas_of_one_router_are_joined_and_the_lowest_has_the_bits_and_the_options()
    {
        Build(RoutingProtocol.Ospfv3);
        var external = Numbered(3);
        _speaker.External(external, 1);
        PutRouterBehind(Numbered(2));

        _speaker.Withdraw(new(LsaType.Router, default, _speaker.Owner));
        RouterLsa(id: 9, RouterBits.None, OspfOptions.None, _speaker.LinkToPeer!.Value);
        var lowest = RouterLsa(id: 4, RouterBits.AsBoundary, Usual, ToBehind);
        Assert.Equal([20, 16, 1], Costs(Numbered(1), Numbered(2), external));

        var lower = RouterLsa(id: 2, RouterBits.None, Usual);
        Assert.Equal([20, 16, null], Costs(Numbered(1), Numbered(2), external));

        _speaker.Withdraw(lower.Key);
        _speaker.Withdraw(lowest.Key);
        Assert.Equal([null, null, null], Costs(Numbered(1), Numbered(2), external));
    }

    [Theory]
    [InlineData(RoutingProtocol.Ospfv3, OspfOptions.Router, 20u, null)]
    [InlineData(RoutingProtocol.Ospfv3, OspfOptions.V6, null, null)]
    [InlineData(RoutingProtocol.Ospfv3Ipv4, OspfOptions.Router, 20u, null)]
    [InlineData(RoutingProtocol.Ospfv3Ipv4, OspfOptions.V6, 20u, 16u)]
    public void A_router_without_the_r_bit_is_not_crossed_and_one_without_the_v6_bit_has_no_part_in_ipv6(
        RoutingProtocol protocol, OspfOptions lacking, uint? toIt, uint? throughIt)
    {
        Build(protocol);
        PutRouterBehind(Numbered(2));
        RouterLsa(id: 0, RouterBits.None, Usual, _speaker.LinkToPeer!.Value, ToBehind);
        Assert.Equal([20, 16], Costs(Numbered(1), Numbered(2)));

        RouterLsa(id: 0, RouterBits.None, Usual & ~lacking, _speaker.LinkToPeer!.Value, ToBehind);

        Assert.Equal([toIt, throughIt], Costs(Numbered(1), Numbered(2)));
    }

    [Fact]
    public void No_route_comes_of_a_prefix_that_is_nu_or_link_local_or_listed_for_another_router_and_own_hosts_are_la()
    {
        Build(RoutingProtocol.Ospfv3);
        var (host, linkLocal) = (Prefix.Parse("2001:db8:f::1/128"), Prefix.Parse("fe80:1::/64"));
        PutRouterBehind(Numbered(2));
        RouterLsa(id: 0, RouterBits.AreaBorder | RouterBits.AsBoundary, Usual, _speaker.LinkToPeer!.Value, ToBehind);
        _speaker.Prefixes(id: 2, new(Numbered(3), PrefixOptions.NoUnicast), new(host, PrefixOptions.LocalAddress), new(linkLocal));
        var ofAnother = IntraAreaPrefixLsa.Body(new(LsaType.Router, default, Behind), [new(Numbered(4))]);
        _speaker.Advertise(new(LsaType.IntraAreaPrefix, new(3), _speaker.Owner), ofAnother);
        Lsa[] routes = [_speaker.Summary(Numbered(5), 1), _speaker.External(Numbered(6), 1)];
        Assert.Equal([null, 10, null, null, 11, 1], Costs(Numbered(3), host, linkLocal, Numbered(4), Numbered(5), Numbered(6)));

        foreach (var lsa in routes)
            _speaker.Advertise(lsa.Key, [.. lsa.Body[..5], (byte)PrefixOptions.NoUnicast, .. lsa.Body[6..]]);

        Assert.Equal([null, null], Costs(Numbered(5), Numbered(6)));
        Assert.Equal([$"{_speaker.Subnet} cost 10", $"{_router.Loopback} cost 0 local-address"], Listed(LsaType.Router));
    }

    [Fact]
    public void A_dr_passes_on_its_neighbors_prefixes_but_for_nu_la_and_link_local_ones_and_joins_their_options()
    {
        _network = new(0, RoutingProtocol.Ospfv3);
        _router = _network.AddRouter();
        var far = _network.AddRouter();
        _network.Link(_router, far);
        var lan = _network.Lan(_router);
        _speaker = _network.AddSpeaker(_router, lan);
        _speaker.Settings = _speaker.Settings with { Priority = 0 };
        _network.RunUntil(() => _speaker.IsSettled);

        PrefixField[] prefixes =
        [
            new(_speaker.Subnet), new(Numbered(1)), new(Numbered(2), PrefixOptions.NoUnicast), new(Prefix.Parse("fe80::/64")),
            new(Prefix.Parse("2001:db8:f::1/128"), PrefixOptions.LocalAddress),
        ];
        LinkLsaOfSpeaker(_speaker.Source, Usual | OspfOptions.DemandCircuit, prefixes);

        // The link-LSA of a router that is not adjacent does not count.
        _speaker.Advertise(new(LsaType.Link, new(1), Behind), LinkLsa.Body(1, Usual, Addressing.LinkLocal(Behind), [new(Numbered(3))]));
        _network.Run(8);

        Assert.Equal([$"{lan.Stations[0].Subnet} cost 0", $"{Numbered(1)} cost 0"], Listed(LsaType.Network));
        Assert.Contains(OspfOptions.DemandCircuit, Own(LsaType.Network).Single().Options!.Value);
        Assert.Equal(20u, far.RouteTo(Numbered(1))?.Cost);

        // The router has no address in that prefix, so its kernel has no connected route there.
        Assert.Equal([new(lan.Name, _speaker.Source)], Hops());
        Assert.Equal([new(lan.Name, IpAddress.None)], _router.RouteTo(_speaker.Subnet)!.NextHops);

        LinkLsaOfSpeaker(_speaker.Source, Usual);
        _network.RunUntil(() => !far.Kernel.Routes.ContainsKey(Numbered(1)), seconds: 8);
    }

    [Theory]
    [InlineData(RoutingProtocol.Ospfv3, NetworkType.Broadcast, "fe80::99")]
    [InlineData(RoutingProtocol.Ospfv3Ipv4, NetworkType.Broadcast, "10.0.1.99")]
    [InlineData(RoutingProtocol.Ospfv3Ipv4, NetworkType.PointToPoint, "10.0.1.99")]
    public void The_next_hop_is_the_address_in_the_link_lsa_and_without_one_there_is_no_route(
        RoutingProtocol protocol, NetworkType type, string address)
    {
        Build(protocol, type);
        Assert.Equal([new(_speaker.Peer.Name, _speaker.Gateway)], Hops());

        var lsa = LinkLsaOfSpeaker(IpAddress.Parse(address), Usual);
        Assert.Equal([new(_speaker.Peer.Name, IpAddress.Parse(address))], Hops());

        LinkLsaOfSpeaker(new(protocol.Family, 0), Usual);
        Assert.Empty(Hops());

        LinkLsaOfSpeaker(_speaker.Gateway, Usual);
        Assert.Single(Hops());
        _speaker.Withdraw(lsa.Key);
        Assert.Empty(Hops());
    }

    [Fact]
    public void A_link_local_forwarding_address_is_not_reached_by_a_default_route()
    {
        Build(RoutingProtocol.Ospfv3);
        RouterLsa(id: 0, RouterBits.AreaBorder | RouterBits.AsBoundary, Usual, _speaker.LinkToPeer!.Value);
        _speaker.Summary(Prefix.Parse("::/0"), 1);

        _speaker.External(Numbered(2), 1, forwarding: IpAddress.Parse("2001:db8:f::1"));
        _speaker.External(Numbered(3), 1, forwarding: IpAddress.Parse("fe80::1"));

        Assert.Equal([1, null], Costs(Numbered(2), Numbered(3)));
    }

    [Fact]
    public void The_link_lsas_come_back_if_the_link_flaps_while_its_interface_fails_over()
    {
        Build(RoutingProtocol.Ospfv3Ipv4);
        _network.Run(5);
        var changes = _speaker.Peer.Changes.Count();

        _speaker.Peer.FailOver(TimeSpan.FromSeconds(1.5));
        _router.FailOver(TimeSpan.Zero);
        _network.Run(0.5);
        _speaker.Segment.HasCarrier = false;
        _network.Run(0.3);
        _speaker.Segment.HasCarrier = true;

        Assert.Single(Hops());
        Assert.Equal(NeighborState.ExStart, _speaker.Peer.Changes.ElementAt(changes).To);
    }

    [Fact]
    public void On_a_cable_ipv6_needs_no_link_lsa_but_the_neighbor_must_name_this_very_interface()
    {
        Build(RoutingProtocol.Ospfv3);

        _speaker.Withdraw(new(LsaType.Link, new(Speaker.InterfaceId), _speaker.Owner));
        Assert.Equal([new(_speaker.Peer.Name, _speaker.Source)], Hops());

        var changes = _speaker.Peer.Changes.Count();
        _speaker.Peer.FailOver(TimeSpan.Zero);
        _router.FailOver(TimeSpan.Zero);
        Assert.Equal((1, changes), (Hops().Count, _speaker.Peer.Changes.Count()));

        RouterLsa(id: 0, RouterBits.None, Usual, _speaker.LinkToPeer!.Value with { Far = 77 });
        Assert.Empty(Hops());
    }

    [Fact]
    public void An_ipv4_instance_skips_a_prefix_of_over_32_bits_and_keeps_the_others_of_its_lsa()
    {
        Build(RoutingProtocol.Ospfv3Ipv4);
        var routes = _router.Core.Routes.Count();

        _speaker.Prefixes(id: 2, new(Prefix.Parse("2001:db8::/64")), new(Numbered(2)));
        _speaker.External(Prefix.Parse("2001:db8::/33"), 1);

        Assert.Equal([10], Costs(Numbered(2)));
        Assert.Equal(routes + 1, _router.Core.Routes.Count());
    }

    [Theory]
    [InlineData(RoutingProtocol.Ospfv3)]
    [InlineData(RoutingProtocol.Ospfv3Ipv4)]
    public void A_stub_router_is_reached_as_before_and_crossed_only_where_there_is_no_other_way(RoutingProtocol protocol)
    {
        _network = new(0, protocol);
        var (left, stub, right) = (_network.AddRouter(), _network.AddRouter(), _network.AddRouter());
        _network.Link(left, stub);
        _network.Lan(stub, right);
        _network.Settings = _network.Settings with { Cost = 100 };
        var around = _network.Link(left, right);
        _network.Converge();

        stub.IsDrained = true;
        _network.Run(8);
        Assert.Equal((10u, 100u), (left.RouteTo(stub.Loopback)?.Cost, left.RouteTo(right.Loopback)?.Cost));

        stub.FailOver(TimeSpan.FromSeconds(1));
        around.HasCarrier = false;
        _network.Run(8);
        Assert.Equal(10u + 0xFFFF, left.RouteTo(right.Loopback)?.Cost);

        stub.IsDrained = false;
        _network.Converge();
    }

    /// <summary>The speaker has the first.</summary>
    private Prefix Numbered(int number) => Prefix.Parse($"172.16.{number}.0/24").In(_speaker.Protocol.Family);

    private void Build(RoutingProtocol protocol, NetworkType type = NetworkType.PointToPoint)
    {
        _network = new(0, protocol);
        _router = _network.AddRouter();
        _speaker = _network.AddSpeaker(_router, _network.AddSegment(_network.Settings with { Type = type }, _router));
        _speaker.Settings = _speaker.Settings with { Priority = 0 };
        _speaker.Prefixes(id: 1, new PrefixField(Numbered(1), Metric: 10));
        _network.RunUntil(() => _speaker.IsSettled && _router.RouteTo(Numbered(1)) is not null);
    }

    private void PutRouterBehind(Prefix prefix)
    {
        var key = new LsaKey(LsaType.Router, default, Behind);
        _speaker.Advertise(key, V3RouterLsa.Body(RouterBits.None, Usual, [ToBehind with { To = _speaker.Owner, Near = 1, Far = 8 }]));
        _speaker.Advertise(key with { Type = LsaType.IntraAreaPrefix }, IntraAreaPrefixLsa.Body(key, [new(prefix, Metric: 1)]));
    }

    private Lsa RouterLsa(uint id, RouterBits bits, OspfOptions options, params GraphLink[] links) =>
        _speaker.Advertise(new(LsaType.Router, new(id), _speaker.Owner), V3RouterLsa.Body(bits, options, links));

    private Lsa LinkLsaOfSpeaker(IpAddress address, OspfOptions options, params PrefixField[] prefixes) =>
        _speaker.Advertise(new(LsaType.Link, new(Speaker.InterfaceId), _speaker.Owner), LinkLsa.Body(0, options, address, prefixes));

    /// <summary>Once the router has had time for what the speaker has said.</summary>
    private List<uint?> Costs(params Prefix[] prefixes)
    {
        _network.Run(8);
        return [.. prefixes.Select(prefix => _router.RouteTo(prefix)?.Cost)];
    }

    /// <summary>The kernel's, to the speaker's prefix.</summary>
    private List<NextHop> Hops()
    {
        _network.Run(8);
        return [.. _router.Kernel.Routes.GetValueOrDefault(Numbered(1))];
    }

    private IEnumerable<LsaDetails> Own(LsaType type) => _router.Database
        .Where(held => held.Lsa.Key.Type == type && held.Lsa.Key.Advertiser == _router.Id).Select(held => LsaDetails.Of(held.Lsa));

    private IEnumerable<string> Listed(LsaType of) =>
        Own(LsaType.IntraAreaPrefix).Single(lsa => lsa.ReferencedType == of).Prefixes!.Value.Select(prefix => prefix.ToString());
}
