using Pawl.Protocol.Packets;

namespace Pawl.Edge.Memory;

/// <summary>A cable or a LAN between <see cref="MemoryNetwork"/>s. It can be cut, and it records what crosses it.</summary>
public sealed class MemoryLink(string name, int mtu)
{
    /// <summary>The first packets and the latest are kept: those of the exchange, and the freshest.</summary>
    private const int Kept = 64;

    private readonly Lock _lock = new();
    private readonly List<MemoryDevice> _devices = [];
    private readonly List<(MemoryDevice From, Datagram Datagram)> _recorded = [];

    public string Name => name;

    public int Mtu => mtu;

    public bool IsCut { get; private set; }

    internal IEnumerable<MemoryNetwork> Hosts => _devices.Select(device => device.Network);

    /// <summary>Every device on it loses its carrier, or gets it back.</summary>
    public void SetCut(bool cut)
    {
        IsCut = cut;
        foreach (var device in _devices)
            device.Network.Announce();
    }

    /// <summary>Sends the recorded packets again, unchanged. Returns how many.</summary>
    public int Replay()
    {
        lock (_lock)
        {
            foreach (var (from, datagram) in _recorded)
                Deliver(from, datagram);
            return IsCut ? 0 : _recorded.Count;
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
                _recorded.Add((from, datagram));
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
