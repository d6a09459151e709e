using Pawl.Protocol.History;
using Pawl.Protocol.Routing;
using Pawl.Silo.Storage;
using Pawl.Silo.Tests.Releases;

namespace Pawl.Silo.Tests.Storage;

public sealed class DiskHistoryTests : IDisposable
{
    private readonly DirectoryInfo _state = Directory.CreateTempSubdirectory("pawl-history");

    public void Dispose() => _state.Delete(recursive: true);

    [Fact]
    public async Task A_file_that_is_cut_short_or_garbled_gives_the_segments_before_that_and_an_empty_one()
    {
        var store = new DiskHistory(_state.FullName);
        byte[][] segments = [[1, 2, 3], [.. Enumerable.Range(0, 100).Select(number => (byte)number)], [4]];
        foreach (var (index, segment) in segments.Index())
            Assert.True(await store.Append("r", "events.1.1", index, segment));
        Assert.False(await store.Append("r", "events.1.1", 5, [0]));
        var path = Path.Combine(_state.FullName, "history", "events.1.1");
        var bytes = File.ReadAllBytes(path);
        Assert.Equal(segments, await store.Read("r", "events.1.1"));

        File.WriteAllBytes(path, bytes[..^1]);
        Assert.Equal([.. segments[..2], []], await store.Read("r", "events.1.1"));
        bytes[50] ^= 1;
        File.WriteAllBytes(path, [.. bytes, .. new byte[64]]);
        Assert.Equal([segments[0], []], await store.Read("r", "events.1.1"));
    }

    [Fact]
    public async Task A_folder_that_was_removed_is_noticed_and_made_again()
    {
        var store = new DiskHistory(_state.FullName);
        await store.Append("r", "events.1.1", 0, [1]);
        Directory.Delete(Path.Combine(_state.FullName, "history"), recursive: true);

        Assert.False(await store.Append("r", "events.1.1", 1, [2]));
        await store.Remove("r", "events.0.1");
        Assert.True(await store.Append("r", "events.1.1", 0, [1]));
        Assert.Equal(["events.1.1"], await store.List("r"));
    }

    /// <summary>
    /// The golden files are what <c>pawl run</c> wrote in format 1, beside BIRD, through a cut and a mend. Never change them.
    /// </summary>
    [Fact]
    public async Task A_history_of_the_first_format_is_read()
    {
        var store = new DiskHistory(Path.Combine(GoldenFile.Folder, "..", "Storage", "Golden"));
        var archive = new Archive(writer: 0);
        foreach (var name in await store.List("r"))
            archive.Adopt(Volume.Read(name, await store.Read("r", name))!);
        var past = archive.Snapshot(archive.Volumes[^1].End);

        var cut = Assert.Single(past.Events(new(Kind: EventKind.Link)).Events, happened => happened.WentDown is not null);
        Assert.Equal("eth1 lost its carrier, or was set down", cut.Cause);
        Assert.Equal(cut.Cause, archive.Losses.First(loss => loss.Protocol == RoutingProtocol.Ospfv3).Cause);
        foreach (var prefix in (Prefix[])[Prefix.Parse("172.16.0.1/32"), Prefix.Parse("fd00:ac:10::1/128")])
        {
            var (before, after) = (past.Route(prefix, cut.Time.AddMilliseconds(-1)), past.Route(prefix, cut.Settled!.Value));
            Assert.Equal("eth1", Assert.Single(before.Explanation!.Route!.NextHops).Interface.Link);
            Assert.Equal(cut, after.Event);
            Assert.Equal((RouteType.External2, 100u, 50u),
                after.Explanation!.Route is { } it ? (it.Type, it.Cost, it.InternalCost) : default);
            Assert.Equal([new(RouterId.Parse("10.255.0.2"), null, 50)], after.Explanation.Candidates[0].Paths[0].Steps);
        }

        // Each event is written again as it was read, so no member has lost its name.
        Assert.All(archive.Volumes.Where(volume => volume.Stream == Volume.Events).SelectMany(volume => volume.Segments), segment =>
            Assert.Equal(segment, Archive.SegmentOf(Archive.EventsIn(segment), HistorySegment.TimeOf(segment))));
    }
}
