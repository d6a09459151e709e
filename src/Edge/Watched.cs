namespace Pawl.Edge;

/// <summary>A value whose next change requests can wait for. Safe to call from any thread.</summary>
internal sealed class Watched<T>
    where T : class
{
    private readonly Lock _lock = new();
    private readonly HashSet<TaskCompletionSource<T>> _waiting = [];

    public T? Value { get; private set; }

    public void Set(T value)
    {
        lock (_lock)
        {
            Value = value;
            foreach (var waiter in _waiting)
                waiter.TrySetResult(value);
            _waiting.Clear();
        }
    }

    /// <summary>The present value, unless the caller has seen it. Then the next.</summary>
    public async Task<T> Next(Func<T, bool> hasSeen, CancellationToken cancellation)
    {
        var waiter = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_lock)
        {
            if (Value is { } value && !hasSeen(value))
                return value;
            _waiting.Add(waiter);
        }

        using var registration = cancellation.Register(() =>
        {
            lock (_lock)
                _waiting.Remove(waiter);
            waiter.TrySetCanceled(cancellation);
        });
        return await waiter.Task;
    }
}
