using Pawl.Protocol;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Fuzz;

/// <summary>
/// One instance of a router between the backbone, a transit area, an NSSA and a stub area, with one Full neighbor on a link in each.
/// Its last link is a LAN in the backbone, whose DR it is.
/// </summary>
internal sealed class BorderRouter
{
    public const int Links = 5;

    private const int MostWakes = 100_000;

    private static readonly RouterConfiguration Configuration = ConfigurationReader.Read("border.yaml", """
        router-id: 10.255.0.1
        protocols: [ospfv2, ospfv3, ospfv3-ipv4]
        authentication: {mode: none}
        areas:
          0: {interfaces: {eth0: {type: p2p}, eth4: }}
          1: {interfaces: {eth1: {type: p2p}}, virtual-links: {10.255.255.1: }}
          2: {type: nssa, interfaces: {eth2: {type: p2p}}}
          3: {type: stub, interfaces: {eth3: {type: p2p}}}
        """, _ => new(null, "it does not exist"), Timeline.Epoch) is var reading && reading.Value is { } value
        ? value
        : throw new InvalidOperationException(string.Join('\n', reading.Diagnostics));

    private readonly Router _router;
    private Instant _now;

    public BorderRouter(RoutingProtocol protocol, JournalSegment? journal = null)
    {
        _router = new(Configuration.For(protocol), default);
        if (journal is not null)
            _router.Recovery.Resume([journal], new(1L << 40), Moment);
        _router.SetLinks(EdgeName.Default, [.. Enumerable.Range(0, Links).Select(Device)], _now);
        for (var link = 0; link < Links; link++)
        {
            var identity = Spec(link).Identity;
            var isV2 = protocol == RoutingProtocol.Ospfv2;
            var source = IpAddress.Parse(isV2 ? $"10.0.{link + 1}.2" : "fe80::2");
            AdjacentNeighbor neighbor = new(new(Specimens.Peer, source), NeighborState.Full)
            {
                InterfaceId = isV2 ? 0 : Specimens.PeerInterface,
            };
            InterfaceReport report = new(identity, InterfaceState.PointToPoint, default, [neighbor], null);
            if (link == Links - 1)
                report = report with { State = InterfaceState.Dr, Designation = new(identity.Self.Id, neighbor.Key.Id) };
            _router.Take(report, _now);
        }
    }

    public Moment Moment => new(_now, Timeline.Epoch);

    public IEnumerable<Prefix> Destinations => _router.Routes.Select(route => route.Prefix);

    /// <summary>OSPFv3's, in the order of the links.</summary>
    public static uint[] InterfaceIds(RoutingProtocol protocol)
    {
        InterfaceName[] names = [.. Enumerable.Range(0, Links).Select(link => InterfaceName.Parse($"eth{link}"))];
        return [.. names.Select(protocol.Dialect.NumberInterfaces(names))];
    }

    public static Link Device(int link) => new($"eth{link}", link + 2, 1500, true, false, [LinkAddress.Parse($"10.0.{link + 1}.1/24")])
    {
        Ipv6Addresses = [LinkAddress.Parse("fe80::1/64"), LinkAddress.Parse($"2001:db8:{link + 1}::1/64")],
    };

    public InterfaceSpec Spec(int link) => _router.Interfaces.Single(it => it.Plan.Name.Link == $"eth{link % Links}").Plan.Spec!;

    public byte[] Snapshot() => _router.Journal.After(default, Moment).ToBytes();

    /// <summary>Passes on what a neighbor would.</summary>
    public void Hear(int link, Lsa lsa)
    {
        if (Spec(link).Identity is var identity && lsa.Check() == Protocol.Packets.Verdict.Ok && identity.Carries(lsa.Key.Type))
            _router.Answer(new Install(identity, default, [new(lsa, Requested: true)]), _now);
    }

    /// <summary>Lets time pass, and takes all that a host or an operator could ask for.</summary>
    public void Run(int seconds)
    {
        var (end, wakes) = (_now + TimeSpan.FromSeconds(seconds), 0);
        for (_router.Tick(_now); _router.NextWake <= end; _router.Tick(_now))
        {
            _now = Instant.Latest(_now, _router.NextWake);
            Assert.True(++wakes < MostWakes, "The router keeps asking to be woken.");
        }

        _now = end;
        while (_router.Kernels.TakeChanges(EdgeName.Default) is not null)
            Assert.True(++wakes < MostWakes, "The changes for the kernel do not end.");
        foreach (var name in _router.InterfacesWithOrders.ToList())
            _router.TakeOrders(name, _now);
        foreach (var route in _router.Routes)
            _router.Explain(route.Prefix);
        Assert.All(_router.HostNames, named => Assert.NotNull(named.Name));
        Assert.All(_router.Database(_now), held => Assert.Equal(Protocol.Packets.Verdict.Ok, held.Lsa.Check()));
        Assert.All(_router.Database(_now), held => Assert.NotNull(LsaDetails.Of(held.Lsa).ToString()));
    }
}
