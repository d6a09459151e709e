using Microsoft.Playwright;

namespace Pawl.Web.Tests;

/// <summary>The screenshots are left in artifacts/screenshots.</summary>
[Collection(nameof(SmallLab))]
public sealed class PageTests(SmallLab lab)
{
    [Fact]
    public async Task A_user_follows_a_path_cuts_a_link_and_replays_packets()
    {
        await using var browser = await lab.Open();
        var page = browser.Page;
        await browser.Draws(".router", "berlin", "dublin", "lisbon", "london", "madrid", "milan", "paris", "vienna");
        await browser.Draws(".border", "vienna");
        await SmallLab.IsWhole(browser);
        Assert.DoesNotContain("token", page.Url);

        await page.SelectOptionAsync("#router", "lisbon");
        await browser.Draws(".own", "lisbon");
        await browser.Click("[label = 'berlin']");
        await page.Locator("#selection").GetByText("10.255.0.6/32").ClickAsync();
        await browser.Shows("#path", "cost 30");
        await browser.Draws("node.path", "10.0.20.0/24", "berlin", "madrid", "paris");
        await browser.Screenshot("small-path");

        await browser.Click("edge[labLink = 'madrid-paris']");
        var places = await browser.Places();
        await browser.Shows("#selection", "madrid-paris");
        await page.ClickAsync("#cut");
        await browser.Shows("#path", "cost 35");
        await browser.Draws("node.path", "10.0.20.0/24", "berlin", "madrid", "milan");
        await browser.Draws(".cut", "cut");
        await browser.Draws("edge[labLink = 'madrid-paris']", "cut");
        Assert.Equal(places, await browser.Places());

        await Replays(browser);
        await ShowsTables(browser);

        await page.SelectOptionAsync("#link", "madrid-paris");
        await page.GetByText("Mend").ClickAsync();
        await browser.Shows("#path", "cost 30");

        // A page that was opened without the token changes nothing until it is given it.
        await page.EvaluateAsync("sessionStorage.clear()");
        await page.SelectOptionAsync("#link", "exchange");
        await page.ClickAsync("#cut");
        await browser.Shows("#outcome", "needs the token");
        await page.FillAsync("#token", lab.Served.Token);
        await page.ClickAsync("#cut");
        await browser.Reads("#path", "no route", "berlin advertises it, and cannot be reached.");
        await browser.Shows("#figures", "2 unreachable routers");
        await browser.Draws(".network", "exchange");
        await browser.Screenshot("partition");

        await page.GetByText("Mend").ClickAsync();
        await browser.Shows("#path", "cost 30");
    }

    private static async Task Replays(Browser browser)
    {
        var page = browser.Page;
        await page.SelectOptionAsync("#link", "lisbon-madrid");
        await page.ClickAsync("#replay");
        await browser.Reads("#outcome", "None was accepted.", "madrid refused");
        await browser.Shows("#outcome", "No adjacency changed state.");

        var update = page.Locator("#packet option", new() { HasText = "link-state-update from 10.0.1.1 " }).First;
        await page.SelectOptionAsync("#packet", (await update.GetAttributeAsync("value"))!);
        await page.ClickAsync("#replay");
        await browser.Reads("#outcome", "Sent 1 recorded packet again. None was accepted.");
        await browser.Shows("#outcome", "madrid refused 1 on eth0 replayed");
    }

    private static async Task ShowsTables(Browser browser)
    {
        await browser.Reads("#table", "full");
        await browser.Screenshot("small-cut");
        await browser.TourTabs("small");
        (string, string)[] tabs = [("Drops", "replayed"), ("Keys", "accepted in"), ("Alarms", "No alarm"), ("Cluster", "lisbon eth0")];
        foreach (var (tab, text) in tabs)
        {
            await browser.Tab(tab);
            await browser.Shows("#table", text);
        }

        await browser.Page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Light });
    }
}
