using System.Collections.Concurrent;
using Pawl.Edge.Linux;
using Pawl.Edge.Linux.Native;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;
using Pawl.Protocol.V2;
using Pawl.Protocol.V3;

namespace Pawl.Edge.Tests.Linux;

public abstract class RawSocketTests(IpFamily family) : IAsyncLifetime
{
    private readonly TestNamespace _near = new(family);
    private readonly TestNamespace _far = new(family);
    private readonly ConcurrentQueue<Datagram> _heardNear = new();
    private readonly ConcurrentQueue<Datagram> _heardFar = new();
    private LinuxNetwork _nearNetwork = null!;
    private LinuxNetwork _farNetwork = null!;
    private ILinkSocket _sender = null!;
    private ILinkSocket _receiver = null!;

    private PacketCodec Codec { get; } = family == IpFamily.Ipv4 ? V2Packets.Codec : new V3Packets(RoutingProtocol.Ospfv3);

    private IpAddress Near { get; } = IpAddress.Parse(family == IpFamily.Ipv4 ? "10.0.1.1" : "fe80::1");

    private IpAddress Far { get; } = IpAddress.Parse(family == IpFamily.Ipv4 ? "10.0.1.2" : "fe80::2");

    private int SubnetLength => family == IpFamily.Ipv4 ? 24 : 64;

    public async ValueTask InitializeAsync()
    {
        await _near.AddLink("a", $"{Near}/{SubnetLength}", _far);
        _far.Ip($"address add {Far}/{SubnetLength} dev a-peer");
        (_nearNetwork, _farNetwork) = (_near.Open(), _far.Open());
        _sender = _nearNetwork.Open(LinkOf(_near, "a"), family, Into(_heardNear));
        _receiver = _farNetwork.Open(LinkOf(_far, "a-peer"), family, Into(_heardFar));
    }

