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
    private List<(MemoryDevice From, Datagram Datagram)>? _held;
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

    /// <summary>How many packets of that <see cref="Replay"/> each device hears, in the order in which they were plugged in.</summary>
    public List<int> Arrivals(long? number)
    {
        lock (_lock)
        {
            var chosen = _recorded.FindAll(recorded => number is null || recorded.Packet.Number == number);
            return _devices.ConvertAll(device => chosen.Count(each => device != each.From && device.Hears(each.Packet.Datagram)));
        }
    }

    /// <summary>Makes live packets wait until <see cref="Release"/>. False if they wait already.</summary>
    public bool Hold()
    {
        lock (_lock)
        {
            if (_held is not null)
                return false;
            _held = [];
            return true;
        }
    }

    public void Release()
    {
        lock (_lock)
        {
            var waiting = _held ?? [];
            _held = null;
            foreach (var (from, datagram) in waiting)
                Carry(from, [datagram]);
        }
    }

    internal void Plug(MemoryDevice device) => _devices.Add(device);

    internal void Carry(MemoryDevice from, ReadOnlySpan<Datagram> datagrams)
    {
        lock (_lock)
        {
            foreach (var datagram in IsCut ? [] : datagrams)
            {
                if (_held is not null)
                {
                    _held.Add((from, datagram));
                    continue;
                }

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
