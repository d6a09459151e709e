using Pawl.Grains.Scheduling;
using Pawl.Grains.Storage;
using Pawl.Interfaces.Grains;

namespace Pawl.Grains.Interfaces;

/// <summary>
/// The memento that a moving interface leaves in the store, in case its edge restarts meanwhile and loses the other. State that
/// migrates with the grain would not do: a call that comes at the wrong moment makes a fresh activation, which displaces that one.
/// </summary>
internal sealed class ParkedMemento(Store store, InterfaceKey key, TimeProvider time)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(500);

    private readonly Record<Parked> _record = new(store, "memento", key.ToString());

    public Task Leave(byte[] memento) => Replace(new(memento, time.GetUtcNow()));

    /// <summary>It serves one successor. Empty once the neighbors may have given up.</summary>
    public async Task<byte[]> Take(TimeSpan deadInterval)
    {
        if (await _record.Read() is not { Sealed.Length: > 0 } parked)
            return [];
        await _record.TryWrite(new([], default));
        return time.GetUtcNow() - parked.At < deadInterval ? parked.Sealed : [];
    }

    public Task Discard() => Replace(null);

    /// <summary>Neither a move nor a start waits long for this, or fails by it.</summary>
    private async Task Replace(Parked? parked)
    {
        await Write().EndsWithin(Patience, time);

        async Task Write()
        {
            try
            {
                await (parked is null ? Take(TimeSpan.Zero) : _record.Write(parked, owner: 0));
            }
            catch (IOException)
            {
                // The store raises its own alarm.
            }
        }
    }

    internal sealed record Parked(byte[] Sealed, DateTimeOffset At);
}
