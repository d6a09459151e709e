namespace Pawl.Web.Tests;

/// <summary>What the page and <c>pawl show route</c> say of the routes in the example labs.</summary>
public sealed class ExplanationTests
{
    [Fact]
    public async Task A_route_has_an_advertiser_a_reason_and_a_cost_that_adds_up()
    {
        await using var normal = new ServedLab();
        await using var nssa = new ServedLab();
        await using var joined = new ServedLab();
        var starting = Task.WhenAll(Launch(normal, "normal-area"), Launch(nssa, "nssa"), Launch(joined, "virtual-link"));
        await using var browser = await Browser.Open();
        await starting;

        await browser.Page.GotoAsync(normal.Page);
        await AnExternalBeyondTheBorder(browser);
        await RoutesAndLsasCanBeLookedUp(browser);
        await ARoutersOwnPrefix(browser, normal);
        await browser.Page.GotoAsync(nssa.Page);
        await ATranslatedExternal(browser, nssa);
        await browser.Page.GotoAsync(joined.Page);
        await AVirtualLink(browser, joined);
    }

    private static Task Launch(ServedLab lab, string example) =>
        lab.Launch([], Path.Combine(PawlExecutable.Repository, "examples", $"{example}.yaml"));

    private static async Task AnExternalBeyondTheBorder(Browser browser)
    {
        await browser.AskPath("inner", "192.0.2.0/24");
        await browser.Reads(
            "#path", "external-2 cost 20", "Advertised by core. Nothing else advertises it", "10 the links to border",
            "10 from border to core, by its summary", "20 the type 2 metric, which alone is the cost");
        await browser.Screenshot("external");
    }

    private static async Task RoutesAndLsasCanBeLookedUp(Browser browser)
    {
        var page = browser.Page;
        await browser.Tab("Routes");
        await browser.Reads("#table", "inner 192.0.2.0/24 external-2 20", "border 10.1.0.0/16 discard");
        await page.FillAsync("#filter", "core INTER-AREA");
        await browser.Counts("tbody tr", 1);
        await page.Locator("#table").GetByText("10.1.0.0/16").ClickAsync();
        await browser.Reads("#path", "inter-area cost 20", "Advertised by border", "10 from border to the prefix, by its summary");
        await browser.Draws(".own", "core");

        await browser.Tab("Database");
        await page.FillAsync("#filter", "inner 192.0.2.0/24");
        await browser.Reads("#table", "inner AS external 192.0.2.0 core", "type 2, metric 20");
        await browser.Counts("tbody tr:not(.note)", 1);
    }

    private static async Task ARoutersOwnPrefix(Browser browser, ServedLab lab)
    {
        await browser.AskPath("core", "192.0.2.7");
        await browser.Reads("#path", "192.0.2.0/24 advertised here", "core advertises it as an external route.");
        await browser.Counts("#path .bad", 0);
        await browser.AskPath("border", "10.1.0.0/16");
        await browser.Reads("#path", "border advertises it into area 0.0.0.0, as a summary with cost 10.", "A range of border");
        await browser.AskPath("core", "10.255.0.1");
        await browser.Reads("#path", "core advertises it in area 0.0.0.0, as a network of its own.");
        await browser.AskPath("core", "203.0.113.1");
        await browser.Reads("#path", "no route", "Nothing that core can reach advertises it");

        Assert.StartsWith(
            "192.0.2.0/24: advertised by this router\nThis router advertises it as an external route.\n",
            await lab.Command("show", "route", "192.0.2.7", "--explain", "--router", "core"));
    }

    private static async Task ATranslatedExternal(Browser browser, ServedLab lab)
    {
        await browser.AskPath("core", "198.51.100.0/24");
        await browser.Reads(
            "#path", "external-1 cost 40", "Advertised by border, with the forwarding address 10.255.0.3 (inner).",
            "10 the links to border", "10 from border to 10.255.0.3, by its summary", "20 the external metric, of type 1");
        await browser.Screenshot("translated");
        await browser.AskPath("border", "0.0.0.0/0");
        await browser.Reads("#path", "advertised here", "border advertises it into area 0.0.0.1, as that area's default route.");

        Assert.Contains(
            "Cost: 10 to 10.255.0.2 + 10 in its summary + 20 as the external metric\n",
            await lab.Command("show", "route", "198.51.100.0/24", "--explain", "--router", "core"));
    }

    private static async Task AVirtualLink(Browser browser, ServedLab lab)
    {
        await browser.AskPath("border", "10.255.0.4");
        await browser.Reads("#path", "inter-area cost 30", "Nothing else", "Over the virtual link to remote, across area 0.0.0.1");
        await browser.Counts("#path .steps", 1);
        await browser.Draws("edge.path", "10", "10", "virtual 20");
        await browser.Screenshot("virtual-link");

        var text = await lab.Command("show", "route", "10.255.0.4", "--explain", "--router", "border");
        Assert.EndsWith(
            "> 10.255.0.3 (20, virtual link across area 0.0.0.1)", Assert.Single(text.Split('\n'), line => line.Contains("Path in area")));
    }
}
