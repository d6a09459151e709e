using System.Text.RegularExpressions;

namespace Pawl.Web.Tests;

/// <summary>The page of a lab in which much is wrong, and whose routers have names of 17 characters.</summary>
public sealed class TroubleTests
{
    private const string Amsterdam = "amsterdam-core-01";
    private const string Frankfurt = "frankfurt-core-02";
    private const string Markup = "<img src=x onerror=alert(1)>";

    /// <summary>With its dead interval of 60 s, the lab waits for over two minutes before it gives up on converging.</summary>
    private const string Network = $$$"""
        key-chains:
          good: [{id: 1, algorithm: hmac-sha-256, secret: only-for-this-lab-1}]
          typo: [{id: 1, algorithm: hmac-sha-256, secret: only-for-this-lab-2}]
          old: [{id: 9, algorithm: hmac-sha-256, secret: only-for-this-lab-3, send-until: 2020-01-01T00:00:00Z}]
        authentication: {mode: extended, key-chain: good}
        routers:
          {{{Amsterdam}}}:
            router-id: 10.255.0.1
            defaults: &usual {type: point-to-point, hello-interval: 1, dead-interval: 10, retransmit-interval: 1}
            kernel: {filter: [{deny: 10.255.0.2/32, description: "{{{Markup}}}"}]}
            areas:
              0:
                interfaces:
                  lo: {passive: true}
                  upper: {cost: 5, description: "{{{Markup}}}"}
                  lower: {cost: 20}
                  secret: {}
                  open: &open {authentication: {mode: none}}
                  weak: &weak {authentication: {mode: cryptographic, key-chain: old}}
          {{{Frankfurt}}}:
            router-id: 10.255.0.2
            defaults: *usual
            areas: {0: {interfaces: {lo: {passive: true}, upper: {cost: 50}, lower: {cost: 7}, timer: {} } } }
          stockholm-edge-03:
            router-id: 10.255.0.3
            defaults: *usual
            areas: {0: {interfaces: {secret: {authentication: {mode: extended, key-chain: typo} } } } }
          marseille-edge-04:
            router-id: 10.255.0.4
            defaults: *usual
            areas: {0: {interfaces: {timer: {dead-interval: 60}, open: *open, weak: *weak} } }
        links:
          upper: { {{{Amsterdam}}}/upper: 10.0.1.1/24, {{{Frankfurt}}}/upper: 10.0.1.2/24}
          lower: { {{{Amsterdam}}}/lower: 10.0.2.1/24, {{{Frankfurt}}}/lower: 10.0.2.2/24}
          secret: { {{{Amsterdam}}}/secret: 10.0.3.1/24, stockholm-edge-03/secret: 10.0.3.3/24}
          timer: { {{{Frankfurt}}}/timer: 10.0.4.2/24, marseille-edge-04/timer: 10.0.4.4/24}
          open: { {{{Amsterdam}}}/open: 10.0.5.1/24, marseille-edge-04/open: 10.0.5.4/24}
          weak: { {{{Amsterdam}}}/weak: 10.0.6.1/24, marseille-edge-04/weak: 10.0.6.4/24}
        """;

    [Fact]
    public async Task The_page_says_what_is_wrong_and_when_it_is_out_of_date()
    {
        await using var lab = new ServedLab();
        var file = lab.Write("lab.yaml", Network);
        var starting = lab.Launch([], file);
        await using var browser = await Browser.Open();
        await starting;

        // The lab can never converge, and has not yet given up.
        Assert.DoesNotContain("did not converge", lab.Process.Log);
        await browser.Page.GotoAsync(lab.Page);
        await BrokenLinksHaveReasons(browser);
        await ParallelLinksHaveDirections(browser);
        await AnExpiredKeyIsAWarning(browser);
        await browser.TourTabs("trouble");
        await ReplaysAreCounted(browser);
        await ASelectionStopsNothing(browser);
        await AFreezeShows(browser, lab);
        await TheViewOutlastsARestart(browser, lab, file);
    }

    private static async Task BrokenLinksHaveReasons(Browser browser)
    {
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
            var hint = (await browser.Page.Locator("#table .note p", new() { HasText = "bad-digest" }).First.BoundingBoxAsync())!;
            Assert.True(hint is { Width: > 700, Height: < 60 }, $"A hint is {hint.Width} by {hint.Height} px.");
        }

        await browser.Shows("#table", Markup);
    }

    private static async Task ParallelLinksHaveDirections(Browser browser)
    {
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
    }

    private static async Task AnExpiredKeyIsAWarning(Browser browser)
    {
        await browser.Tab("Keys");
        await browser.Counts("#table .pill.warn:text('expired')", 2);
        await browser.Shows("#table", "Add a key that follows it.");
    }

    private static async Task ReplaysAreCounted(Browser browser)
    {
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

    private static async Task ASelectionStopsNothing(Browser browser)
    {
        var page = browser.Page;
        await browser.Tab("Interfaces");
        await page.FillAsync("#filter", "10.0.1.");
        await browser.Counts("#table .pill.good", 2);
        await page.SelectOptionAsync("#link", "upper");
        await page.Locator("#table").GetByText("10.0.1.1/24").SelectTextAsync();
        await page.DispatchEventAsync("#cut", "click");
        await browser.Counts("#table .pill.bad:text('down')", 2);
        await browser.Shows("#outcome", "Link upper is cut.");
        await browser.DrawsLinks("edge.path", "lower");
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
        Assert.InRange(milliseconds, 0, 3000);
        await browser.Screenshot("frozen");
        lab.Process.Send(Signal.Continue);
        await browser.Shows("#status", "Live");
    }

    private static async Task TheViewOutlastsARestart(Browser browser, ServedLab lab, string file)
    {
        var page = browser.Page;
        await browser.AskPath(Frankfurt, "10.255.0.1");
        await browser.Tab("Routes");
        await page.FillAsync("#filter", "10.255.0.");
        await browser.Enter("#find", "amsterdam");
        await lab.Launch([], file);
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
