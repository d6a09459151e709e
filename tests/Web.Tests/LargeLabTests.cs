namespace Pawl.Web.Tests;

public sealed class LargeLabTests(LargeLab lab) : IClassFixture<LargeLab>
{
    /// <summary>Hands the page a real answer in pieces of 97 bytes, and holds back its second half until the test goes on.</summary>
    private const string SlowAnswers = """
        const realFetch = fetch;
        window.fetch = async (url, request) => {
          const response = await realFetch(url, request);
          if (!url.includes('what-if')) return response;
          const bytes = await response.bytes();
          let [sent, isHeld] = [0, true];
          return new Response(new ReadableStream({
            async pull(stream) {
              if (isHeld && sent > bytes.length / 2) {
                isHeld = false;
                if (!await new Promise(resolve => window.goOn = resolve)) sent = Infinity;
              }
              if (sent < bytes.length) stream.enqueue(bytes.slice(sent, sent += 97));
              else stream.close();
            },
          }));
        };
        """;

    [Fact]
    public async Task Among_sixty_routers_the_drained_one_shows_and_any_can_be_found()
    {
        await lab.Served.Command("drain", "--router", "router-37");
        await using var browser = await lab.Open("prefix=10.255.0.44");
        await browser.Reads("#figures", "60 routers", "1 alarm");
        await browser.Draws(".alarmed", "router-37");

        await browser.Tab("Alarms");
        await browser.Reads("#table", "drained", "router-37");
        await browser.TourTabs("large");

        await browser.Tab("Neighbors");
        await browser.Enter("#find", "router-37");
        await browser.Reads("#selection", "Name router-37", "router-36", "router-38", "drained");
        await browser.Reads("#table", "router-37 eth0 router-38", "router-37 eth1 router-36");
        await browser.Counts("tbody tr", 2);
        await browser.Screenshot("large-found");

        await browser.Page.ClickAsync("#fit");
        await browser.Press("#modes", "History");
        await browser.ChooseEvent("router-37 asked not to be used for transit");
        await browser.DrawsLinks(".recosted", "link-36-37", "link-37-38");
        await browser.Draws(".alarmed");
        await browser.Screenshot("large-history");
    }

    [Fact]
    public async Task What_if_shows_its_progress_and_never_passes_half_an_answer_for_the_whole()
    {
        await using var browser = await lab.Open("router=router-0");
        var page = browser.Page;
        await browser.Shows("#figures", "60 routers");
        await page.EvaluateAsync($"() => {{ {SlowAnswers} }}");
        await browser.Press("#modes", "What if");
        await browser.Shows("#forecast", "of 126 failures tried");
        Assert.InRange(await page.EvalOnSelectorAsync<double>("progress", "bar => bar.position"), 0.001, 0.999);
        await browser.Screenshot("large-what-if-progress");
        await GoOn(isWhole: false);
        await browser.Shows("#forecast", "this is not the whole answer");
        await browser.Counts("#forecast .good", 0);

        await browser.Press("#forecast", "Calculate again");
        await GoOn();
        await browser.Shows("#forecast", "6 routers would cut something off");
        await browser.Draws(".single-point", "router-0", "router-10", "router-20", "router-30", "router-40", "router-50");
        await browser.Screenshot("large-single-points");

        await browser.Press("#changes", "router-20");
        await browser.Shows("#forecast", "of 60 routing tables calculated");
        await GoOn();
        await browser.Reads("#forecast", "1,786 routes on 59 routers would be lost.", "And 49 other routers.");
        await browser.Draws(".severed", [.. Enumerable.Range(21, 9).Select(number => $"router-{number}")]);
        await browser.Screenshot("large-what-if");

        async Task GoOn(bool isWhole = true)
        {
            await Wait.Until(() => page.EvaluateAsync<bool>("window.goOn !== undefined"), isHeld => isHeld);
            await page.EvaluateAsync("isWhole => { goOn(isWhole); delete window.goOn; }", isWhole);
        }
    }
}
