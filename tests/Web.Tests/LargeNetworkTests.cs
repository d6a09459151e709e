using System.Text.Json;

namespace Pawl.Web.Tests;

/// <summary>The page is the real one. What the API says is made up: 500 routers would take both cores for minutes.</summary>
[Collection(nameof(SmallLab))]
public sealed class LargeNetworkTests(SmallLab lab)
{
    /// <summary>It ends in what would confuse a careless reader of streamed JSON.</summary>
    private const string Markup = """<img src=x onerror=alert(1)>\"}]""";

    [Fact]
    public async Task Five_hundred_routers_stay_usable_and_their_names_stay_text()
    {
        var network = new LargeNetwork(Markup);
        await using var browser = await Browser.Open(lab.Served, "scope=*", blank => blank.RouteAsync(
            "**/api/v1/**",
            route => network.Answer(new Uri(route.Request.Url).Segments[^1]) is { } body
                ? route.FulfillAsync(new() { Body = JsonSerializer.Serialize(body, Json.Options) })
                : route.FulfillAsync(new() { Status = 404 })));
        var page = browser.Page;
        await browser.Shows("#figures", "500 routers");
        await browser.Shows("#table", "The first 200 of");
        Assert.Equal(500, (await browser.Drawn(".router")).Length);
        Assert.False(await page.IsVisibleAsync("#lab"));
        await browser.Screenshot("five-hundred");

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
        await browser.Counts("main img", 0);

        await browser.Press("#modes", "History");
        await browser.Reads("#events", $"Event {Markup}", $"Cause: {Markup}", $"Setting {Markup}");
        await browser.ChooseEvent("Event");
        await browser.Shows("#banner", Markup);
        await browser.Counts("main img", 0);

        await browser.Press("#modes", "What if");
        await browser.Press("#changes", "onerror");
        await browser.Shows("#banner", $"What if {Markup} failed?");
        await browser.Reads("#forecast", $"Note {Markup}", "101 routes on 1 router would be lost.");
        await browser.Reads("#changes", $"via {Markup}", "leaves out 1 change", "pawl what-if --down 10.255.0.7");
        await browser.Counts("main img", 0);
    }
}
