namespace Pawl.Edge.Ports;

/// <summary>
/// Passes on together the Hellos that known neighbors have sent on all links. Waking threads for each would cost several times what
/// the Hello does. Any other packet takes those before it along at once.
/// </summary>
internal sealed class HelloBatcher : IDisposable
{
    private static readonly TimeSpan Delay = TimeSpan.FromMilliseconds(100);

    private readonly Lock _lock = new();
    private readonly ITimer _timer;
    private List<Port> _waiting = [];

    public HelloBatcher(TimeProvider time) =>
        _timer = time.CreateTimer(_ => Release(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);

    public void Add(Port port)
    {
        lock (_lock)
        {
            _waiting.Add(port);
            if (_waiting.Count == 1)
                _timer.Change(Delay, Timeout.InfiniteTimeSpan);
        }
    }

    public void Dispose() => _timer.Dispose();

    private void Release()
    {
        List<Port> ports;
        lock (_lock)
        {
            ports = _waiting;
            _waiting = [];
        }

        ports.ForEach(port => port.Deliver());
    }
}
