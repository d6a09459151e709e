using System.Buffers.Binary;
using System.Globalization;

namespace Pawl.Protocol.History;

/// <summary>The numbers are stored.</summary>
public enum SegmentKind : byte
{
    Events,

    /// <summary>Changes of the routes and the graph. As the first of a volume, it is the first that a new activation had.</summary>
    Changes,

    /// <summary>All routes and the whole graph, which go on from the volume before.</summary>
    Baseline,

    /// <summary>From here on, the routes are not recorded.</summary>
    Unrecorded,

    /// <summary>The instance has withdrawn.</summary>
    Stopped,
}

/// <summary>The unit that is written. Its layout, with sizes in bytes: format (1), kind (1), time of writing in ms (8), body.</summary>
public static class HistorySegment
{
    public const byte Format = 1;
    public const int HeaderSize = 10;

    public static byte[] Of(SegmentKind kind, DateTimeOffset time, ReadOnlySpan<byte> body)
    {
        byte[] segment = [Format, (byte)kind, 0, 0, 0, 0, 0, 0, 0, 0, .. body];
        BinaryPrimitives.WriteInt64BigEndian(segment.AsSpan(2), Math.Max(0, time.ToUnixTimeMilliseconds()));
        return segment;
    }

    public static bool IsReadable(byte[] segment) => segment is { Length: >= HeaderSize } and [Format, <= (byte)SegmentKind.Stopped, ..]
        && segment.AsSpan().U64(2) <= (ulong)DateTimeOffset.MaxValue.ToUnixTimeMilliseconds();

    public static SegmentKind KindOf(byte[] segment) => (SegmentKind)segment[1];

    public static DateTimeOffset TimeOf(byte[] segment) =>
        DateTimeOffset.FromUnixTimeMilliseconds(BinaryPrimitives.ReadInt64BigEndian(segment.AsSpan(2)));
}

/// <summary>
/// A run of segments that is understood without any other, and so the unit that is dropped. Only the activation that began one adds to
/// it, so two activations never write over each other.
/// </summary>
/// <param name="stream">
/// <see cref="Events"/>, <see cref="RouteEvents"/>, or the name of the protocol whose routes and graph it holds.
/// </param>
public sealed class Volume(string stream, DateTimeOffset start, long writer)
{
    public const string Events = "events";

    /// <summary>Events of the kind <see cref="EventKind.Routes"/>, of which one flapping external makes thousands in a night.</summary>
    public const string RouteEvents = "route-events";

    private readonly List<byte[]> _segments = [];

    public string Name { get; } = string.Create(CultureInfo.InvariantCulture, $"{stream}.{start.ToUnixTimeMilliseconds()}.{writer}");

    public string Stream => stream;

    public bool IsOfEvents => stream is Events or RouteEvents;

    /// <summary>The store has more of it, which could not be read.</summary>
    public bool IsCutShort { get; private set; }

    public DateTimeOffset Start => start;

    public DateTimeOffset End => _segments.Count == 0 ? start : HistorySegment.TimeOf(_segments[^1]);

    public IReadOnlyList<byte[]> Segments => _segments;

    public long Size { get; private set; }

    /// <summary>How many of its segments the store has.</summary>
    public int Stored { get; set; }

    /// <summary>The store may have some of it, though no write is known to have succeeded.</summary>
    public bool IsTouched { get; set; }

    /// <summary>With the segments up to the first that is damaged, or of a later format. Null if the name is no volume's.</summary>
    public static Volume? Read(string name, IReadOnlyList<byte[]> segments)
    {
        if (name.Split('.') is not [var stream, var began, var by] || !long.TryParse(began, CultureInfo.InvariantCulture, out var start)
            || !long.TryParse(by, CultureInfo.InvariantCulture, out var writer)
            || start < 0 || start > DateTimeOffset.MaxValue.ToUnixTimeMilliseconds())
            return null;

        var volume = new Volume(stream, DateTimeOffset.FromUnixTimeMilliseconds(start), writer);
        foreach (var segment in segments.TakeWhile(HistorySegment.IsReadable))
            volume.Add(segment);
        volume.Stored = volume.Segments.Count;
        volume.IsTouched = true;
        volume.IsCutShort = volume.Stored == 0 || volume.Stored < segments.Count;
        return volume;
    }

    public void Add(byte[] segment)
    {
        _segments.Add(segment);
        Size += segment.Length;
    }
}
