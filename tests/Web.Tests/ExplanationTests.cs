namespace Pawl.Web.Tests;

/// <summary>What the page and <c>pawl show route</c> say of the routes in the example labs.</summary>
public sealed class ExplanationTests(ExampleLabs labs) : IClassFixture<ExampleLabs>
{
    [Fact]
    public async Task An_external_beyond_the_border_has_an_advertiser_a_reason_and_its_costs()
    {
        await using var browser = await Browser.Open(labs.Normal);
        await browser.AskPath("inner", "192.0.2.0/24");
        await browser.Reads(
            "#path", "external-2 cost 20", "Advertised by core. Nothing else advertises it", "10 the links to border",
            "10 from border to core, by its summary", "20 the type 2 metric, which alone is the cost");
        await browser.Screenshot("external");
    }

    [Fact]
    public async Task Routes_and_lsas_can_be_looked_up()
    {
        await using var browser = await Browser.Open(labs.Normal);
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

    [Fact]
    public async Task A_router_says_that_it_advertises_a_prefix_itself()
    {
        await using var browser = await Browser.Open(labs.Normal);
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
            await labs.Normal.Command("show", "route", "192.0.2.7", "--explain", "--router", "core"));
    }

    [Fact]
    public async Task The_cost_of_a_translated_external_adds_up()
    {
        await using var browser = await Browser.Open(labs.Nssa);
        await browser.AskPath("core", "198.51.100.0/24");
        await browser.Reads(
            "#path", "external-1 cost 40", "Advertised by border, with the forwarding address 10.255.0.3 (inner).",
            "10 the links to border", "10 from border to 10.255.0.3, by its summary", "20 the external metric, of type 1");
        await browser.Screenshot("translated");
        await browser.AskPath("border", "0.0.0.0/0");
        await browser.Reads("#path", "advertised here", "border advertises it into area 0.0.0.1, as that area's default route.");

        Assert.Contains(
            "Cost: 10 to 10.255.0.2 + 10 in its summary + 20 as the external metric\n",
            await labs.Nssa.Command("show", "route", "198.51.100.0/24", "--explain", "--router", "core"));
    }

    [Fact]
    public async Task A_route_over_a_virtual_link_has_one_path_with_that_link_marked()
    {
        await using var browser = await Browser.Open(labs.Joined);
        await browser.AskPath("border", "10.255.0.4");
        await browser.Reads("#path", "inter-area cost 30", "Nothing else", "Over the virtual link to remote, across area 0.0.0.1");
        await browser.Counts("#path .steps", 1);
        await browser.Draws("edge.path", "10", "10", "virtual 20");
        await browser.Screenshot("virtual-link");

        var text = await labs.Joined.Command("show", "route", "10.255.0.4", "--explain", "--router", "border");
        Assert.EndsWith(
            "> 10.255.0.3 (20, virtual link across area 0.0.0.1)", Assert.Single(text.Split('\n'), line => line.Contains("Path in area")));
    }

    [Fact]
    public async Task What_if_says_where_its_knowledge_ends_and_what_cannot_be_supposed()
    {
        await using var browser = await Browser.Open(labs.Joined, "router=border&mode=what-if");
        await browser.Reads("#forecast", "Other areas lie behind remote.", "Other routers' static routes");
        await browser.Click("edge.virtual");
        await browser.Shows("#forecast", "A virtual link fails with the links below it");
    }
}
