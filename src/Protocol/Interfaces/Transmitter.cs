using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Interfaces;

/// <summary>
/// An interface's unsigned packets: cut to the MTU, and put in order of priority (RFC 4222 §2). They get their numbers as they
/// leave, because a packet that overtook another after signing would make that one a replay.
/// </summary>
internal sealed class Transmitter
{
    /// <summary>
    /// The most packets in each queue. Beyond it the newest is dropped, and retransmission by one side or the other makes up for it.
    /// </summary>
    public const int MaxQueued = 32_768;

    /// <summary>Updates leave in bursts that fit a neighbor's default socket buffer.</summary>
    private const int UpdatesPerBurst = 48;
    private static readonly TimeSpan BurstInterval = TimeSpan.FromMilliseconds(8);

    /// <summary>RFC 2328 §13.5: well below any retransmit interval.</summary>
    private static readonly TimeSpan AckDelay = TimeSpan.FromMilliseconds(250);

    private readonly Queue<(IpAddress To, PacketBody Body)> _first = [];
    private readonly Queue<(IpAddress To, PacketBody Body)> _urgent = [];
    private readonly Queue<(IpAddress To, PacketBody Body)> _updates = [];
    private readonly Queue<(IpAddress To, PacketBody Body)> _hellos = [];

    /// <summary>
    /// Delayed acknowledgements by neighbor. Those under <see cref="IpAddress.None"/> are sent to <see cref="FloodAddresses"/>.
    /// </summary>
    private readonly Dictionary<IpAddress, List<LsaHeader>> _delayedAcks = [];
    private Instant _acksDueAt = Instant.Never;
    private Instant _burstEndsAt = Instant.LongAgo;
    private int _burstLeft;

    public int MaxBody { get; set; }

    public ushort TransmitDelay { get; set; }

    /// <summary>Where floods and delayed acknowledgements go (RFC 2328 §13.3 (5)).</summary>
    public ValueList<IpAddress> FloodAddresses { get; set; }

    public int Queued => _urgent.Count + _updates.Count;

    public long Overflowed { get; private set; }

    public Instant NextWake => Instant.Earliest(_acksDueAt, _updates.Count > 0 && _burstLeft == 0 ? _burstEndsAt : Instant.Never);

    /// <summary>Call when the interface's settings or state have changed, or a neighbor's state or MTU.</summary>
    public void Configure(InterfaceSpec spec, InterfaceState state, NeighborContext context, NeighborTable neighbors)
    {
        MaxBody = context.MaxBodyFor(neighbors.SmallestMtu());
        TransmitDelay = spec.Settings.TransmitDelay;
        FloodAddresses = spec.Identity.Type == NetworkType.Nbma
            ? [.. neighbors.AtLeast(NeighborState.Exchange).Select(neighbor => neighbor.Key.Address)]
            : [state is InterfaceState.Waiting or InterfaceState.DrOther ? spec.Identity.Codec.AllDRouters : spec.Everybody];
    }

    /// <summary>Queues a Hello for each address, in place of any Hello that has not been sent yet.</summary>
    public void QueueHello(ValueList<IpAddress> addresses, Hello hello)
    {
        _hellos.Clear();
        foreach (var to in addresses)
            _hellos.Enqueue((to, hello));
    }

    /// <summary>Queues a packet that no Hello may overtake.</summary>
    public void SendFirst(IpAddress to, PacketBody body) => Enqueue(_first, to, body);

    public void Flood(PacketBody body)
    {
        foreach (var to in FloodAddresses)
            Send(to, body);
    }

    public void Send(IpAddress to, PacketBody body)
    {
        switch (body)
        {
            case LinkStateUpdate update:
                SendUpdates(to, update.Lsas.Span);
                break;
            case LinkStateAck ack:
                foreach (var headers in ack.Headers.Chunk(AcksPerPacket))
                    Enqueue(_urgent, to, new LinkStateAck(new(headers)));
                break;
            default:
                Enqueue(_urgent, to, body);
                break;
        }
    }

    /// <param name="only">The one neighbor that waits for it, where neighbors do not hear each other's floods.</param>
    public void AcknowledgeLater(in LsaHeader header, Instant now, IpAddress only = default)
    {
        var waiting = _delayedAcks.GetValueOrDefault(only) ?? (_delayedAcks[only] = []);
        waiting.Add(header);
        _acksDueAt = Instant.Earliest(_acksDueAt, now + AckDelay);
        if (waiting.Count >= AcksPerPacket)
            SendDelayedAcks();
    }

    public void Tick(Instant now)
    {
        if (now >= _acksDueAt)
            SendDelayedAcks();
        if (now >= _burstEndsAt)
            _burstLeft = UpdatesPerBurst;
    }

    public (IpAddress To, PacketBody Body)? Take(Instant now)
    {
        if (_first.TryDequeue(out var urgent) || _hellos.TryDequeue(out urgent) || _urgent.TryDequeue(out urgent))
            return urgent;
        if (_updates.Count == 0)
            return null;
        if (now >= _burstEndsAt)
        {
            _burstLeft = UpdatesPerBurst;
            _burstEndsAt = now + BurstInterval;
        }

        if (_burstLeft == 0)
            return null;
        _burstLeft--;
        return _updates.Dequeue();
    }

    public void Clear()
    {
        _acksDueAt = Instant.Never;
        _first.Clear();
        _hellos.Clear();
        _urgent.Clear();
        _updates.Clear();
        _delayedAcks.Clear();
    }

    private int AcksPerPacket => Math.Max(1, MaxBody / LsaHeader.Size);

    private void SendDelayedAcks()
    {
        foreach (var (only, headers) in _delayedAcks)
        {
            foreach (var to in only == IpAddress.None ? FloodAddresses : [only])
                Send(to, new LinkStateAck(headers.ToValueList()));
        }

        _delayedAcks.Clear();
        _acksDueAt = Instant.Never;
    }

    /// <summary>An LSA that fits no packet goes alone, and IP fragments it.</summary>
    private void SendUpdates(IpAddress to, ReadOnlySpan<Lsa> lsas)
    {
        while (lsas.Length > 0)
        {
            var count = 1;
            var size = LinkStateUpdate.FixedSize + lsas[0].Length;
            while (count < lsas.Length && size + lsas[count].Length <= MaxBody)
            {
                size += lsas[count].Length;
                count++;
            }

            var aged = new Lsa[count];
            for (var i = 0; i < count; i++)
                aged[i] = lsas[i].AgedBy(TransmitDelay);
            if (LinkStateUpdate.FixedSize + aged[0].Length <= LinkStateUpdate.MaxSize)
                Enqueue(_updates, to, new LinkStateUpdate(new(aged)));
            else
                Overflowed++;
            lsas = lsas[count..];
        }
    }

    private void Enqueue(Queue<(IpAddress, PacketBody)> queue, IpAddress to, PacketBody body)
    {
        if (queue.Count < MaxQueued)
            queue.Enqueue((to, body));
        else
            Overflowed++;
    }
}
