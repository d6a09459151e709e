using System.Text.RegularExpressions;
using static Pawl.Web.Tests.TroubledLab;

namespace Pawl.Web.Tests;

public sealed class TroubleTests(TroubledLab lab) : IClassFixture<TroubledLab>
{
    [Fact]
    public async Task A_lab_that_cannot_converge_gives_its_address_before_it_gives_up()
    {
        Assert.DoesNotContain("did not converge", lab.FirstWords);
        await using var browser = await lab.Open();
        await browser.Shows("#status", "Live");
    }

    [Fact]
    public async Task A_link_with_a_wrong_secret_or_timer_is_drawn_as_broken_with_the_reason()
    {
        await using var browser = await lab.Open();
        await browser.Draws("edge.broken", "bad-digest", "dead-interval differs");
        await browser.Draws(".absent", "stockholm-edge-03");
        await browser.Reads("#figures", "3 routers", "2 broken links");
        await browser.Click("edge[labLink = 'timer']");
        await browser.Reads("#selection", "broken", $"{Frankfurt} on timer: dead-interval is 60 there and 10 here");

        foreach (var tab in new[] { "Neighbors", "Interfaces" })
        {
            await browser.Tab(tab);
            await browser.Counts("#table .pill.bad", 4);
            await browser.Reads("#table", "dropped as bad-digest");
        }

        await browser.Counts("#table tr:has(td:text-matches('^(secret|timer)$')) .pill.good", 0);
    }

    [Fact]
    public async Task Hints_are_readable_beside_names_of_17_characters()
    {
        await using var browser = await lab.Open();
        foreach (var tab in new[] { "Neighbors", "Interfaces" })
        {
            await browser.Tab(tab);
            await browser.Counts("#table .pill.bad", 4);
            await browser.Reads("#table", "dropped as bad-digest");
            var hint = (await browser.Page.Locator("#table .note p", new() { HasText = "bad-digest" }).First.BoundingBoxAsync())!;
            Assert.True(hint is { Width: > 700, Height: < 60 }, $"A hint is {hint.Width} by {hint.Height} px.");
        }

        await browser.Shows("#table", Markup);
        await browser.TourTabs("trouble");
    }

    [Fact]
    public async Task Of_parallel_links_the_one_in_use_is_marked_and_each_cost_has_a_direction()
    {
        await using var browser = await lab.Open();
        await browser.AskPath(Frankfurt, "10.255.0.1");
        await browser.DrawsLinks("edge.path.backward", "lower");
        await browser.DrawsLinks("edge.path", "lower");
        await browser.AskPath(Amsterdam, "10.255.0.2");
        await browser.DrawsLinks("edge.path.forward", "upper");
        await browser.DrawsLinks("edge.path", "upper");
        await browser.DrawsLinks("edge[source = 'router 10.255.0.1'][sourceLabel = '5'][targetLabel = '50']", "upper");
        await browser.Click("edge[labLink = 'upper']");
        await browser.Reads("#selection", $"{Amsterdam} → {Frankfurt}: cost 5,", $"{Frankfurt} → {Amsterdam}: cost 50,", Markup);
        await browser.Reads("#path", $"Rule 1 of kernel.filter (\"{Markup}\") refuses");
        await browser.Counts("main img", 0);

        // What-if knows a link only by its routers, and must not seem to have cut just the one.
        await browser.Press("#selection", "What if");
        await browser.Shows("#banner", $"What if all 2 links between {Amsterdam} and {Frankfurt} failed?");
        await browser.DrawsLinks(".supposed", "lower", "upper");
    }

    [Fact]
    public async Task An_expired_last_key_is_a_warning()
    {
        await using var browser = await lab.Open();
        await browser.Tab("Keys");
        await browser.Counts("#table .pill.warn:text('expired')", 2);
        await browser.Shows("#table", "Add a key that follows it.");
    }

    [Fact]
    public async Task A_replay_says_how_many_packets_were_accepted_and_counts_no_live_ones()
    {
        await using var browser = await lab.Open();
        await browser.DrawsLinks("edge[?links][labLink = 'open'], edge[?links][labLink = 'weak']", "open", "weak");
        await browser.DrawsLinks("edge.broken", "secret", "timer");

        // Each end of this link drops a live Hello every second, and none of those may be counted.
        var (sent, accepted, refused) = await Replay(browser, "secret");
        Assert.Equal((0, sent), (accepted, refused));
        await browser.Counts("#outcome .good", 1);

        // Under `cryptographic` each neighbor's last packet passes again, and under `none` so does every Hello.
        (sent, accepted, refused) = await Replay(browser, "weak");
        Assert.InRange(accepted, 2, sent - 1);
        Assert.Equal(sent, accepted + refused);
        await browser.Counts("#outcome .good", 0);
        (sent, accepted, _) = await Replay(browser, "open");
        Assert.Equal(sent, accepted);
        await browser.Counts("#outcome .good", 0);
        await browser.Screenshot("replay");
    }

