using Pawl.Grains.Scheduling;
using Pawl.Grains.Storage;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Neighbors;

namespace Pawl.Grains.Interfaces;

/// <summary>The neighbors that have replay marks on an interface, so that <c>pawl clear replay</c> finds those that are away too.</summary>
internal sealed class MarkedNeighbors
{
    /// <summary>Beyond it the oldest is no longer listed. Its marks stay, and can be cleared while it is sending.</summary>
    private const int Most = 4096;

    private readonly Record<Listing> _record;
    private readonly HashSet<NeighborKey> _noted = [];
    private readonly WriteBehind _saving;

    public MarkedNeighbors(Store store, InterfaceKey key, Life life) =>
        (_record, _saving) = (new(store, "marked-neighbors", key.ToString()), new(life, Save));

    public void Note(NeighborKey neighbor)
    {
        if (_noted.Count < Most && _noted.Add(neighbor))
            _saving.Soon();
    }

    public async Task<IEnumerable<NeighborKey>> All() => Merge(await _record.Read());

    private IEnumerable<NeighborKey> Merge(Listing? stored) =>
        (stored?.Neighbors ?? []).Select(entry => new NeighborKey(entry.RouterId, entry.Address)).Union(_noted).TakeLast(Most);

    private async Task Save()
    {
        while (true)
        {
            var stored = await _record.Read();
            Entry[] entries = [.. Merge(stored).Select(key => new Entry(key.RouterId, key.Address))];
            if (entries.SequenceEqual(stored?.Neighbors ?? []) || await _record.TryWrite(new(entries)))
                return;
        }
    }

    private sealed record Listing(Entry[] Neighbors);

    private sealed record Entry(RouterId RouterId, Ipv4Address Address);
}
