using System.Text.Json;
using Pawl.Protocol.Configuration;

namespace Pawl.Protocol.History;

/// <summary>
/// A router's whole history, in memory and within its limits. A store holds a copy, which may lag. Each stream of events has room of its
/// own, so that no storm of routes pushes out the loss of a link.
/// </summary>
public sealed class Archive(long writer)
{
    /// <summary>What a volume counts for at the least, which limits their number.</summary>
    private const int LeastSize = 8 << 10;
    private const int MaxLosses = 4096;
    private const long MaxId = 1L << 56;

    private readonly List<Volume> _volumes = [];
    private readonly Dictionary<string, Volume> _open = [];
    private readonly Dictionary<(InterfaceName, RouterId, RoutingProtocol), NeighborLoss> _losses = [];
    private long _lastId;

    public HistorySettings Settings { get; set; } = HistorySettings.Default;

    public bool IsOn => Settings.MaxMebibytes > 0;

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Volume> Volumes => _volumes;

    /// <summary>The names of the volumes that the store has yet to remove.</summary>
    public Queue<string> Dropped { get; } = [];

    public ValueList<NeighborLoss> Losses => [.. _losses.Values];

    /// <summary>Rises with each change of which the store must hear.</summary>
    public long Revision { get; private set; }

    internal long RoomForStates => Sixteenth * 12;

    /// <summary>A volume takes no more once it has this share of the room, or of the age.</summary>
    internal static int Shares => 8;

    internal TimeSpan MaxAge => TimeSpan.FromSeconds(Settings.MaxAge);

    private long Sixteenth => (long)Settings.MaxMebibytes << 16;

    /// <summary>None if the segment is damaged.</summary>
    public static HistoryEvent[] EventsIn(byte[] segment)
    {
        try
        {
            var events = JsonSerializer.Deserialize(segment.AsSpan(HistorySegment.HeaderSize), EventJson.Default.HistoryEventArray);
            return Array.FindAll(events ?? [], it => it?.Message is not null && it.Routers.All(router => router?.Name is not null));
        }
        catch (JsonException)
        {
            return [];
        }
    }

    public static byte[] SegmentOf(HistoryEvent[] events, DateTimeOffset now) =>
        HistorySegment.Of(SegmentKind.Events, now, JsonSerializer.SerializeToUtf8Bytes(events, EventJson.Default.HistoryEventArray));

    /// <summary>Returns them with their IDs.</summary>
    public List<HistoryEvent> Add(List<HistoryEvent> events, DateTimeOffset now)
    {
        if (events.Count == 0 || !IsOn)
            return [];

        _lastId = Math.Max(_lastId, (now - DateTimeOffset.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond);
        var numbered = events.ConvertAll(happened => happened with { Id = ++_lastId, Time = Rounded(happened.Time) });

        // Readers find an ID by its segment's time, so that must not fall behind when the clock is set back.
        var stamp = DateTimeOffset.FromUnixTimeMilliseconds(_lastId / 1000);
        foreach (var stream in numbered.GroupBy(happened => happened.Kind == EventKind.Routes ? Volume.RouteEvents : Volume.Events))
        {
            foreach (var some in stream.Chunk(32))
            {
                var open = OpenVolume(stream.Key);
                if (open is null || open.Size > RoomFor(stream.Key) / Shares || now - open.Start > MaxAge / Shares)
                    Begin(stream.Key, now);
                Append(stream.Key, SegmentOf(some, stamp));
            }
        }

        numbered.ForEach(NoteLosses);
        Trim(now);
        return numbered;
    }

    /// <summary>Takes in a volume of an earlier activation.</summary>
    public void Adopt(Volume volume)
    {
        if (_volumes.Exists(known => known.Name == volume.Name))
            return;
        Insert(volume);
        foreach (var happened in volume.IsOfEvents ? volume.Segments.SelectMany(EventsIn) : [])
        {
            // A damaged ID must not become a time that no clock can show.
            _lastId = Math.Max(_lastId, Math.Min(happened.Id, MaxId));
            NoteLosses(happened);
        }
    }

    /// <summary>A copy that never changes, and that any thread may read.</summary>
    public Past Snapshot(DateTimeOffset now) => new(
        [.. _volumes.Select(it => new PastVolume(it.Stream, it.IsOfEvents, it.Start, [.. it.Segments], it.IsCutShort))], now - MaxAge, now);

    public void Trim(DateTimeOffset now)
    {
        var oldest = now - MaxAge;
        var (events, routeEvents, states) = (RoomFor(Volume.Events), RoomFor(Volume.RouteEvents), RoomForStates);
        Dictionary<string, DateTimeOffset> followedAt = [];
        for (var index = _volumes.Count - 1; index >= 0; index--)
        {
            var volume = _volumes[index];
            var isOfEvents = volume.IsOfEvents;
            ref var room = ref !isOfEvents ? ref states : ref volume.Stream == Volume.Events ? ref events : ref routeEvents;
            room -= Math.Max(volume.Size, LeastSize);

            // Routes hold until the next volume begins, however long ago they last changed.
            var end = isOfEvents ? volume.End : followedAt.GetValueOrDefault(volume.Stream, volume.End);
            followedAt[volume.Stream] = volume.Start;
            var isOpen = OpenVolume(volume.Stream) == volume;
            if (IsOn && (isOpen ? !isOfEvents || end >= oldest : room >= 0 && end >= oldest))
                continue;
            if (isOpen)
                _open.Remove(volume.Stream);
            _volumes.RemoveAt(index);
            Revision++;
            if (volume.IsTouched)
                Dropped.Enqueue(volume.Name);
        }

        foreach (var (key, _) in _losses.Where(loss => !IsOn || loss.Value.Time < oldest).ToList())
            _losses.Remove(key);
    }

    internal Volume? OpenVolume(string stream) => _open.GetValueOrDefault(stream);

    internal void Begin(string stream, DateTimeOffset start)
    {
        // A clock that was set back must not put a volume before the one that it follows.
        var earliest = OpenVolume(stream)?.Start.ToUnixTimeMilliseconds() + 1 ?? 0;
        _open[stream] = new(stream, DateTimeOffset.FromUnixTimeMilliseconds(Math.Max(earliest, start.ToUnixTimeMilliseconds())), writer);
        Insert(_open[stream]);
    }

    internal void Append(string stream, byte[] segment)
    {
        _open[stream].Add(segment);
        Revision++;
    }

    internal void Close(string stream) => _open.Remove(stream);

    private static DateTimeOffset Rounded(DateTimeOffset time) => DateTimeOffset.FromUnixTimeMilliseconds(time.ToUnixTimeMilliseconds());

    private long RoomFor(string events) => Sixteenth * (events == Volume.Events ? 3 : 1);

    private void Insert(Volume volume) => _volumes.Insert(_volumes.FindLastIndex(known => known.Start <= volume.Start) + 1, volume);

    private void NoteLosses(HistoryEvent happened)
    {
        foreach (var (neighbor, protocol) in happened.LostNeighbors.SelectMany(_ => happened.Protocols, (id, protocol) => (id, protocol)))
        {
            if (happened.Interface is not { } name || _losses.GetValueOrDefault((name, neighbor, protocol))?.Time > happened.Time)
                continue;
            _losses[(name, neighbor, protocol)] = new(name, neighbor, protocol, happened.Time, happened.Cause ?? "");
            if (_losses.Count > MaxLosses)
                _losses.Remove(_losses.MinBy(loss => loss.Value.Time).Key);
        }
    }
}
