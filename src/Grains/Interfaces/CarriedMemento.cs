using Pawl.Grains.Scheduling;

namespace Pawl.Grains.Interfaces;

/// <summary>The memento that an interface takes along when it moves, in case its edge restarts meanwhile and loses the other.</summary>
internal sealed class CarriedMemento(TimeProvider time) : IGrainMigrationParticipant
{
    private const string Key = "pawl.memento";

    private (byte[] Sealed, Instant At) _carried = ([], Instant.LongAgo);

    public void Keep(byte[] memento) => _carried = (memento, time.Now());

    /// <summary>Empty once the neighbors may have given up.</summary>
    public byte[] Take(TimeSpan deadInterval)
    {
        var (memento, at) = _carried;
        _carried = ([], Instant.LongAgo);
        return time.Now() - at < deadInterval ? memento : [];
    }

    public void OnDehydrate(IDehydrationContext dehydrationContext) => dehydrationContext.TryAddValue(Key, _carried.Sealed);

    public void OnRehydrate(IRehydrationContext rehydrationContext)
    {
        if (rehydrationContext.TryGetValue<byte[]>(Key, out var memento) && memento is not null)
            Keep(memento);
    }
}
