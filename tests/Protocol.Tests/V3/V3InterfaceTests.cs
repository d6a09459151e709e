using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;
using Pawl.Protocol.Tests.Simulation.Scenarios;

namespace Pawl.Protocol.Tests.V3;

/// <summary>Two routers on one link: whom an interface hears, and what it is known by.</summary>
public class V3InterfaceTests
{
    private Network _network = null!;
    private Segment _link = null!;
    private Port _near = null!;
    private Port _far = null!;

    [Fact]
    public void Three_protocols_share_a_link_without_a_drop_and_an_instance_hears_only_its_own_id()
    {
        Build(AuthenticationMode.Extended, [.. RoutingProtocols.All]);
        (_near, _far) = (_near.Router[RoutingProtocol.Ospfv3].Ports[0], _far.Router[RoutingProtocol.Ospfv3].Ports[0]);
        Assert.Equal([(2, 0), (3, 0), (3, 64)], _link.Recording.Select(OnWire).Distinct().Order());
        Assert.All(_network.Ports, port => Assert.All(port.Status!.Drops.Keys, verdict => Assert.True(verdict >= Verdict.UnknownNeighbor)));
        var others = _network.Ports.Except([_near, _far]).ToList();
        var changes = others.Sum(port => port.Changes.Count());

        _near.Settings = _near.Settings with { Instance = 5 };
        _network.Run(10);
        Assert.Equal((NeighborState.Down, NeighborState.Down), (_near.StateOf(_far), _far.StateOf(_near)));
        Assert.NotEqual(0, _far.Drops(Verdict.InstanceMismatch));

        _far.Settings = _far.Settings with { Instance = 5 };
        _network.Converge();
        Assert.Equal(changes, others.Sum(port => port.Changes.Count()));

        static (int, int) OnWire(Recorded packet) => (packet.Datagram.Payload.Span[0], packet.Datagram.Payload.Span[14]);
    }

    [Theory]
    [InlineData(RoutingProtocol.Ospfv3, 0)]
    [InlineData(RoutingProtocol.Ospfv3Ipv4, 1)]
    public void Only_the_ipv4_instance_refuses_a_hello_without_the_af_bit(RoutingProtocol protocol, long refused)
    {
        Build(AuthenticationMode.None, protocol);
        var hello = _link.Sent<Hello>(_far).Last().Packet.Datagram;
        var stranger = Addressing.LinkLocal(new(9));
        var bytes = hello.Payload.ToArray();
        bytes[7] = 9;
        Assert.Equal(1, bytes[22]);
        bytes[22] = 0;
        protocol.Dialect.Packets.FillChecksum(bytes, stranger, hello.Destination);

        _near.Hear(hello with { Source = stranger, Payload = bytes });
        _network.Run(0.5);

        var heard = _near.Status!.Neighbors.Single(view => view.Key.Address == stranger);
        Assert.Equal((refused, refused == 0), (_near.Drops(Verdict.OptionsMismatch), heard.Status.State > NeighborState.Down));
    }

    [Fact]
    public void An_interface_keeps_its_id_through_a_new_index_a_crash_and_new_interfaces_beside_it()
    {
        Build(AuthenticationMode.Extended, RoutingProtocol.Ospfv3);
        var id = _link.Sent<Hello>(_near).First().Body.InterfaceId;

        _link.Index = 77;
        _network.Converge();
        Assert.Equal(77, _near.Router.Core.Interfaces.Single(it => it.Plan.Name == _near.Name).Plan.Spec?.Identity.LinkIndex);
        _near.Router.Crash();
        _near.Router.Cluster.Store.Flush();
        _near.Edge.ResumeDisk.Reboot();
        var other = _network.Link(_near.Router, _far.Router);
        _near.Router.Start();
        _network.Run(15);

        Assert.Equal(NeighborState.Full, _far.StateOf(_near));
        Assert.Equal([id], _link.Sent<Hello>(_near).Select(sent => sent.Body.InterfaceId).Distinct());
        Assert.NotNull(_far.Router.Find(new(LsaType.Link, new(id), _near.Owner)));
        Assert.DoesNotContain(other.Sent<Hello>(_near.Router[other]).First().Body.InterfaceId, new[] { 0u, id });
    }

