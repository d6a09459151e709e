using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;
using Pawl.Protocol.V2;
using Pawl.Protocol.V3;

namespace Pawl.Protocol.Tests.Simulation;

/// <summary>
/// The far end of one point-to-point link, which says whatever a test wants. It claims to be an area border and AS boundary router.
/// It shares only the packet formats with Pawl, and keeps no LSAs but its own.
/// </summary>
internal sealed class Speaker : Station
{
    public const uint InterfaceId = 7;

    private const int LsasPerPacket = 8;
    private const RouterBits Roles = RouterBits.AreaBorder | RouterBits.AsBoundary;

    private readonly Timeline _time;
    private readonly Dictionary<LsaKey, Lsa> _own = [];
    private readonly Dictionary<LsaKey, Lsa> _unacknowledged = [];
    private readonly Dictionary<Prefix, LinkStateId> _ids = [];
    private Queue<LsaHeader> _undescribed = [];
    private DatabaseDescription? _lastHeard;
    private DatabaseDescription? _lastSent;
    private Phase _phase;
    private TimeSpan _heardAt = TimeSpan.FromDays(-1);
    private uint _sequence = 7000;
    private uint _counter;

    public Speaker(Timeline time, Port peer, RouterId id)
        : base(peer.Segment, id, peer.Protocol)
    {
        (_time, Peer) = (time, peer);
        DescribeSelf();
        Every(Settings.HelloInterval, SendHello);
        Every(Settings.RetransmitInterval, Retransmit);
        Every(1800, () => Advertised.Where(_ => Refreshes).ToList().ForEach(lsa => Advertise(lsa.Key, lsa.Body)));
    }

    private enum Phase
    {
        Apart,
        Opening,
        Exchanging,
        Full,
    }

    public Port Peer { get; }

    public override bool IsUp => Segment.HasCarrier;

    public bool IsSettled => _phase == Phase.Full && _unacknowledged.Count == 0;

    public IEnumerable<Lsa> Advertised => _own.Values.Where(lsa => !lsa.IsMaxAge);

    /// <summary>False leaves everything but Hellos to the test.</summary>
    public bool Answers { get; set; } = true;

    /// <summary>Whether it sets the O-bit from its next exchange on.</summary>
    public bool TakesOpaque { get; set; }

    public bool Refreshes { get; set; } = true;

    /// <summary>What its Hellos say of the area's type.</summary>
    public OspfOptions AreaOptions { get; set; } = OspfOptions.External;

    /// <summary>Under OSPFv3: its link to its peer, once a Hello has named the peer's interface.</summary>
    public GraphLink? LinkToPeer { get; private set; }

    private LsaFormat Format => Protocol.Dialect.Lsas;

    private OspfOptions Described => AreaOptions | (TakesOpaque ? OspfOptions.Opaque : 0);

    private bool IsMaster => Owner.Value > Peer.Owner.Value;

    private bool HearsPeer => _time.Now - _heardAt < TimeSpan.FromSeconds(Settings.DeadInterval);

    public Lsa External(Prefix prefix, uint metric, bool type2 = true, IpAddress forwarding = default, RouterId? from = null) => Advertise(
        new(LsaType.External, IdOf(prefix), from ?? Owner),
        Format.External(LsaType.External, prefix, new(type2, metric, forwarding, 0)).Body);

    public Lsa Summary(Prefix prefix, uint metric) =>
        Advertise(new(LsaType.Summary, IdOf(prefix), Owner), Format.Summary(AreaOptions, prefix, metric).Body);

    public Lsa BoundaryRouter(RouterId router, uint metric) => Advertise(
        new(LsaType.AsbrSummary, IdOf(Prefix.Host(new(router.Value))), Owner), Format.AsbrSummary(AreaOptions, router, metric).Body);

    /// <summary>Under OSPFv3: an intra-area-prefix-LSA of its own router.</summary>
    public Lsa Prefixes(uint id, params PrefixField[] prefixes) =>
        Advertise(new(LsaType.IntraAreaPrefix, new(id), Owner), IntraAreaPrefixLsa.Body(new(LsaType.Router, default, Owner), prefixes));

