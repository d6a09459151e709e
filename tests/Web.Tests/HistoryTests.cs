namespace Pawl.Web.Tests;

[Collection(nameof(SmallLab))]
public sealed class HistoryTests(SmallLab lab)
{
    /// <summary>No other test cuts it, so its events are this one's.</summary>
    private const string Link = "the link between london and dublin";

    [Fact]
    public async Task An_event_takes_the_graph_and_the_route_back_in_time_and_one_click_returns()
    {
        await using var browser = await lab.Open("router=lisbon&prefix=10.255.0.4");
        var page = browser.Page;
        await SmallLab.IsWhole(browser);
        await browser.Press("#modes", "History");
        await browser.Shows("#banner", "This is the live network.");
        await lab.Served.Cut("dublin-london");
        await browser.Reads("#events", $"{Link} went down", "stopped advertising it");
        await lab.Served.Cut("dublin-london", isCut: false);
        await browser.Shows("#events", $"{Link} came up");
        await browser.Shows("#path", "cost 25");

        await browser.ChooseEvent($"{Link} went down");
        await browser.Reads("#banner", "The past:", $"Just after: {Link} went down");
        await browser.Shows("#status", "Showing the past");
        await browser.Reads("#path", "Then: 10.255.0.4/32 intra-area cost 30", $"The last event that had changed it: {Link} went down");
        await browser.DrawsLinks(".gone", "dublin-london");
        await browser.Draws("node.path", "london", "madrid", "paris");
        await browser.Counts("#lab:visible, #tables:visible, .suppose:visible", 0);
        await browser.Screenshot("small-history");

        await page.ReloadAsync();
        await browser.DrawsLinks(".gone", "dublin-london");
        await browser.Press("#banner", "Show before");
        await browser.Reads("#path", "Then: 10.255.0.4/32 intra-area cost 25");
        await browser.Draws("node.path", "dublin", "london");
        await browser.Draws(".gone");

        // Of all events only these two are left in a row.
        await page.CheckAsync("#of-path");
        await browser.Lacks("#events", "router lisbon started");
        await browser.Shows("#banner", "Just before");
        await page.ClickAsync("#later");
        await browser.Shows("#banner", $"Just after: {Link} came up");
        await browser.DrawsLinks(".came", "dublin-london");

        await browser.Press("#banner", "Back to live");
        await browser.Shows("#status", "Live");
        await browser.Lacks("#path", "Then:");
        await browser.Draws(".came, .gone");
        await browser.Counts("#lab:visible, #tables:visible", 2);
        Assert.DoesNotContain("at=", page.Url);
    }

    [Fact]
    public async Task What_is_cut_today_is_not_cut_in_the_past()
    {
        await using var browser = await lab.Open("router=berlin&mode=history");
        await SmallLab.IsWhole(browser);
        await lab.Served.Cut("berlin-vienna");
        await browser.ChooseEvent("the link between berlin and vienna on eth0 went down");
        await browser.Shows("#events .chosen", "Cause: eth0 lost its carrier");
        await browser.Press("#banner", "Show before");
        await browser.Draws("edge[labLink = 'berlin-vienna']", "10");

        await browser.Press("#modes", "Now");
        await browser.Draws("edge[labLink = 'berlin-vienna']", "cut");
        await lab.Served.Cut("berlin-vienna", isCut: false);
    }

    [Fact]
    public async Task The_timeline_reaches_back_to_the_start_and_says_what_the_history_lacks()
    {
        await using var browser = await lab.Open("router=lisbon&mode=history");
        await browser.Page.Locator(".axis button").First.ClickAsync();
        await browser.Shows("#banner", "The past:");
        await browser.ChooseEvent("router lisbon started");
        await browser.Counts(".axis .chosen[title*='router lisbon started']", 1);
        await browser.Counts("#earlier:disabled", 1);

        await browser.Page.GotoAsync($"{lab.Served.Origin}/#router=lisbon&mode=history&at=2020-01-01T00:00:00Z");
        await browser.Reads("#empty", "There is no graph of this moment. The history of routes begins at");
        await browser.Draws("node");

        await browser.Enter("#until", "teatime");
        await browser.Shows("#events", "'teatime' is no time.");
        await browser.Enter("#until", "2d");
        await browser.Shows("#events", "No event matches.");
        await browser.Press("#banner", "Back to live");
        await SmallLab.IsWhole(browser);
    }
}
