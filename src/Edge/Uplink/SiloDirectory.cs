using System.Net;
using System.Threading.Channels;

namespace Pawl.Edge.Uplink;

/// <summary>Which addresses to dial, and which silos have a stream. Thread-safe.</summary>
internal sealed class SiloDirectory
{
    private readonly Lock _lock = new();
    private readonly Dictionary<Seed, IPEndPoint[]> _seeds = [];
    private readonly Dictionary<Guid, SiloStream> _streams = [];
    private readonly Channel<bool> _changes = Channel.CreateBounded<bool>(1);
    private IPEndPoint[] _recalled = [];

    public int Connected
    {
        get
        {
            lock (_lock)
                return _streams.Values.Count(stream => stream.IsWelcome);
        }
    }

    /// <summary>What the silos have listed last. Empty until one has.</summary>
    public IPEndPoint[] Announced { get; private set; } = [];

    /// <summary>Waits until the addresses to dial may have changed, and returns them.</summary>
    public async Task<HashSet<IPEndPoint>> NextAddresses(CancellationToken cancellation)
    {
        await _changes.Reader.ReadAsync(cancellation).ConfigureAwait(false);
        lock (_lock)
            return [.. _seeds.Values.SelectMany(addresses => addresses), .. Announced.Length > 0 ? Announced : _recalled];
    }

    public void Resolved(Seed seed, IEnumerable<IPAddress> addresses)
    {
        lock (_lock)
            _seeds[seed] = [.. addresses.Select(address => new IPEndPoint(address, seed.Port))];
        _changes.Writer.TryWrite(true);
    }

    /// <summary>What an earlier edge was told. It counts until a silo has listed the silos.</summary>
    public void Recalled(IPEndPoint[] addresses)
    {
        lock (_lock)
            _recalled = addresses;
        _changes.Writer.TryWrite(true);
    }

    /// <summary>
    /// Claims the one stream to a silo. Null if the caller got it, and must call <see cref="Leave"/>. Otherwise a task that completes when
    /// the present stream ends.
    /// </summary>
    public Task? Enter(Guid silo)
    {
        lock (_lock)
            return _streams.TryAdd(silo, new()) ? null : _streams[silo].Over.Task;
    }

    public void Welcomed(Guid silo)
    {
        lock (_lock)
            _streams[silo].IsWelcome = true;
    }

    public void Listed(Guid silo, IPEndPoint[] addresses)
    {
        lock (_lock)
        {
            _streams[silo].Announced = addresses;
            Merge();
        }
    }

    public void Leave(Guid silo)
    {
        lock (_lock)
        {
            _streams[silo].Over.SetResult();
            _streams.Remove(silo);
            Merge();
        }
    }

    // During a partition the silos' lists differ, so an address is dialled if any silo lists it. With no stream left, the last list stays.
    private void Merge()
    {
        IPEndPoint[] announced = [.. _streams.Values.SelectMany(stream => stream.Announced)];
        if (announced.Length == 0)
            return;
        Announced = [.. announced.Distinct()];
        _changes.Writer.TryWrite(true);
    }

    private sealed class SiloStream
    {
        public TaskCompletionSource Over { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public bool IsWelcome { get; set; }

        public IPEndPoint[] Announced { get; set; } = [];
    }
}
