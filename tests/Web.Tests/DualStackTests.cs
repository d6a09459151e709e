namespace Pawl.Web.Tests;

public sealed class DualStackTests
{
    [Fact]
    public async Task The_graph_turns_to_the_protocol_that_routes_a_destination()
    {
        await using var lab = new ServedLab();
        await lab.Start([]);
        await using var browser = await Browser.Open(lab);
        var page = browser.Page;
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

        await browser.Press("#modes", "History");
        await browser.ChooseEvent("the link between west and north on eth0 went down");
        await browser.DrawsLinks(".gone", "west-north");
        await browser.Press("#banner", "Show before");
        await browser.Draws("node.path", "2001:db8:3::/64", "east", "north", "south");

        await browser.Press("#modes", "What if");
        await browser.Reads("#changes", "the link between west and south north, south, east 2001:db8::2/128");
        await browser.Shows("#forecast", "From the database of west in ospfv3");
        await page.SelectOptionAsync("#protocol", "ospfv2");
        await browser.Draws(".network", "10.0.3.0/24");
        await browser.Reads("#changes", "the link between west and south north, south, east 10.0.3.0/24");

        await lab.Process.Stop(Signal.Terminate);
        await browser.Shows("#status", "Not answering");
    }
}
