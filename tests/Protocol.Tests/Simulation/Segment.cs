using Pawl.Protocol.Authentication;
using Pawl.Protocol.Bfd;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Tests.Simulation;

/// <param name="Jitter">Each packet is delayed by up to this much more, so packets overtake each other.</param>
internal readonly record struct Weather(double Loss = 0, double Duplication = 0, TimeSpan Jitter = default);

/// <summary>A packet as the recorder keeps it.</summary>
internal sealed record Recorded(TimeSpan At, Station From, Datagram Datagram)
{
    public PacketHeader Header => PacketHeader.TryRead(Datagram.Payload.Span, out var header) ? header : default;

    public PacketBody? Body => Header.ReadBody(Datagram.Payload.Span);

    public SequenceNumber? Number => Trailer.TryRead(Datagram.Payload.Span, Header, out var trailer) ? trailer.Sequence : null;

    public int Size => (Datagram.Source.Family == IpFamily.Ipv4 ? 20 : 40) + Datagram.Payload.Length;

    public override string ToString() => $"to {Datagram.Destination} #{Number} {Body}";
}

/// <summary>A cable or a LAN, with a recorder on it. Segment N is <c>ethN</c> on every router, and has the subnet 10.0.N.0/24.</summary>
internal sealed class Segment(Timeline time, int number, InterfaceSettings settings, int mtu)
{
    private static readonly TimeSpan Latency = TimeSpan.FromMicroseconds(200);

    private readonly Dictionary<(Station, RouterId, AuthenticationMode), SequenceNumber> _lastNumbers = [];
    private readonly Dictionary<(Station, LsaKey, bool IsFlush), TimeSpan> _latest = [];

    public int Number => number;

    public InterfaceName Name { get; } = new(EdgeName.Default, $"eth{number}");

    /// <summary>What the kernels call it. A link that is made again gets another.</summary>
    public int Index
    {
        get;
        set
        {
            field = value;
            AnnounceLinks();
        }
    } = number + 1;

    public Prefix Prefix { get; } = new(new(0x0A00_0000 + ((uint)number << 8)), 24);

    /// <summary>What its stations start with.</summary>
    public InterfaceSettings Settings => settings;

    public int Mtu => mtu;

    public List<Station> Stations { get; } = [];

    public List<Recorded> Recording { get; } = [];

    public Weather Weather { get; set; }

    /// <summary>Nothing gets through, and no station is told.</summary>
    public bool IsCut { get; set; }

    /// <summary>A firewall stops BFD, and lets OSPF through.</summary>
    public bool DropsBfd { get; set; }

    /// <summary>Chooses packets to lose.</summary>
    public Func<Recorded, bool>? Loses { get; set; }

    /// <summary>For a virtual link, in place of the stations' addresses: whether a packet finds its way to the other end.</summary>
    public Func<Recorded, Station, bool>? Routes { get; set; }

    public bool HasCarrier
    {
        get;
        set
        {
            field = value;
            time.Log(this, value ? "carrier" : "no carrier");
            AnnounceLinks();
        }
    } = true;

    public IEnumerable<(Recorded Packet, T Body)> Sent<T>(Station from)
        where T : PacketBody =>
            Recording.Where(packet => packet.From == from && packet.Body is T).Select(packet => (packet, (T)packet.Body!));

    public void Send(Station from, Datagram datagram)
    {
        var packet = new Recorded(time.Now, from, datagram);
        Audit(packet);
        Recording.Add(packet);
        if (!HasCarrier || IsCut || Loses?.Invoke(packet) == true)
            return;

        foreach (var to in Listeners(packet))
        {
            var copies = time.Chance(Weather.Loss) ? 0 : time.Chance(Weather.Duplication) ? 2 : 1;
            if (time.Trace is not null && packet.Header.Type != PacketType.Hello)
                time.Log(from, $"{copies} for {to}, {packet}");
            for (var i = 0; i < copies; i++)
                time.After(Latency + (Weather.Jitter * time.Random.NextDouble()), () => Deliver(packet, to));
        }
    }

    public void SendBfd(BfdPeer peer, byte[] payload)
    {
        if (HasCarrier && !IsCut && !DropsBfd && Stations.OfType<Port>().FirstOrDefault(port => port.Source == peer.Remote) is { } to)
            time.After(Latency, () => to.Edge.Host?.HearBfd(to, peer.Local, payload));
    }

    /// <summary>Plays a packet, recorded here or elsewhere, to the routers on this segment.</summary>
    public void Replay(Recorded packet)
    {
        time.Log(this, $"replay of {packet.From} {packet}");
        foreach (var port in Listeners(packet).OfType<Port>())
            Deliver(packet, port);
    }

    public override string ToString() => Name.ToString();

    private void AnnounceLinks()
    {
        foreach (var port in Stations.OfType<Port>().DistinctBy(port => port.Owner))
            port.Edge.LinksChanged();
    }

    /// <summary>One station of each owner. A host hands the packet to all its sockets of that family.</summary>
    private IEnumerable<Station> Listeners(Recorded packet) => Stations.Where(station =>
        station != packet.From && station.Protocol == packet.From.Protocol && (Routes?.Invoke(packet, station)
            ?? (packet.Datagram.Destination.IsMulticast || packet.Datagram.Destination == station.Source)));

    /// <summary>
    /// An LSA that arrives after its own flush is new to the receiver, who does not send it back: OSPF itself then disagrees until
    /// MaxAge. Sequence numbers prevent that, so without them an update that has changed places with a flush is lost.
    /// </summary>
    private void Deliver(Recorded packet, Station to)
    {
        if (packet is { Header.Type: PacketType.LinkStateUpdate, Number: null, Body: LinkStateUpdate update })
        {
            if (update.Lsas.Any(lsa => _latest.GetValueOrDefault((to, lsa.Key, !lsa.IsMaxAge)) > packet.At))
                return;
            foreach (var lsa in update.Lsas.Where(lsa => _latest.GetValueOrDefault((to, lsa.Key, lsa.IsMaxAge)) < packet.At))
                _latest[(to, lsa.Key, lsa.IsMaxAge)] = packet.At;
        }

        to.Hear(packet.Datagram);
    }

    private void Audit(Recorded packet)
    {
        if (packet.From is Port && packet.Size > packet.From.Mtu && packet.Body is not LinkStateUpdate { Lsas.Count: 1 })
            Assert.Fail($"{packet.From} sent {packet.Size} bytes, above its MTU: {packet}");
        if (packet.From is Port port && !port.HasUsed(packet.Header.Mode))
            Assert.Fail($"{packet.From} sent a packet under {packet.Header.Mode}, which it was never configured for.");
        if (packet.Number is not { } sent)
            return;

        var sender = (packet.From, packet.Header.RouterId, packet.Header.Mode);
        if (_lastNumbers.TryGetValue(sender, out var last) && sent <= last)
            Assert.Fail($"{packet.From} sent number {sent} after {last}.");
        _lastNumbers[sender] = sent;
    }
}