    [Fact]
    public void A_host_address_on_a_device_that_is_no_loopback_has_the_interfaces_cost()
    {
        Build(AuthenticationMode.Extended, RoutingProtocol.Ospfv3);
        var address = LinkAddress.Parse("2001:db8:f::1/128");

        _near.MoreAddresses = [address];
        _network.Run(10);

        Assert.Equal(20u, _far.Router.RouteTo(address.Network)?.Cost);
    }

    [Fact]
    public void Every_link_local_address_is_on_the_link_and_no_other()
    {
        Build(AuthenticationMode.Extended, RoutingProtocol.Ospfv3);
        var identity = _near.Router.Core.Interfaces.Single(it => it.Plan.Name == _near.Name).Plan.Spec!.Identity;

        Assert.True(identity.IsOnLink(IpAddress.Parse("fe80:1::2")));
        Assert.False(identity.IsOnLink(IpAddress.Parse("2001:db8::2")));
    }

    [Fact]
    public void A_prefix_that_comes_and_goes_on_a_lan_reaches_the_others_through_the_dr_and_costs_no_adjacency()
    {
        Build(AuthenticationMode.Extended, RoutingProtocol.Ospfv3);
        var address = LinkAddress.Parse("2001:db8:f::1/64");
        var changes = Scenario.Changes(_network);
        Assert.Equal(InterfaceState.Backup, _near.Status?.State);

        _near.MoreAddresses = [address];
        _network.RunUntil(() => _far.Router.RouteTo(address.Network)?.Cost == 10, seconds: 10);
        _near.MoreAddresses = [];

        _network.Converge();
        Assert.Equal(changes, Scenario.Changes(_network));
    }

    [Theory]
    [InlineData(AuthenticationMode.Cryptographic, true)]
    [InlineData(AuthenticationMode.Extended, false)]
    public void Marks_go_by_packet_type_and_only_extended_keeps_them_past_down(AuthenticationMode mode, bool forgets)
    {
        Build(mode, RoutingProtocol.Ospfv3);
        _network.Run(10);

        // An update that a Hello has overtaken is new, once.
        _link.Recording.Clear();
        _link.Loses = packet => packet.Body is LinkStateUpdate;
        _far.Settings = _far.Settings with { Cost = 33 };
        _network.Run(1.9);
        var update = _link.Sent<LinkStateUpdate>(_far).First().Packet;
        var hello = _link.Sent<Hello>(_far).Last().Packet;
        Assert.True(hello.Number > update.Number);
        _link.Replay(update);
        _network.Run(0.2);
        Assert.Equal(0, _near.Drops(Verdict.Replayed));
        var lsa = ((LinkStateUpdate)update.Body!).Lsas[0];
        Assert.Equal(lsa.Header.Sequence, _near.Router.Find(lsa.Key)?.Header.Sequence);
        _link.Replay(update);
        _link.Replay(hello);
        _network.Run(0.2);
        Assert.Equal(2, _near.Drops(Verdict.Replayed));

        _near.FailOver(TimeSpan.Zero);
        _network.Run(1);
        _link.Replay(hello);
        _network.Run(0.2);
        Assert.Equal((NeighborState.Full, 1), (_near.StateOf(_far), _near.Drops(Verdict.Replayed)));

        _far.Router.Crash();
        _network.RunUntil(() => _near.StateOf(_far) == NeighborState.Down);
        _link.Replay(hello);
        _network.Run(0.2);
        Assert.Equal((forgets, forgets ? 1 : 2), (_near.StateOf(_far) > NeighborState.Down, _near.Drops(Verdict.Replayed)));
    }

    private void Build(AuthenticationMode mode, params RoutingProtocol[] protocols)
    {
        _network = new(0, protocols);
        var (near, far) = (_network.AddRouter(), _network.AddRouter());
        _link = _network.AddSegment(_network.Settings with { Type = NetworkType.Broadcast, Authentication = Keying.Of(mode) }, near, far);
        (_near, _far) = (near[_link], far[_link]);
        _network.Converge();
    }
}
