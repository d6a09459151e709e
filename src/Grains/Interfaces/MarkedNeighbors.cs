using Pawl.Grains.Scheduling;
using Pawl.Grains.Storage;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;

namespace Pawl.Grains.Interfaces;

/// <summary>Stores a <see cref="MarkedNeighborSet"/>, so that <c>pawl clear replay</c> finds neighbors that are away too.</summary>
internal sealed class MarkedNeighbors
{
    private readonly Record<Listing> _record;
    private readonly MarkedNeighborSet _marked;
    private readonly WriteBehind _saving;

    public MarkedNeighbors(Store store, InterfaceKey key, MarkedNeighborSet marked, BackgroundWork background)
    {
        _record = new(store, "marked-neighbors", key.ToString());
        _marked = marked;
        _saving = new(background, Save);
    }

    public void SaveChanges()
    {
        if (_marked.TakeChange())
            _saving.Soon();
    }

    public async Task<NeighborKey[]> All() => _marked.Merge(await Read());

    private async Task<HashSet<NeighborKey>> Read() =>
        [.. ((await _record.Read())?.Neighbors ?? []).Select(entry => new NeighborKey(entry.RouterId, entry.Address))];

    private async Task Save()
    {
        while (true)
        {
            var stored = await Read();
            var all = _marked.Merge(stored);
            if (stored.SetEquals(all) || await _record.TryWrite(new([.. all.Select(key => new Entry(key.RouterId, key.Address))])))
                return;
        }
    }

    internal sealed record Listing(Entry[] Neighbors);

    internal sealed record Entry(RouterId RouterId, IpAddress Address);
}
