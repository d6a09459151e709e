namespace Pawl.Protocol.History;

/// <summary>
/// Decides how an instance's routes and graph go into the archive: as changes, as a new baseline, or for lack of room not.
/// </summary>
internal sealed class StateWriter(Archive archive)
{
    /// <summary>For each instance that is too large: how many routes it had then, and how much room there was.</summary>
    private readonly Dictionary<RoutingProtocol, (int Routes, long Room)> _tooLarge = [];

    /// <param name="cause">The ID of the event that tells of the routes; else zero.</param>
    /// <param name="isFirst">The frames begin with an empty table.</param>
    public void Write(InstanceWatch watch, List<StateFrame> frames, long cause, bool isFirst, int instances, DateTimeOffset now)
    {
        var stream = watch.Protocol.Name();
        if (!archive.IsOn || (frames.Count == 0 && !isFirst))
            return;
        if (isFirst)
            archive.Begin(stream, frames.Count > 0 ? frames[0].Time : now);
        if (!_tooLarge.ContainsKey(watch.Protocol))
        {
            var segment = StateSegment.Write(SegmentKind.Changes, watch, cause, frames, now);
            if (segment.Length > RoomFor(instances) / 4)
            {
                archive.Append(stream, HistorySegment.Of(SegmentKind.Unrecorded, frames.Count > 0 ? frames[0].Time : now, []));
                Rebase(watch, instances, now);
                return;
            }

            archive.Append(stream, segment);
        }

        Review(watch, instances, now);
    }

    /// <summary>Call it only while the instance has settled.</summary>
    public void Review(InstanceWatch watch, int instances, DateTimeOffset now)
    {
        if (archive.OpenVolume(watch.Protocol.Name()) is not { Segments: [var first, ..] } open)
            return;

        var room = RoomFor(instances);
        var isDue = _tooLarge.TryGetValue(watch.Protocol, out var refused)
            ? room > refused.Room || watch.Log.Table.Count < refused.Routes * 0.8
            : open.Size - first.Length > room / Archive.Shares || first.Length > room / 4;
        if (isDue || now - open.Start > archive.MaxAge / Archive.Shares)
            Rebase(watch, instances, now);
    }

    public void End(RoutingProtocol protocol, bool hasStopped, DateTimeOffset now)
    {
        if (archive.OpenVolume(protocol.Name()) is not null)
            archive.Append(protocol.Name(), HistorySegment.Of(hasStopped ? SegmentKind.Stopped : SegmentKind.Unrecorded, now, []));
        archive.Close(protocol.Name());
        _tooLarge.Remove(protocol);
    }

    private long RoomFor(int instances) => archive.RoomForStates / instances;

    private void Rebase(InstanceWatch watch, int instances, DateTimeOffset now)
    {
        var (stream, routes, room) = (watch.Protocol.Name(), watch.Log.Table.Count, RoomFor(instances));

        // No route takes less than five bytes, so a table that is far too large is not even looked at.
        var baseline = routes * 5L > room / 4 ? null : StateSegment.Write(SegmentKind.Baseline, watch, 0, [watch.Baseline(now)], now);
        var wasTooLarge = _tooLarge.Remove(watch.Protocol);
        archive.Begin(stream, now);
        if (baseline?.Length <= room / 4)
        {
            archive.Append(stream, baseline);
            if (wasTooLarge)
                Tell($"the routes and the graph of {stream} are recorded again", null);
            return;
        }

        archive.Append(stream, HistorySegment.Of(SegmentKind.Unrecorded, now, []));
        _tooLarge[watch.Protocol] = (routes, room);
        if (!wasTooLarge)
        {
            var cause = $"{Words.Count(routes, "route")} and their graph do not fit. Raise `history.max-mebibytes`.";
            Tell($"the routes and the graph of {stream} are no longer recorded, only events", cause);
        }

        void Tell(string message, string? cause) =>
            archive.Add([new(now, EventKind.History, message, cause) { Protocols = [watch.Protocol] }], now);
    }
}
