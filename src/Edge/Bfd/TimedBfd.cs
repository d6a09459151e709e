using Pawl.Interfaces.Edges;
using Pawl.Protocol.Bfd;

namespace Pawl.Edge.Bfd;

/// <summary>BFD on a timer of this process, for networks in memory. Safe to call from any thread.</summary>
internal sealed class TimedBfd : IBfdRunner, IBfdWire
{
    private readonly Lock _lock = new();
    private readonly Lock _reporting = new();
    private readonly TimeProvider _time;
    private readonly IResumeDisk? _disk;
    private readonly Action<BfdPeer, byte[]> _send;
    private readonly BfdChanged _changed;
    private readonly BfdTable _table;
    private readonly ITimer _timer;
    private bool _isDisposed;

    /// <param name="send">It must not deliver before it returns.</param>
    public TimedBfd(TimeProvider time, Random random, IResumeDisk? disk, Action<BfdPeer, byte[]> send, BfdChanged changed)
    {
        _time = time;
        _disk = disk;
        _send = send;
        _changed = changed;
        _table = new(this, random, SuspendedFile.Take(disk));
        _timer = time.CreateTimer(_ => Step(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        _timer.Change(TimeSpan.Zero, Timeout.InfiniteTimeSpan);
    }

    public BfdCounts Counts => _table.Counts;

    private Instant Now => new(_time.GetElapsedTime(0).Ticks);

    public void Want(BfdPeer peer, BfdTimers timers) => Change(() => _table.Want(peer, timers, Now));

    public void Release(BfdPeer peer) => Change(() => _table.Release(peer, Now));

    public void Receive(BfdPeer from, byte[] payload) => Change(() => _table.Receive(from, payload, BfdPacket.Ttl, Now));

    /// <summary>It does not wait for the peers to confirm: a network in memory loses nothing.</summary>
    public void Dispose()
    {
        lock (_lock)
        {
            _isDisposed = true;
            _timer.Dispose();
            _table.Suspend();
            _table.Tick(Now);
            SuspendedFile.Leave(_disk, [.. _table.Suspended]);
        }
    }

    int IBfdWire.Open(BfdPeer peer, ref ushort sourcePort) => 0;

    void IBfdWire.Send(BfdPeer peer, ReadOnlySpan<byte> payload) => _send(peer, [.. payload]);

    void IBfdWire.Close(BfdPeer peer)
    {
    }

    private void Change(Action change)
    {
        lock (_lock)
        {
            if (_isDisposed)
                return;
            change();
            _timer.Change(TimeSpan.Zero, Timeout.InfiniteTimeSpan);
        }
    }

    private void Step()
    {
        lock (_reporting)
        {
            while (Advance() is var (peer, reading))
                _changed(peer, reading, null);
        }
    }

    private (BfdPeer, BfdReading)? Advance()
    {
        lock (_lock)
        {
            if (_isDisposed)
                return null;
            var now = Now;
            var wake = _table.Tick(now);
            _timer.Change(wake == Instant.Never ? Timeout.InfiniteTimeSpan : wake - now, Timeout.InfiniteTimeSpan);
            return _table.TakeChange();
        }
    }
}
