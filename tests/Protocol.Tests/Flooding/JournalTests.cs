using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;
using Pawl.Protocol.V2;

namespace Pawl.Protocol.Tests.Flooding;

public class JournalTests
{
    /// <summary>Stores hold these bytes, so every later release must read them.</summary>
    private static readonly byte[] Pinned = Convert.FromHexString(
        "01" + "00000000000003E8" + "0000000000000009" + "01" + "01"
        + "0000000000000002" + "0000000000000007"
        + "0000000000000008" + "03" + "00000005" + "000702010A0000010A0000018000000192BA001800000000");

    private static readonly Scope Area = new(new(5));
    private static readonly Moment Start = new(default, DateTimeOffset.FromUnixTimeSeconds(1));

    private readonly LinkStateDatabase _database = new((_, _) => { });
    private readonly LinkStateDatabase _successor = new((_, _) => { });

    [Fact]
    public void A_segment_has_the_pinned_bytes()
    {
        var segment = new JournalSegment(Start.Wall, new(9), [new(new(2), new(7))], [new(Area, Empty(1).AgedBy(7), new(8), true)], true);

        Assert.Equal(Convert.ToHexString(Pinned), Convert.ToHexString(segment.ToBytes()));
        Assert.Equal(Pinned, JournalSegment.Read(Pinned)?.ToBytes());
    }

    [Fact]
    public void A_later_format_a_cut_entry_and_a_damaged_lsa_are_refused()
    {
        Assert.Null(JournalSegment.Read([2, .. Pinned.AsSpan(1)]));
        Assert.Null(JournalSegment.Read([.. Pinned.AsSpan(..^4), 1, 0, 0, 0]));
        Assert.Equal([35], Enumerable.Range(0, Pinned.Length).Where(length => JournalSegment.Read(Pinned.AsSpan(0, length)) is not null));
    }

    [Fact]
    public void A_successor_has_each_lsa_older_by_the_time_that_has_passed()
    {
        _database.Install(Area, Empty(1), null, default);
        var first = Write(default);
        _database.Install(Area, Empty(2), null, default);
        var second = Write(first.Through);

        Restore([first, second], seconds: 100);

        Assert.Single(second.Entries);
        Assert.Equal([100, 100], _successor.Entries.Select(entry => (int)entry.Lsa.Age));
    }

    [Theory]
    [InlineData(-9000, 0)]
    [InlineData(9000, 3300)]
    public void A_wrong_wall_clock_makes_no_restored_lsa_younger_and_expires_none(int seconds, int age)
    {
        _database.Install(Area, Empty(1), null, default);

        Restore([Write(default)], seconds);

        Assert.Equal(age, Assert.Single(_successor.Entries).Lsa.Age);
    }

    [Fact]
    public void An_lsa_that_was_flushed_and_removed_between_two_writes_does_not_come_back()
    {
        _database.Install(Area, Empty(1), null, default);
        var first = Write(default);
        _database.Flush(_database.Entries.Single(), default);
        _database.RemoveFlushed(_database.Version);

        Restore([first, Write(first.Through)]);

        Assert.Empty(_successor.Entries);
    }

    [Fact]
    public void A_successor_vouches_for_what_was_stored_and_for_its_own_versions_but_not_for_those_between()
    {
        _database.Install(Area, Empty(1), null, default);

        var journal = Restore([Write(default)]);

        Assert.Equal(
            [true, true, false, false, true, false],
            new long[] { 0, 1, 2, 999, 1000, 1001 }.Select(it => journal.Covers(new(it))));
    }

    private static Lsa Empty(uint router) => Lsa.Create(
        LsaKey.OfRouter(new(0x0A00_0000 + router)), OspfOptions.External, LsaSequence.Initial, RouterLsa.Body(RouterBits.None, []));

    private JournalSegment Write(DatabaseVersion after) =>
        Assert.IsType<JournalSegment>(JournalSegment.Read(new Journal(_database).After(after, Start).ToBytes()));

    private Journal Restore(JournalSegment[] segments, int seconds = 0)
    {
        var journal = new Journal(_successor);
        journal.Restore(
            segments, new(1000), new(default, "r", [], [new(new(5), [])]), Start with { Wall = Start.Wall.AddSeconds(seconds) });
        return journal;
    }
}
