using System.Runtime.CompilerServices;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation.Checks;

namespace Pawl.Protocol.Tests.Simulation;

/// <summary>Routers and segments on one timeline. Routers start when time first runs.</summary>
/// <param name="protocols">What every router and speaker runs; OSPFv2 if there are none.</param>
internal sealed class Network(int seed = 0, params RoutingProtocol[] protocols)
{
    private const int MostGlancesToStart = 100;
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(10);

    public Timeline Time { get; } = new(seed);

    public IReadOnlyList<RoutingProtocol> Protocols { get; } = protocols is [] ? [RoutingProtocol.Ospfv2] : protocols;

    public List<SimulatedRouter> Routers { get; } = [];

    public List<Segment> Segments { get; } = [];

    public List<Speaker> Speakers { get; } = [];

    public IEnumerable<SimulatedInstance> Instances => Routers.SelectMany(router => router.Instances);

    public IEnumerable<Port> Ports => Routers.SelectMany(router => router.Ports);

    /// <summary>For the segments that are added from now on.</summary>
    public InterfaceSettings Settings { get; set; } = new()
    {
        HelloInterval = 1,
        DeadInterval = 4,
        RetransmitInterval = 2,
        Authentication = Keying.Of(AuthenticationMode.Extended),
    };

    /// <summary>For the segments that are added from now on.</summary>
    public int Mtu { get; set; } = 1500;

    /// <summary>For the ports that are added from now on.</summary>
    public AreaId Area { get; set; }

    /// <param name="edges">Its ports take turns among so many edges.</param>
    public SimulatedRouter AddRouter(bool clustered = true, int edges = 1)
    {
        Routers.Add(new(Time, Routers.Count + 1, clustered, edges, Protocols));
        return Routers[^1];
    }

    public Segment Link(params SimulatedRouter[] ends) => AddSegment(Settings with { Type = NetworkType.PointToPoint }, ends);

    public Segment Lan(params SimulatedRouter[] routers) => AddSegment(Settings with { Type = NetworkType.Broadcast }, routers);

    public Segment AddSegment(InterfaceSettings settings, params SimulatedRouter[] routers)
    {
        var segment = new Segment(Time, Segments.Count + 1, settings, Mtu);
        Segments.Add(segment);
        foreach (var router in routers)
            Plug(router, segment);
        return segment;
    }

    /// <summary>Returns the port of the first protocol.</summary>
    public Port Plug(SimulatedRouter router, Segment segment)
    {
        var edge = router.Edges[router.Instances[0].Ports.Count % router.Edges.Count];
        List<Port> ports = [.. Protocols.Select(protocol => new Port(router, segment, edge, protocol) { Area = Area })];
        segment.Stations.AddRange(ports);
        router.Ports.AddRange(ports);
        router.Reconfigure();
        edge.LinksChanged();
        return ports[0];
    }

    /// <summary>Its packets go hop by hop, by the routers' kernels. <see cref="Converge"/> cannot judge a network that has one.</summary>
    /// <remarks>Each protocol that has virtual links gets one. The ends are those of the first.</remarks>
    public (Port Near, Port Far) VirtualLink(SimulatedRouter near, SimulatedRouter far, AreaId transit)
    {
        return Protocols.Where(protocol => protocol != RoutingProtocol.Ospfv3Ipv4).Select(Ends).ToList()[0];

        (Port, Port) Ends(RoutingProtocol protocol)
        {
            var mtu = protocol == RoutingProtocol.Ospfv2 ? 576 : 1280;
            var segment = new Segment(Time, 0, Settings with { Type = NetworkType.PointToPoint }, mtu)
            {
                Routes = (packet, to) =>
                    Forward(((Port)packet.From).Router, packet.Datagram.Destination, packet.Datagram.Ttl)?.Id == to.Owner,
            };
            return (End(near, far, segment, protocol), End(far, near, segment, protocol));
        }

        Port End(SimulatedRouter router, SimulatedRouter peer, Segment segment, RoutingProtocol protocol)
        {
            var port = new Port(router, segment, router.Edges[0], protocol) { Virtual = new(transit, peer.Id) };
            segment.Stations.Add(port);
            router.VirtualPorts.Add(port);
            router.Reconfigure();
            return port;
        }
    }

    /// <summary>The router at which a packet arrives; null if it is lost or loops. The first protocol of its family routes it.</summary>
    public SimulatedRouter? Forward(SimulatedRouter from, IpAddress to, int ttl = 64)
    {
        if (from.Has(to))
            return from;

        var instance = from.Instances.First(instance => instance.Protocol.Family == to.Family);
        var hop = instance.Ports.Find(port => port.IsUp && !port.Settings.Unnumbered && port.Subnet.Contains(to)) is { } attached
            ? new(attached.Name, to)
            : instance.Kernel.Routes.Where(route => route.Key.Contains(to)).OrderByDescending(route => route.Key.Length)
                .Select(route => route.Value is [var first, ..] ? first : default).FirstOrDefault();
        var next = Ports.FirstOrDefault(port =>
            port.Name == hop.Interface && (port.Gateway == hop.Address || port.Address.In(to.Family) == hop.Address));
        return ttl > 0 && next is { Segment: { HasCarrier: true, IsCut: false } } ? Forward(next.Router, to, ttl - 1) : null;
    }

    /// <summary>Puts a speaker at the end of a new link. Its router ID decides who is master of the exchange.</summary>
    public Speaker AddSpeaker(SimulatedRouter router, bool master = true) => AddSpeaker(router, Link(router), master);

    /// <summary>Each protocol gets one, which talks to this router alone. Returns the first.</summary>
    public Speaker AddSpeaker(SimulatedRouter router, Segment segment, bool master = true)
    {
        var id = new RouterId((master ? 0x0AFF_FF01u : 0x0AFE_0001u) + (uint)(Speakers.Count / Protocols.Count));
        var speakers = router.Ports.FindAll(port => port.Segment == segment).ConvertAll(peer => new Speaker(Time, peer, id));
        segment.Stations.AddRange(speakers);
        Speakers.AddRange(speakers);
        return speakers[0];
    }

    /// <summary>Changes an area on every router that there is now.</summary>
    public void SetArea(AreaId id, Func<AreaConfiguration, AreaConfiguration> change) =>
        Routers.ForEach(router => router.SetArea(id, change));

    public void Run(double seconds) => Run(TimeSpan.FromSeconds(seconds));

    public void Run(TimeSpan length)
    {
        var starting = Routers.FindAll(router => !router.WasStarted);
        starting.ForEach(router => router.Start());
        for (var glances = 0; glances < MostGlancesToStart && !starting.TrueForAll(router => router.IsRunning); glances++)
            Time.Run(Glance);
        Time.Run(length);
    }

    public void RunUntil(Func<bool> condition, double seconds = 60, [CallerArgumentExpression(nameof(condition))] string text = "")
    {
        var deadline = Time.Now + TimeSpan.FromSeconds(seconds);
        for (Run(0); !condition(); Run(Glance))
            Assert.True(Time.Now < deadline, $"Not within {seconds} s: {text}");
    }

    /// <summary>Runs until <see cref="Convergence"/> finds no fault. The deadline is far below a refresh, which would hide one.</summary>
    public void Converge(double seconds = 400)
    {
        var deadline = Time.Now + TimeSpan.FromSeconds(seconds);
        for (Run(1); Convergence.Faults(this).FirstOrDefault() is { } fault; Run(1 + (Routers.Count / 10)))
            Assert.True(Time.Now < deadline, $"Not converged within {seconds} s: {fault}");
    }
}
