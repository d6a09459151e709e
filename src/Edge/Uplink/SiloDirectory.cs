using System.Net;
using System.Threading.Channels;

namespace Pawl.Edge.Uplink;

/// <summary>Which addresses to dial, and which silos have a stream. Thread-safe.</summary>
internal sealed class SiloDirectory
{
    private readonly Lock _lock = new();
    private readonly Dictionary<Seed, IPEndPoint[]> _seeds = [];
    private readonly Dictionary<Guid, Visit> _visits = [];
    private readonly Channel<bool> _changes = Channel.CreateBounded<bool>(1);
    private IPEndPoint[] _announced = [];

    public int Connected
    {
        get
        {
            lock (_lock)
                return _visits.Values.Count(visit => visit.IsWelcome);
        }
    }

    /// <summary>Waits until they may differ from the last that it returned.</summary>
    public async Task<HashSet<IPEndPoint>> NextAddresses(CancellationToken cancellation)
    {
        await _changes.Reader.ReadAsync(cancellation).ConfigureAwait(false);
        lock (_lock)
            return [.. _seeds.Values.SelectMany(addresses => addresses), .. _announced];
    }

    public void Resolved(Seed seed, IEnumerable<IPAddress> addresses)
    {
        lock (_lock)
            _seeds[seed] = [.. addresses.Select(address => new IPEndPoint(address, seed.Port))];
        _changes.Writer.TryWrite(true);
    }

    /// <summary>Null if the caller now has the one stream to this silo, and must leave. Otherwise the end of the other stream.</summary>
    public Task? Enter(Guid silo)
    {
        lock (_lock)
            return _visits.TryAdd(silo, new()) ? null : _visits[silo].Over.Task;
    }

    public void Welcomed(Guid silo)
    {
        lock (_lock)
            _visits[silo].IsWelcome = true;
    }

    public void Announced(Guid silo, IPEndPoint[] addresses)
    {
        lock (_lock)
        {
            _visits[silo].Announced = addresses;
            Merge();
        }
    }

    public void Leave(Guid silo)
    {
        lock (_lock)
        {
            _visits[silo].Over.SetResult();
            _visits.Remove(silo);
            Merge();
        }
    }

    // Silos disagree during a partition, so any one's word is enough. With none left to ask, the last word stands.
    private void Merge()
    {
        IPEndPoint[] announced = [.. _visits.Values.SelectMany(visit => visit.Announced)];
        if (announced.Length == 0)
            return;
        _announced = announced;
        _changes.Writer.TryWrite(true);
    }

    private sealed class Visit
    {
        public TaskCompletionSource Over { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public bool IsWelcome { get; set; }

        public IPEndPoint[] Announced { get; set; } = [];
    }
}
