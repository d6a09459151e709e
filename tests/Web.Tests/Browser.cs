using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Pawl.Web.Tests;

/// <summary>The machine's Chromium with one page. It can resolve no name, and any script error or refused content fails the test.</summary>
internal sealed class Browser(IPlaywright playwright, IBrowser chromium, IPage page) : IAsyncDisposable
{
    /// <summary>A canvas has no elements to look at, so the tests ask Cytoscape what it draws.</summary>
    private const string Graph = "document.getElementById('graph')._cyreg?.cy";

    private const string Resolver = "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE 10.0.1.2";

    private readonly ConcurrentQueue<string> _errors = [];

    public IPage Page => page;

    /// <param name="launcher">A script that starts Chromium elsewhere, such as in a network namespace.</param>
    public static async Task<Browser> Open(string? launcher = null)
    {
        var executable = launcher ?? Prerequisites.Program("chromium");
        var playwright = await Playwright.CreateAsync();
        var chromium = await playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = executable,
            Args = ["--disable-gpu", "--disable-quic", "--no-proxy-server", $"--host-resolver-rules={Resolver}"],
        });
        var page = await chromium.NewPageAsync(
            new() { ViewportSize = new() { Width = 1280, Height = 800 }, ColorScheme = ColorScheme.Dark });
        page.SetDefaultTimeout((float)Wait.Deadline.TotalMilliseconds);
        var browser = new Browser(playwright, chromium, page);
        page.PageError += (_, error) => browser._errors.Enqueue(error);
        page.Console += (_, message) =>
        {
            // The browser's own note on each refusal, and the page's on a Pawl that has gone, are no faults.
            var isFromNetwork = message.Text.Contains("Failed to fetch") || message.Text.Contains("TimeoutError")
                || (message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal) && message.Location.Contains("/api/v1/"));
            if (message.Type is "error" or "warning" && !isFromNetwork)
                browser._errors.Enqueue(message.Text);
        };
        return browser;
    }

    public Task Shows(string selector, string text) => Wait.Until(
        () => page.InnerTextAsync(selector), shown => shown.Contains(text), what: $"{selector} to show \"{text}\"");

    public Task Lacks(string selector, string text) => Wait.Until(
        () => page.InnerTextAsync(selector), shown => !shown.Contains(text), what: $"{selector} not to show \"{text}\"");

    /// <summary>Waits for an element to have all the texts at once. Any white space counts as one space.</summary>
    public Task Reads(string selector, params string[] texts) => Wait.Until(
        async () => string.Join(' ', (await page.InnerTextAsync(selector)).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)),
        shown => texts.All(shown.Contains),
        what: $"{selector} to read \"{string.Join("\", \"", texts)}\"");

    public Task Counts(string selector, int count) =>
        Wait.Until(() => page.Locator(selector).CountAsync(), found => found == count, what: $"{count} of {selector}");

    public async Task Enter(string field, string text)
    {
        await page.FillAsync(field, text);
        await page.PressAsync(field, "Enter");
    }

    public async Task AskPath(string from, string destination)
    {
        await page.SelectOptionAsync("#router", from);
        await Enter("#prefix", destination);
    }

    /// <summary>Opens each tab, checks that its table needs no scrolling sideways, and leaves a screenshot.</summary>
    public async Task TourTabs(string name)
    {
        foreach (var title in await page.GetByRole(AriaRole.Tab).AllInnerTextsAsync())
        {
            await Tab(title);
            await Lacks("#table", "Loading");
            await Screenshot($"{name}-{title.ToLowerInvariant()}");
            foreach (var part in new[] { "#table", "#tabs" })
                Assert.True(await page.EvalOnSelectorAsync<bool>(part, "it => it.scrollWidth <= it.clientWidth"), $"{title} is too wide.");
        }
    }

    public Task Tab(string title) => page.GetByRole(AriaRole.Tab, new() { Name = title }).ClickAsync();

    /// <summary>The labels of the nodes or edges that a Cytoscape selector picks, in order.</summary>
    public Task<string[]> Drawn(string selector, string member = "label") =>
        page.EvaluateAsync<string[]>($"selector => {Graph}?.$(selector).map(each => each.data('{member}')).sort() ?? []", selector);

    /// <summary>The names of the lab's links that a Cytoscape selector picks.</summary>
    public Task DrawsLinks(string selector, params string[] links) =>
        Wait.Until(() => Drawn(selector, "labLink"), links.SequenceEqual, what: $"{selector} to be [{string.Join(", ", links)}]");

    public Task Draws(string selector, params string[] labels) =>
        Wait.Until(() => Drawn(selector), labels.SequenceEqual, what: $"{selector} to be [{string.Join(", ", labels)}]");

    /// <summary>Where each router is, to see that nothing jumps.</summary>
    public Task<string> Places() => page.EvaluateAsync<string>($"JSON.stringify({Graph}.$('.router').map(node => node.position()))");

    /// <summary>Clicks with the mouse, on a node or on the middle of an edge. If the layout has hidden that, it asks for another.</summary>
    public Task Click(string selector) => Wait.Until(
        async () =>
        {
            await ClickOnce(selector);
            await page.EvaluateAsync("new Promise(requestAnimationFrame)");
            var isSelected = (await Drawn($"{selector}:selected")).Length > 0;
            if (!isSelected)
                await page.ClickAsync("#arrange");
            return isSelected;
        },
        isSelected => isSelected,
        what: $"a click to select {selector}");

    public Task Screenshot(string name) =>
        page.ScreenshotAsync(new() { Path = Path.Combine(PawlExecutable.Repository, "artifacts", "screenshots", $"{name}.png") });

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        playwright.Dispose();
        Assert.True(_errors.IsEmpty, string.Join('\n', _errors));
    }

    private async Task ClickOnce(string selector)
    {
        var at = await page.EvaluateAsync<double[]>(
            $$"""
            selector => {
              const part = {{Graph}}.$(selector), point = part.isEdge() ? part.renderedMidpoint() : part.renderedPosition();
              return [point.x, point.y];
            }
            """,
            selector);
        await page.ClickAsync("#graph", new() { Position = new() { X = (float)at[0], Y = (float)at[1] }, Force = true });
    }
}
