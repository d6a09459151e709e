using System.Text.Json.Serialization;

namespace Pawl.Protocol.Authentication;

/// <summary>Numbers that the store has promised to nobody else, from <paramref name="First"/> through <paramref name="Last"/>.</summary>
public readonly record struct NumberBlock(SequenceNumber First, SequenceNumber Last)
{
    /// <summary>The block ends at the last 32-bit value, so more numbers need a new boot count, or an operator's reset.</summary>
    [JsonIgnore]
    public bool IsFinal => Last.Counter == uint.MaxValue;

    /// <summary>AuType 3: every number of a boot count.</summary>
    public static NumberBlock OfBoot(uint bootCount, uint firstCounter = 0) =>
        new(SequenceNumber.Of(bootCount, firstCounter), SequenceNumber.Of(bootCount, uint.MaxValue));

    /// <summary>
    /// The next block of a durable 32-bit counter; null if it has run out. The upper word counts the times that an operator has
    /// started the counter over, so the stored value only ever rises.
    /// </summary>
    public static NumberBlock? After(SequenceNumber highest, uint atLeast, uint count, bool startOver)
    {
        if (!startOver && highest.Counter == uint.MaxValue)
            return null;

        var round = startOver ? highest.BootCount + 1 : highest.BootCount;
        var first = Math.Max(atLeast, startOver ? 1 : highest.Counter + 1);
        return new(SequenceNumber.Of(round, first), SequenceNumber.Of(round, (uint)Math.Min((ulong)first + count - 1, uint.MaxValue)));
    }
}

/// <summary>Hands out each granted number once, in ascending order, and none without a grant.</summary>
public sealed class SendSequence
{
    /// <summary>What AuType 2 reserves at a time. A restart wastes at most one and a half of these.</summary>
    public const uint BlockSize = 16_384;

    private ulong _next = 1;

    /// <summary>The highest number that the store has granted.</summary>
    public SequenceNumber Limit { get; private set; }

    public SequenceNumber Next => new(_next);

    public ulong Left => Limit.Value + 1 - _next;

    /// <summary>The next grant is fetched this early, so that sending never waits for the store.</summary>
    public bool RunsLow => Left < BlockSize / 2;

    public void Grant(NumberBlock block)
    {
        if (block.First <= Limit)
            throw new InvalidOperationException($"The numbers from {block.First} were granted before.");
        if (block.First.Value != Limit.Value + 1)
            _next = block.First.Value;
        Limit = block.Last;
    }

    public void SkipPast(SequenceNumber used) => _next = Math.Max(_next, Math.Min(used.Value, Limit.Value) + 1);

    public SequenceNumber? Take() => Left == 0 ? null : new(_next++);
}