    /// <summary>An LSA of its protocol, which it does nothing with.</summary>
    public Lsa Create(LsaKey key, ReadOnlySpan<byte> body, LsaSequence? sequence = null) =>
        Lsa.Create(key, OspfOptions.External, sequence ?? LsaSequence.Initial, body, Protocol);

    /// <summary>Makes the LSA its own: it floods, describes, refreshes and defends it.</summary>
    public Lsa Advertise(LsaKey key, ReadOnlySpan<byte> body)
    {
        var sequence = _own.TryGetValue(key, out var last) ? last.Header.Sequence.Next() : LsaSequence.Initial;
        Inject(_own[key] = Create(key, body, sequence));
        return _own[key];
    }

    public void Withdraw(LsaKey key) => Inject(_own[key] = _own[key].AgedBy(LsaHeader.MaxAge));

    /// <summary>Floods anybody's LSA until it is acknowledged or answered with a newer one.</summary>
    public void Inject(Lsa lsa)
    {
        _unacknowledged[lsa.Key] = lsa;
        if (_phase >= Phase.Exchanging)
            Send(new LinkStateUpdate([lsa]));
    }

    /// <summary>Signs and sends once.</summary>
    public void Send(PacketBody body)
    {
        using var authenticator = new Authenticator(Settings.Authentication, Protocol);
        var everybody = Protocol.Dialect.Packets.AllSpfRouters;
        var key = Settings.Authentication.Chain.SendKey(Timeline.Epoch + _time.Now);
        var packet = authenticator.Sign(body, new(Owner, Peer.Area, Source, InstanceId), key, SequenceNumber.Of(1, ++_counter), everybody);
        Segment.Send(this, new(Source, everybody, packet));
    }

    public override void Hear(Datagram datagram)
    {
        switch (datagram.Source == Peer.Source ? new Recorded(_time.Now, Peer, datagram).Body : null)
        {
            case Hello hello:
                _heardAt = _time.Now;
                if (Protocol != RoutingProtocol.Ospfv2 && LinkToPeer is null)
                    LinkTo(hello.InterfaceId);
                if (!hello.Neighbors.Contains(Owner))
                    _phase = Phase.Apart;
                else if (_phase == Phase.Apart && Answers)
                    Open();
                break;
            case DatabaseDescription description when Answers && _phase != Phase.Apart:
                Hear(description);
                break;
            case LinkStateRequest request when Answers && _phase >= Phase.Exchanging:
                SendUpdates(request.Keys.Where(_own.ContainsKey).Select(key => _own[key]));
                break;
            case LinkStateUpdate update when Answers && _phase >= Phase.Exchanging:
                Send(new LinkStateAck([.. update.Lsas.Select(lsa => lsa.Header)]));
                foreach (var lsa in update.Lsas)
                {
                    Settle(lsa.Header);
                    Defend(lsa.Header);
                }

                break;
            case LinkStateAck ack:
                foreach (var header in ack.Headers)
                    Settle(header);
                break;
        }
    }

    public override string ToString() => Protocol.Label($"speaker {Owner}");

    private LinkStateId IdOf(Prefix prefix)
    {
        _ids.TryAdd(prefix, new((uint)_ids.Count + 1));
        return Protocol == RoutingProtocol.Ospfv2 ? prefix.Address.ToIpv4() : _ids[prefix];
    }

    private void DescribeSelf()
    {
        var cost = Settings.Cost;
        if (Protocol == RoutingProtocol.Ospfv2)
        {
            RouterLink toPeer = new(RouterLinkType.PointToPoint, new(Peer.Owner.Value), Address, cost);
            Advertise(LsaKey.OfRouter(Owner), RouterLsa.Body(Roles, [toPeer, RouterLink.Stub(Subnet, cost)]));
            return;
        }

        Advertise(new(LsaType.Link, new(InterfaceId), Owner), LinkLsa.Body(1, V3Options.Of(Protocol), Gateway, [new(Subnet)]));
        Prefixes(id: 0, new PrefixField(Subnet, Metric: cost));
    }

