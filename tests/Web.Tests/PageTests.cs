using System.Globalization;
using System.Text.Json;
using Microsoft.Playwright;

namespace Pawl.Web.Tests;

/// <summary>The screenshots are left in artifacts/screenshots.</summary>
public sealed class PageTests
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    [Fact]
    public async Task A_user_follows_a_path_cuts_a_link_and_replays_packets()
    {
        await using var lab = new ServedLab();
        var starting = lab.Start([], lab.Write("lab.yaml", Network()));
        await using var browser = await Browser.Open();
        var page = browser.Page;
        await starting;
        await page.GotoAsync(lab.Page);
        await browser.Draws(".router", "berlin", "dublin", "lisbon", "london", "madrid", "milan", "paris", "vienna");
        await browser.Draws(".border", "vienna");
        Assert.DoesNotContain("token", page.Url);

        await page.SelectOptionAsync("#router", "lisbon");
        await browser.Draws(".own", "lisbon");
        await browser.Click("[label = 'berlin']");
        await page.Locator("#selection").GetByText("10.255.0.6/32").ClickAsync();
        await browser.Shows("#path", "cost 30");
        await browser.Draws("node.path", "10.0.20.0/24", "berlin", "madrid", "paris");
        await browser.Screenshot("path");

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
        await page.FillAsync("#token", lab.Page.Split('=')[1]);
        await page.ClickAsync("#cut");
        await browser.Reads("#path", "no route", "berlin advertises it, and cannot be reached.");
        await browser.Shows("#figures", "2 unreachable routers");
        await browser.Draws(".network", "exchange");
        await browser.Screenshot("partition");

        await lab.Process.Stop(Signal.Terminate);
        await browser.Shows("#status", "Not answering");
    }

    [Fact]
    public async Task The_graph_turns_to_the_protocol_that_routes_a_destination()
    {
        await using var lab = new ServedLab();
        var starting = lab.Start([]);
        await using var browser = await Browser.Open();
        var page = browser.Page;
        await starting;
        await page.GotoAsync(lab.Page);
        await page.SelectOptionAsync("#router", "west");
        await browser.Draws(".network", "10.0.3.0/24");
        await browser.Shows("#table", "ospfv3");

        await page.FillAsync("#prefix", "2001:db8::4");
        await page.PressAsync("#prefix", "Enter");
        await browser.Shows("#path", "fe80::1:2");
        await browser.Draws("node.path", "2001:db8:3::/64", "east", "north", "south");
        Assert.Equal("ospfv3", await page.InputValueAsync("#protocol"));
        await browser.Screenshot("dual-stack");

        await page.SelectOptionAsync("#link", "west-north");
        await page.ClickAsync("#cut");
        await browser.Draws("edge[labLink = 'west-north']", "cut");
        await browser.Draws("node.path", "2001:db8:3::/64", "east", "south");
        await page.SelectOptionAsync("#protocol", "ospfv2");
        await browser.Draws(".network", "10.0.3.0/24");
    }

    /// <summary>The page is the real one. What the API says is made up: 500 routers would take both cores for minutes.</summary>
    [Fact]
    public async Task Five_hundred_routers_stay_usable_and_their_names_stay_text()
    {
        await using var lab = new ServedLab();
        var starting = lab.Launch([]);
        await using var browser = await Browser.Open();
        var page = browser.Page;
        var network = new LargeNetwork(Markup);
        await page.RouteAsync("**/api/v1/**", route => network.Answer(new Uri(route.Request.Url).Segments[^1]) is { } body
            ? route.FulfillAsync(new() { Body = JsonSerializer.Serialize(body, Json.Options) })
            : route.FulfillAsync(new() { Status = 404 }));
        await starting;
        await page.GotoAsync($"{lab.Origin}/#scope=*");
        await browser.Shows("#figures", "500 routers");
        await browser.Shows("#table", "The first 200 of");
        Assert.Equal(500, (await browser.Drawn(".router")).Length);
        Assert.False(await page.IsVisibleAsync("#lab"));
        await browser.Screenshot("large");

        var (places, edges) = (await browser.Places(), (await browser.Drawn("edge")).Length);
        await page.EvaluateAsync(
            "window.stalls = []; new PerformanceObserver(list => stalls.push(...list.getEntries())).observe({ type: 'longtask' })");
        network.CutOneLink();
        await Wait.Until(() => browser.Drawn("edge"), drawn => drawn.Length == edges - 1);
        Assert.Equal(places, await browser.Places());
        var stall = await page.EvaluateAsync<double>("Math.max(0, ...stalls.map(task => task.duration))");
        TestContext.Current.TestOutputHelper?.WriteLine($"The longest stall of a refresh was {stall} ms.");

        await page.FillAsync("#filter", "router-499");
        await Wait.Until(() => page.Locator("tbody tr").CountAsync(), rows => rows is > 0 and < 20);
        await page.FillAsync("#filter", "");
        await page.FillAsync("#find", "onerror");
        await page.PressAsync("#find", "Enter");
        await browser.Shows("#selection", Markup);
        await browser.Shows("#table", Markup);
        await browser.Shows("#table", $"Hint {Markup}");
        await browser.Tab("Alarms");
        await browser.Shows("#table", $"Alarm {Markup}");
        await browser.Tab("Database");
        await browser.Shows("#table", $"name {Markup}");
        await browser.Enter("#find", "192.0.2.1");
        await browser.Shows("#selection", $"Hint {Markup}");
        Assert.Equal(0, await page.Locator("main img").CountAsync());
        await browser.Screenshot("large-found");
    }

    [Fact]
    public async Task The_script_fits_the_types_of_the_api_and_the_vendored_files_are_their_packages()
    {
        Prerequisites.Program("npm");
        await using var check = new Child(Path.Combine(PawlExecutable.Repository, "tests", "page", "check"));
        (await check.Exit(TimeSpan.FromMinutes(5))).Expect(0);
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
        await browser.Shows("#table", "full");
        await browser.Screenshot("cut");
        await browser.TourTabs("small");
        (string, string)[] tabs = [("Drops", "replayed"), ("Keys", "accepted in"), ("Alarms", "No alarm"), ("Cluster", "lisbon eth0")];
        foreach (var (tab, text) in tabs)
        {
            await browser.Tab(tab);
            await browser.Shows("#table", text);
        }

        await browser.Page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Light });
    }

    private static string Network()
    {
        static string In(int days) => DateTime.UtcNow.AddDays(days).ToString("yyyy-MM-dd'T'00:00:00'Z'", CultureInfo.InvariantCulture);
        return $$$"""
            key-chains:
              backbone:
                - {id: 1, algorithm: hmac-sha-256, secret: only-for-this-lab-1, send-until: {{{In(40)}}}, accept-until: {{{In(50)}}} }
                - {id: 2, algorithm: hmac-sha-256, secret: only-for-this-lab-2, accept-from: {{{In(20)}}}, send-from: {{{In(30)}}} }
            authentication: {mode: extended, key-chain: backbone}
            routers:
              lisbon:
                router-id: 10.255.0.1
                areas: &areas
                  0:
                    interfaces:
                      lo: {passive: true}
                      eth*: {type: point-to-point, hello-interval: 1, dead-interval: 10, retransmit-interval: 1}
                      far*: {type: point-to-point, cost: 15, hello-interval: 1, dead-interval: 10, retransmit-interval: 1}
                      lan*: {hello-interval: 1, dead-interval: 4, retransmit-interval: 1}
              madrid: {router-id: 10.255.0.2, areas: *areas}
              paris: {router-id: 10.255.0.3, areas: *areas}
              london: {router-id: 10.255.0.4, areas: *areas}
              dublin: {router-id: 10.255.0.5, areas: *areas}
              berlin: {router-id: 10.255.0.6, areas: *areas}
              milan: {router-id: 10.255.0.7, areas: *areas}
              vienna: {router-id: 10.255.0.8, areas: *areas, static-routes: [{prefix: 192.0.2.0/24, blackhole: true}]}
            links:
              lisbon-madrid: {lisbon/eth0: 10.0.1.1/24, madrid/eth0: 10.0.1.2/24}
              lisbon-dublin: {lisbon/far0: 10.0.2.1/24, dublin/far0: 10.0.2.5/24}
              dublin-london: {dublin/eth0: 10.0.3.5/24, london/eth0: 10.0.3.4/24}
              london-paris: {london/eth1: 10.0.4.4/24, paris/eth0: 10.0.4.3/24}
              madrid-paris: {madrid/eth1: 10.0.5.2/24, paris/eth1: 10.0.5.3/24}
              madrid-milan: {madrid/far0: 10.0.6.2/24, milan/far0: 10.0.6.7/24}
              berlin-vienna: {berlin/eth0: 10.0.7.6/24, vienna/eth0: 10.0.7.8/24}
              exchange: {paris/lan0: 10.0.20.3/24, berlin/lan0: 10.0.20.6/24, milan/lan0: 10.0.20.7/24, vienna/lan0: 10.0.20.8/24}
            """;
    }
}