    public async ValueTask DisposeAsync()
    {
        await _near.DisposeAsync();
        await _far.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    [Fact]
    public async Task Multicast_reaches_the_neighbor_in_order_and_does_not_come_back()
    {
        var numbers = Enumerable.Range(0, 250).Select(i => (byte)i).ToArray();

        Assert.Equal(0, _sender.Send([.. numbers.Select(Multicast)]));
        await Hears(_heardFar, numbers);

        _receiver.Send([new(Far, Near, new byte[] { 7 })]);
        await Hears(_heardNear, 7);
        Assert.All(_heardFar, d => Assert.Equal((Near, Codec.AllSpfRouters, 1), (d.Source, d.Destination, (int)d.Ttl)));
    }

    [Fact]
    public async Task AllDRouters_is_heard_only_by_a_member()
    {
        // Another socket keeps the device in the group throughout.
        _farNetwork.Open(LinkOf(_far, "a-peer"), family, _ => { }).JoinAllDRouters(true);
        var expected = new List<byte>();
        foreach (var member in new[] { false, true, true, false })
        {
            _receiver.JoinAllDRouters(member);
            _sender.Send([new(Near, Codec.AllDRouters, new byte[] { 6 }), Multicast(5)]);
            expected.AddRange(member ? [6, 5] : [5]);
            await Hears(_heardFar, [.. expected]);
        }
    }

    [Fact]
    public async Task The_largest_packet_is_fragmented_and_arrives_whole()
    {
        var payload = new byte[65_535 - Codec.IpHeaderSize];
        new Random(1).NextBytes(payload);

        Assert.Equal(0, _sender.Send([new(Near, Codec.AllSpfRouters, payload)]));

        await TestNamespace.Eventually(() => Assert.Equal(payload, Assert.Single(_heardFar).Payload.ToArray()));
    }

    [Fact]
    public async Task A_refused_packet_is_counted_and_those_behind_it_still_go()
    {
        Datagram foreignSource = new(_near.Map.Address("192.0.2.1"), Far, new byte[] { 9 }), tooLarge = new(Near, Far, new byte[70_000]);

        Assert.Equal(3, _sender.Send([foreignSource, Multicast(1), tooLarge, Multicast(2), foreignSource]));

        await Hears(_heardFar, 1, 2);
    }

    [Fact]
    public async Task A_routed_socket_crosses_a_router_and_a_narrower_link_and_hears_no_multicast()
    {
        await using var beyond = new TestNamespace(family);
        await _far.AddLink("b", "10.0.3.1/24", beyond);
        _far.Sysctl("ipv4/ip_forward=1", "ipv6/conf/all/forwarding=1");
        _far.Ip("link set dev b mtu 1280", "address add 10.0.2.2/24 dev a-peer");
        _near.Ip("address add 10.0.2.1/24 dev a", "route add 10.0.3.0/24 via 10.0.2.2");
        beyond.Ip("address add 10.0.3.2/24 dev b-peer", "route add 10.0.2.0/24 via 10.0.3.1");
        var (source, destination) = (_near.Map.Address("10.0.2.1"), _near.Map.Address("10.0.3.2"));
        var (heard, heardRouted) = (new ConcurrentQueue<Datagram>(), new ConcurrentQueue<Datagram>());
        beyond.Open().OpenRouted(family, Into(heard));
        _farNetwork.OpenRouted(family, Into(heardRouted));
        var routed = _nearNetwork.OpenRouted(family, _ => { });

        // In IPv6 the first is lost, and teaches the path's MTU.
        await TestNamespace.Eventually(() =>
        {
            routed.Send([new(source, destination, new byte[1400], Datagram.RoutedTtl)]);
            Assert.NotEmpty(heard);
        });
        _sender.Send([Multicast(1), new(Near, Far, new byte[] { 2 })]);

        Assert.Equal((source, destination, 1400, 63), heard.Select(d => (d.Source, d.Destination, d.Payload.Length, (int)d.Ttl)).First());
        await Hears(heardRouted, 2);
    }

    [Fact]
    public async Task A_socket_outlives_a_flap_but_not_its_link()
    {
        var link = LinkOf(_near, "a");
        _far.Ip("link set a-peer down", "link set a-peer up");
        await TestNamespace.Eventually(() =>
        {
            _sender.Send([Multicast(1)]);
            Assert.NotEmpty(_heardFar);
        });

        _near.Ip("link delete dev a");

        _sender.JoinAllDRouters(true);
        Assert.Equal(1, _sender.Send([Multicast(1)]));
        Assert.Contains("Cannot open a for OSPF", Assert.Throws<IOException>(() => _nearNetwork.Open(link, family, _ => { })).Message);
    }

    [Fact]
    public async Task A_closed_socket_neither_sends_nor_hears_through_the_heir_of_its_descriptor()
    {
        var (link, heir) = (LinkOf(_far, "a-peer"), new ConcurrentQueue<Datagram>());
        _receiver.Dispose();
        _farNetwork.Open(link, family, Into(heir));
        _receiver.Dispose();

        _sender.Send([Multicast(1)]);

        await Hears(heir, 1);
        Assert.Empty(_heardFar);
        Assert.Equal(1, _receiver.Send([new(Far, Near, new byte[] { 2 })]));
    }

    [Fact]
    public async Task A_backlog_on_one_link_does_not_hold_up_another()
    {
        await _near.AddLink("b", "10.0.2.1/24", _far);
        _far.Ip("address add 10.0.2.2/24 dev b-peer");
        var other = _nearNetwork.Open(LinkOf(_near, "b"), family, _ => { });
        using var release = new ManualResetEventSlim();
        _farNetwork.Open(LinkOf(_far, "b-peer"), family, datagrams =>
        {
            Into(_heardFar)(datagrams);
            release.Wait(TimeSpan.FromMinutes(1));
        });
        other.Send([Multicast(1) with { Source = _near.Map.Address("10.0.2.1") }]);
        await Hears(_heardFar, 1);

        _sender.Send([.. Enumerable.Repeat(Multicast(0), 500)]);
        other.Send([Multicast(2) with { Source = _near.Map.Address("10.0.2.1") }]);
        release.Set();

        await TestNamespace.Eventually(() => Assert.Equal(502, _heardFar.Count));
        Assert.InRange(_heardFar.ToList().FindIndex(datagram => datagram.Payload.Span[0] == 2), 1, 100);
    }

    [Fact]
    public async Task Each_of_three_hundred_links_hears_only_its_own_packets()
    {
        var numbers = Enumerable.Range(0, 300).ToList();
        _near.Ip(numbers.Select(i => $"link add v{i} up type veth peer name v{i} netns {_far.Name}"));
        if (family == IpFamily.Ipv6)
            _near.Ip(numbers.Select(i => $"address add {Near}/64 dev v{i}"));
        _far.Ip(numbers.Select(i => $"link set v{i} up"));
        var (senders, heard) = (new List<(ILinkSocket, byte[])>(), new ConcurrentDictionary<(string Link, string Payload), bool>());
        foreach (var link in LinksOf(_near).Where(link => link.Name[0] == 'v'))
            senders.Add((_nearNetwork.Open(link, family, _ => { }), System.Text.Encoding.ASCII.GetBytes(link.Name)));
        foreach (var link in LinksOf(_far).Where(link => link.Name[0] == 'v'))
            _farNetwork.Open(
                link, family, datagrams => heard[(link.Name, System.Text.Encoding.ASCII.GetString(datagrams[0].Payload.Span))] = true);

        await TestNamespace.Eventually(() =>
        {
            foreach (var (socket, name) in senders)
                socket.Send([new(Near, Codec.AllSpfRouters, name)]);
            Assert.Equal(300, heard.Count);
        });
        Assert.All(heard.Keys, pair => Assert.Equal(pair.Link, pair.Payload));
    }

    private Datagram Multicast(byte payload) => new(Near, Codec.AllSpfRouters, new[] { payload });

    private static List<Link> LinksOf(TestNamespace host) =>
        host.Show("link").ConvertAll(link => new Link((string)link["ifname"]!, (int)link["ifindex"]!, 1500, true, false, []));

    private static Link LinkOf(TestNamespace host, string name) => LinksOf(host).Single(link => link.Name == name);

    private static Action<ReadOnlySpan<Datagram>> Into(ConcurrentQueue<Datagram> queue) => datagrams =>
    {
        foreach (var datagram in datagrams)
            queue.Enqueue(datagram);
    };

    private static Task Hears(ConcurrentQueue<Datagram> queue, params byte[] payloads) =>
        TestNamespace.Eventually(() => Assert.Equal(payloads, queue.Select(datagram => datagram.Payload.Span[0]).ToArray()));

    public sealed class Ipv4() : RawSocketTests(IpFamily.Ipv4)
    {
        [Fact]
        public async Task On_the_wire_a_packet_has_its_ttl_the_control_precedence_and_no_DF()
        {
            using var tap = _far.CreateSocket(Libc.AfInet, 89);
            var packet = new byte[100];

            _sender.Send([new(Near, Far, new byte[] { 1 }, Ttl: 64)]);

            await TestNamespace.Eventually(() => Assert.Equal(21, Libc.Receive(tap, packet, packet.Length, 0)));
            Assert.Equal([0xC0, 0, 64, 89], [packet[1], packet[6], packet[8], packet[9]]);
        }

        [Theory]
        [InlineData(1)]
        [InlineData(Datagram.SecureTtl)]
        public async Task A_packet_for_a_neighbor_goes_straight_to_it_though_a_host_route_names_a_gateway(byte ttl)
        {
            _near.Ip("route add 10.0.1.2/32 via 10.0.1.77 dev a");

            _sender.Send([new(Near, Far, new byte[] { 1 }, ttl)]);

            await Hears(_heardFar, [1]);
            Assert.Equal(ttl, Assert.Single(_heardFar).Ttl);
        }

        [Fact]
        public async Task An_unnumbered_neighbor_is_reached_directly_despite_a_default_route()
        {
            _near.Ip("link set lo up", "address add 192.0.2.1/32 dev lo", "route add default via 10.0.1.99");
            _far.Ip("link set lo up", "address add 198.51.100.2/32 dev lo", "route add 192.0.2.1 dev a-peer");
            var (source, destination) = (_near.Map.Address("192.0.2.1"), _near.Map.Address("198.51.100.2"));

            Assert.Equal(0, _sender.Send([new(source, destination, new byte[] { 1 })]));

            await Hears(_heardFar, 1);
            Assert.Equal((source, destination), (_heardFar.Single().Source, _heardFar.Single().Destination));
        }
    }

    public sealed class Ipv6() : RawSocketTests(IpFamily.Ipv6)
    {
        [Fact]
        public async Task Two_sockets_on_a_link_each_hear_a_packet_with_its_hop_limit_its_class_and_no_checksum()
        {
            const int ReceiveTrafficClass = 66;
            var second = new ConcurrentQueue<Datagram>();
            _farNetwork.Open(LinkOf(_far, "a-peer"), IpFamily.Ipv6, Into(second));
            using var tap = _far.CreateSocket(Libc.AfInet6, 89);
            tap.Set(KernelFamily.Ipv6.Level, ReceiveTrafficClass, 1, "tap");
            var payload = new byte[16];
            payload[0] = 3;

            _sender.Send([new(Near, Far, payload, Datagram.SecureTtl)]);

            await Hears(second, 3);
            await Hears(_heardFar, 3);
            Assert.All(
                second.Concat(_heardFar), heard => Assert.Equal((Near, Far, 255), (heard.Source, heard.Destination, (int)heard.Ttl)));
            Assert.Equal(payload, second.Single().Payload.ToArray());
            await TestNamespace.Eventually(() => Assert.Equal(0xC0, FirstControlValue(tap)));
        }

        private static unsafe int? FirstControlValue(Microsoft.Win32.SafeHandles.SafeFileHandle socket)
        {
            var control = stackalloc int[6];
            var header = new MessageHeader { Control = control, ControlLength = 24 };
            return Libc.ReceiveMany(socket, &header, 1, 0, null) == 1 ? control[4] : null;
        }
    }
}
