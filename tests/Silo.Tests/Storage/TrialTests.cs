using System.Text;
using Pawl.Grains.Catalog;
using Pawl.Grains.Formats;
using Pawl.Grains.Storage;
using Pawl.Protocol.Configuration;

namespace Pawl.Silo.Tests.Storage;

public sealed class TrialTests
{
    private static readonly Trial Terms = new("r.yaml", DateTimeOffset.UnixEpoch.AddDays(1), Seconds: 60);

    [Theory]
    [InlineData(20, 40)]
    [InlineData(61, 0)]
    [InlineData(-2, 60)]
    [InlineData(-3600, 0)]
    public void A_successor_gives_what_is_left_and_nothing_if_its_clock_was_set_back(int elapsed, int left) =>
        Assert.Equal(TimeSpan.FromSeconds(left), Terms.Left(Terms.Since.AddSeconds(elapsed)));

    [Fact]
    public void A_stored_trial_opens_only_for_a_text_that_the_file_may_hold()
    {
        var trial = new LocalTrial(
            Terms, new("r.yaml", "secret: old"), new("r.yaml", "secret: new"), [LocalTrial.DigestOf("secret: new")],
            [LocalTrial.DigestOf("secret: old")]);

        var stored = LocalTrialRecord.Sealed.Of(trial);

        Assert.Equal(trial.Former, stored.Open("secret: new")?.Former);
        Assert.Equal(trial.Tried, stored.Open("secret: old")?.Tried);
        Assert.Null(stored.Open("secret: edited"));
        Assert.DoesNotContain(stored.Boxes, box => Encoding.Latin1.GetString(box).Contains("secret"));
    }

    [Fact]
    public void No_router_may_take_a_link_that_undoing_anothers_change_needs()
    {
        var onTrial =
            new CatalogEntry("a", 1, [EdgeName.Default], []) { Former = [new(1, [EdgeName.Default], [InterfaceName.Parse("eth0")])] };
        var other = new CatalogEntry("b", 2, [EdgeName.Default], [InterfaceName.Parse("eth0")]);

        Assert.Contains("until the pending change of router a is confirmed", other.ConflictWith(onTrial));
        Assert.Null(other.ConflictWith(onTrial with { Former = null }));
    }
}
