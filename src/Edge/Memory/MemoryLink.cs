using Pawl.Protocol.Packets;

namespace Pawl.Edge.Memory;

public readonly record struct RecordedPacket(long Number, Datagram Datagram);

/// <summary>A cable or a LAN between <see cref="MemoryNetwork"/>s. It can be cut, and it records what crosses it.</summary>
public sealed class MemoryLink(string name, int mtu)
{
    /// <summary>So many of the first packets are kept, which hold the database exchange, and as many of the latest.</summary>
    private const int Kept = 64;

    private readonly Lock _lock = new();
    private readonly List<MemoryDevice> _devices = [];
    private readonly List<(MemoryDevice From, RecordedPacket Packet)> _recorded = [];
    private long _carried;

    public string Name => name;

    public int Mtu => mtu;

    public bool IsCut { get; private set; }

    internal IEnumerable<MemoryNetwork> Hosts => _devices.Select(device => device.Network);

    public IReadOnlyList<RecordedPacket> Recorded
    {
        get
        {
            lock (_lock)
                return _recorded.ConvertAll(recorded => recorded.Packet);
        }
    }

    /// <summary>Cuts the link or mends it: every device on it loses its carrier, or gets it back.</summary>
    public void SetCut(bool cut)
    {
        IsCut = cut;
        foreach (var device in _devices)
            device.Network.Announce();
    }

    /// <summary>Sends the recorded packets again, unchanged. Returns how many.</summary>
    /// <param name="number">The number of the one packet to send; null for all.</param>
    public int Replay(long? number = null)
    {
        lock (_lock)
        {
            var chosen = _recorded.FindAll(recorded => number is null || recorded.Packet.Number == number);
            foreach (var (from, packet) in chosen)
                Deliver(from, packet.Datagram);
            return IsCut ? 0 : chosen.Count;
        }
    }

    internal void Plug(MemoryDevice device) => _devices.Add(device);

    internal void Carry(MemoryDevice from, ReadOnlySpan<Datagram> datagrams)
    {
        lock (_lock)
        {
            foreach (var datagram in IsCut ? [] : datagrams)
            {
                if (_recorded.Count == 2 * Kept)
                    _recorded.RemoveAt(Kept);
                _recorded.Add((from, new(++_carried, datagram)));
                Deliver(from, datagram);
            }
        }
    }

    private void Deliver(MemoryDevice from, in Datagram datagram)
    {
        foreach (var device in _devices)
        {
            if (device != from && !IsCut)
                device.Hear(datagram);
        }
    }
}
