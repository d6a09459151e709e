using Pawl.Grains.Scheduling;
using Pawl.Grains.Storage;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Failover;

namespace Pawl.Grains.Interfaces;

/// <summary>
/// The checkpoint that a moving interface leaves in the store, in case its edge restarts meanwhile and loses the other. State that
/// migrates with the grain would not do: a call that comes at the wrong moment makes a fresh activation, which displaces that one.
/// </summary>
internal sealed class CheckpointRecord(Store store, InterfaceKey key, TimeProvider time)
{
    private readonly Record<Parked> _record = new(store, "memento", key.ToString());

    public Task Leave(byte[] checkpoint) => Attempt(() => _record.Write(new(checkpoint, time.GetUtcNow()), owner: 0));

    /// <summary>A checkpoint serves one successor. Empty if there is none, or only an older one.</summary>
    public async Task<byte[]> Take(TimeSpan maxAge)
    {
        if (await _record.Read() is not { Sealed.Length: > 0 } parked)
            return [];
        await _record.TryWrite(new([], default));
        return time.GetUtcNow() - parked.At < maxAge ? parked.Sealed : [];
    }

    public Task Discard() => Attempt(() => Take(TimeSpan.Zero));

    /// <summary>Neither a move nor a start waits long for the store, or fails by it.</summary>
    private async Task Attempt(Func<Task> work)
    {
        await Try().EndsWithin(TimeLimits.StoreWait, time);

        async Task Try()
        {
            try
            {
                await work();
            }
            catch (IOException)
            {
                // The store raises its own alarm.
            }
        }
    }

    internal sealed record Parked(byte[] Sealed, DateTimeOffset At);
}