    /// <summary>On a LAN it takes its peer for the DR.</summary>
    private void LinkTo(uint far)
    {
        LinkToPeer = Settings.Type == NetworkType.Broadcast
            ? new(RouterLinkType.Transit, new(Peer.Owner.Value, far), Settings.Cost, InterfaceId, far)
            : new(RouterLinkType.PointToPoint, Peer.Owner, Settings.Cost, InterfaceId, far);
        Advertise(new(LsaType.Router, default, Owner), V3RouterLsa.Body(Roles, V3Options.Of(Protocol) | AreaOptions, [LinkToPeer.Value]));
    }

    private void Every(int seconds, Action action) => _time.Every(TimeSpan.FromSeconds(seconds), action);

    private void SendHello()
    {
        _phase = HearsPeer ? _phase : Phase.Apart;
        ValueList<RouterId> heard = HearsPeer ? [Peer.Owner] : [];
        var hello = new Hello(
            Segment.Prefix.Mask, Settings.HelloInterval, AreaOptions, Settings.Priority, Settings.DeadInterval, default, default, heard);
        Send(hello with { InterfaceId = InterfaceId });
    }

    private void Retransmit()
    {
        if (Answers && _lastSent is not null && (_phase == Phase.Opening || (_phase == Phase.Exchanging && IsMaster)))
            Send(_lastSent);
        if (Answers && _phase >= Phase.Exchanging)
            SendUpdates(_unacknowledged.Values);
    }

    private void SendUpdates(IEnumerable<Lsa> lsas)
    {
        foreach (var some in lsas.Chunk(LsasPerPacket))
            Send(new LinkStateUpdate([.. some]));
    }

    private void Settle(LsaHeader heard)
    {
        if (_unacknowledged.TryGetValue(heard.Key, out var waiting) && heard.CompareRecency(waiting.Header) >= 0)
            _unacknowledged.Remove(heard.Key);
    }

    private void Defend(LsaHeader heard)
    {
        if (!_own.TryGetValue(heard.Key, out var own))
            return;
        if (own.IsMaxAge && !heard.IsMaxAge)
            Inject(own);
        else if (!own.IsMaxAge && heard.CompareRecency(own.Header) > 0 && Refreshes)
            Advertise(own.Key, own.Body);
    }

    private void Open()
    {
        (_phase, _lastHeard) = (Phase.Opening, null);
        Send(_lastSent = new((ushort)Mtu, Described, DescriptionBits.Opening, ++_sequence, []));
    }

    private void Hear(DatabaseDescription packet)
    {
        var opens = packet.Bits == DescriptionBits.Opening;
        if (_phase == Phase.Opening)
        {
            if (IsMaster ? opens || packet.Sequence != _sequence : !opens)
                return;
            (_phase, _undescribed) = (Phase.Exchanging, new(Advertised.Select(lsa => lsa.Header)));

            // The exchange brings these, and that is to be tested too.
            foreach (var header in _undescribed)
                _unacknowledged.Remove(header.Key);
        }
        else if ((packet.Bits, packet.Sequence) == (_lastHeard?.Bits, _lastHeard?.Sequence))
        {
            if (!IsMaster && _lastSent is not null)
                Send(_lastSent);
            return;
        }
        else if (opens || _phase == Phase.Full || packet.Sequence != (IsMaster ? _sequence : _sequence + 1))
        {
            Open();
            return;
        }

        foreach (var header in packet.Headers)
            Defend(header);
        Answer(_lastHeard = packet);
    }

    private void Answer(DatabaseDescription packet)
    {
        var peerIsDone = !packet.Bits.HasFlag(DescriptionBits.More);
        if (IsMaster && peerIsDone && _lastSent?.Bits == DescriptionBits.Master)
        {
            _phase = Phase.Full;
            return;
        }

        ValueList<LsaHeader> headers =
            [.. Enumerable.Range(0, Math.Min(LsasPerPacket, _undescribed.Count)).Select(_ => _undescribed.Dequeue())];
        var bits = (IsMaster ? DescriptionBits.Master : 0) | (_undescribed.Count > 0 ? DescriptionBits.More : 0);
        _sequence = IsMaster ? _sequence + 1 : packet.Sequence;
        Send(_lastSent = new((ushort)Mtu, Described, bits, _sequence, headers));
        if (!IsMaster && peerIsDone && _undescribed.Count == 0)
            _phase = Phase.Full;
    }
}
