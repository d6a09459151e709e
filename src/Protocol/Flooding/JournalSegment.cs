using System.Buffers.Binary;
using System.Text;
using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Flooding;

/// <param name="IsOwn">This router made or flushed the instance.</param>
public readonly record struct JournalEntry(Scope Scope, Lsa Lsa, DatabaseVersion Version, bool IsOwn);

/// <summary>The versions strictly between two others. An earlier router may have made them, but its journal does not have them.</summary>
public readonly record struct VersionGap(DatabaseVersion After, DatabaseVersion Before)
{
    public bool Contains(DatabaseVersion version) => After < version && version < Before;
}

/// <summary>The database's changes up to a version. A journal is a row of these; the first holds the whole database.</summary>
/// <param name="WrittenAt">When the LSAs had the ages that they have here.</param>
/// <param name="IsSnapshot">It holds the whole database, so the segments before it count for nothing.</param>
public sealed record JournalSegment(
    DateTimeOffset WrittenAt, DatabaseVersion Through, ValueList<VersionGap> Gaps, ValueList<JournalEntry> Entries, bool IsSnapshot = false)
{
    // The layout, with sizes in bytes: format (1), time in ms (8), through (8), count of gaps (1), snapshot (1), gaps (16 each),
    // then entries to the end.
    // An entry: version (8), flags (1), area (4), LSA; after an LSA of one link, the length (2) and UTF-8 of that link's name.
    private const byte Format = 1;
    private const int HeaderSize = 19;
    private const int GapSize = 16;
    private const int EntrySize = 13;
    private const byte Own = 1;
    private const byte InArea = 2;

    /// <summary>The flags above those two hold the LSA's <see cref="RoutingProtocol"/>.</summary>
    private const int ProtocolShift = 2;

    /// <summary>Null if the bytes are damaged, or of a later format.</summary>
    public static JournalSegment? Read(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < HeaderSize || bytes[0] != Format || bytes.Length < HeaderSize + (bytes[17] * GapSize))
            return null;
        if (bytes.U64(1) > (ulong)DateTimeOffset.MaxValue.ToUnixTimeMilliseconds())
            return null;

        var gaps = new VersionGap[bytes[17]];
        var rest = bytes[HeaderSize..];
        for (var i = 0; i < gaps.Length; i++, rest = rest[GapSize..])
            gaps[i] = new(new((long)rest.U64(0)), new((long)rest.U64(8)));

        List<JournalEntry> entries = [];
        while (!rest.IsEmpty)
        {
            var length = rest.Length < EntrySize ? 0 : LsaHeader.LengthIn(rest[EntrySize..]);
            if (length < LsaHeader.Size || rest.Length < EntrySize + length
                || !Enum.IsDefined((RoutingProtocol)(rest[8] >> ProtocolShift)))
                return null;
            var lsa = new Lsa(rest.Slice(EntrySize, length).ToArray(), (RoutingProtocol)(rest[8] >> ProtocolShift));
            if (lsa.Check() != Packets.Verdict.Ok)
                return null;
            var scope = (rest[8] & InArea) != 0 ? new(new AreaId(rest.U32(9))) : Scope.AutonomousSystem;
            var version = new DatabaseVersion((long)rest.U64(0));
            var isOwn = (rest[8] & Own) != 0;
            rest = rest[(EntrySize + length)..];
            if (lsa.Key.Type.Scope == FloodingScope.Link)
            {
                if (rest.Length < 2 || rest.Length < 2 + rest.U16(0))
                    return null;
                scope = scope with { Link = Encoding.UTF8.GetString(rest.Slice(2, rest.U16(0))) };
                rest = rest[(2 + rest.U16(0))..];
            }

            entries.Add(new(scope, lsa, version, isOwn));
        }

        var writtenAt = DateTimeOffset.FromUnixTimeMilliseconds((long)bytes.U64(1));
        return new(writtenAt, new((long)bytes.U64(9)), new(gaps), entries.ToValueList(), bytes[18] != 0);
    }

    public byte[] ToBytes()
    {
        var bytes = new byte[HeaderSize + (Gaps.Count * GapSize) + Entries.Sum(SizeOf)];
        bytes[0] = Format;
        bytes[17] = (byte)Gaps.Count;
        bytes[18] = (byte)(IsSnapshot ? 1 : 0);
        BinaryPrimitives.WriteInt64BigEndian(bytes.AsSpan(1), Math.Max(0, WrittenAt.ToUnixTimeMilliseconds()));
        BinaryPrimitives.WriteInt64BigEndian(bytes.AsSpan(9), Through.Value);
        var rest = bytes.AsSpan(HeaderSize);
        foreach (var gap in Gaps)
        {
            BinaryPrimitives.WriteInt64BigEndian(rest, gap.After.Value);
            BinaryPrimitives.WriteInt64BigEndian(rest[8..], gap.Before.Value);
            rest = rest[GapSize..];
        }

        foreach (var (scope, lsa, version, isOwn) in Entries)
        {
            BinaryPrimitives.WriteInt64BigEndian(rest, version.Value);
            rest[8] = (byte)((isOwn ? Own : 0) | (scope.Area is null ? 0 : InArea) | ((int)lsa.Protocol << ProtocolShift));
            rest.Put32(9, scope.Area?.Value ?? 0);
            lsa.Write(rest[EntrySize..]);
            rest = rest[(EntrySize + lsa.Length)..];
            if (scope.Link is { } link)
            {
                rest.Put16(0, Encoding.UTF8.GetBytes(link, rest[2..]));
                rest = rest[(2 + Encoding.UTF8.GetByteCount(link))..];
            }
        }

        return bytes;
    }

    private static int SizeOf(JournalEntry entry) =>
        EntrySize + entry.Lsa.Length + (entry.Scope.Link is { } link ? 2 + Encoding.UTF8.GetByteCount(link) : 0);
}
