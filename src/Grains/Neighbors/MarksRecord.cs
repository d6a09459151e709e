using Pawl.Protocol.Authentication;

namespace Pawl.Grains.Neighbors;

/// <summary>Replay marks as they are stored, apart from the protocol's types so that those can change.</summary>
internal sealed record MarksRecord(MarksRecord.OneLife[] Lives, DateTimeOffset LastKeySendFrom, uint LastKeyId)
{
    /// <summary>The router ID whose boot count the record's owner is. Release 0.1.0 did not store it.</summary>
    public RouterId? Writer { get; init; }

    public static MarksRecord Of(StoredMarks marks) => new(
        [.. marks.Incarnations.Select(life => new OneLife([.. life.Secrets.Select(s => s.Value)], [.. life.Last.Select(n => n?.Value)]))],
        marks.LastKey.SendFrom,
        marks.LastKey.Id.Value);

    public StoredMarks ToMarks() => new([.. Lives.Select(life => life.ToLife())], new(LastKeySendFrom, new(LastKeyId)));

    /// <param name="Secrets">Their fingerprints.</param>
    /// <param name="Last">For each packet type in order.</param>
    internal sealed record OneLife(ulong[] Secrets, ulong?[] Last)
    {
        public StoredIncarnation ToLife() => new(
            [.. Secrets.Select(secret => new SecretFingerprint(secret))],
            [.. Last.Select(number => number is { } value ? new SequenceNumber(value) : (SequenceNumber?)null)]);
    }
}