    [Fact]
    public async Task Selected_text_stops_no_table_from_updating()
    {
        await using var browser = await lab.Open();
        var page = browser.Page;
        await browser.Tab("Interfaces");
        await page.FillAsync("#filter", "10.0.1.");
        await browser.Counts("#table .pill.good", 2);
        await page.SelectOptionAsync("#link", "upper");
        await page.Locator("#table").GetByText("10.0.1.1/24").SelectTextAsync();
        await page.DispatchEventAsync("#cut", "click");
        await browser.Counts("#table .pill.bad:text('down')", 2);
        await browser.Shows("#outcome", "Link upper is cut.");
        await browser.Tab("Neighbors");
        await browser.Counts("#table .pill.good", 0);
        await page.DispatchEventAsync("#cut", "click");
        await browser.Counts("#table .pill.good", 2);
        await browser.Shows("#table", "ago: upper lost its carrier");
    }

    [Fact]
    public async Task A_freeze_shows_within_3_s_and_a_restart_and_a_reload_keep_the_view_but_no_stale_message()
    {
        await using var browser = await lab.Open("link=upper");
        await browser.Page.ClickAsync("#cut");
        await browser.Shows("#outcome", "Link upper is cut.");
        await AFreezeShows(browser, lab.Served);
        await TheViewOutlastsARestart(browser);
    }

    private static async Task<(int Sent, int Accepted, int Refused)> Replay(Browser browser, string link)
    {
        await browser.Page.SelectOptionAsync("#link", link);
        var text = await Wait.Until(
            async () =>
            {
                await browser.Page.ClickAsync("#replay");
                await browser.Page.WaitForSelectorAsync("#replay:enabled");
                return await browser.Page.InnerTextAsync("#outcome");
            },
            said => !said.Contains("slow to count") && Sum(said, "accepted") + Sum(said, "refused") >= Sum(said, "Sent"));
        var accepted = Sum(text, "accepted");
        Assert.Contains(accepted > 0 ? $"{accepted} accepted." : "None was accepted.", text);
        return (Sum(text, "Sent"), accepted, Sum(text, "refused"));

        static int Sum(string text, string verb) =>
            Regex.Matches(text, $@"{verb} (\d+)").Sum(match => int.Parse(match.Groups[1].ValueSpan, provider: null));
    }

    /// <summary>The time by which a busy machine delays the page's timers is not the page's.</summary>
    private static async Task AFreezeShows(Browser browser, ServedLab lab)
    {
        await browser.Shows("#status", "Live");
        lab.Process.Send(Signal.Stop);
        var milliseconds = await browser.Page.EvaluateAsync<int>(
            """
            async () => {
              let waited = 0;
              for (; document.getElementById('status').textContent !== 'Not answering' && waited < 30000; waited += 100)
                await new Promise(resolve => setTimeout(resolve, 100));
              return waited;
            }
            """);
        await browser.Screenshot("frozen");
        lab.Process.Send(Signal.Continue);
        Assert.InRange(milliseconds, 0, 3000);
        await browser.Shows("#status", "Live");
    }

    private async Task TheViewOutlastsARestart(Browser browser)
    {
        var page = browser.Page;
        await browser.AskPath(Frankfurt, "10.255.0.1");
        await browser.Tab("Routes");
        await page.FillAsync("#filter", "10.255.0.");
        await browser.Enter("#find", "amsterdam");
        await lab.Restart();
        await browser.Lacks("#outcome", "is cut");
        await browser.DrawsLinks("edge.uneven", "lower", "upper");
        await browser.Draws(".router", Amsterdam, Frankfurt, "marseille-edge-04");
        Assert.Equal("Cut", await page.InnerTextAsync("#cut"));

        var places = await browser.Places();
        await page.ReloadAsync();
        await browser.Draws(".own", Frankfurt);
        await browser.Draws(":selected", Amsterdam);
        await browser.Reads("#path", "10.255.0.1/32 intra-area cost 7");
        await browser.Reads("#table", $"{Amsterdam} 10.255.0.2/32");
        Assert.Equal((Amsterdam, "10.255.0."), (await page.InputValueAsync("#scope"), await page.InputValueAsync("#filter")));
        Assert.Equal(places, await browser.Places());
    }
}
