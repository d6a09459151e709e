using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Pawl.Web.Tests;

/// <summary>One page in Chromium. Any script error or refused content fails the test.</summary>
internal sealed class Browser : IAsyncDisposable
{
    /// <summary>A canvas has no elements to look at, so the tests ask Cytoscape what it draws.</summary>
    private const string Graph = "document.getElementById('graph')._cyreg?.cy";

    /// <summary>A new window costs Chromium several seconds, so a test leaves its own to the next.</summary>
    private static readonly ConcurrentBag<Browser> Idle = [];

    private readonly ConcurrentQueue<string> _errors = [];
    private readonly bool _isShared;

    private Browser(IPage page, bool isShared)
    {
        Page = page;
        _isShared = isShared;
        page.SetDefaultTimeout((float)Wait.Deadline.TotalMilliseconds);
        page.PageError += (_, error) => _errors.Enqueue(error);
        page.Console += (_, message) =>
        {
            // The browser's own note on each refusal, and the page's on a Pawl that has gone or is starting, are no faults.
            var isFromNetwork = message.Text.Contains("Failed to fetch") || message.Text.Contains("TimeoutError")
                || message.Text.Contains("status of 503")
                || message.Text.Contains("net::ERR_CONNECTION_")
                || (message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal) && message.Location.Contains("/api/v1/"));
            if (message.Type is "error" or "warning" && !isFromNetwork)
                _errors.Enqueue($"{message.Text} ({message.Location})");
        };
    }

    public IPage Page { get; }

    /// <param name="view">As the page keeps it in its address.</param>
    /// <param name="prepare">Runs before the page is loaded.</param>
    public static async Task<Browser> Open(ServedLab lab, string view = "", Func<IPage, Task>? prepare = null)
    {
        var browser = Idle.TryTake(out var idle) ? idle : new(await NewPage(await Chromium.Shared), isShared: true);
        await (prepare?.Invoke(browser.Page) ?? Task.CompletedTask);
        await browser.Page.GotoAsync($"{lab.Page}&{view}");
        return browser;
    }

    public static async Task<Browser> Open(IBrowser chromium) => new(await NewPage(chromium), isShared: false);

    public Task Shows(string selector, string text) => Wait.Until(
        () => Page.InnerTextAsync(selector), shown => shown.Contains(text), what: $"{selector} to show \"{text}\"");

    public Task Lacks(string selector, string text) => Wait.Until(
        () => Page.InnerTextAsync(selector), shown => !shown.Contains(text), what: $"{selector} not to show \"{text}\"");

    /// <summary>Waits for an element to have all the texts at once. Any white space counts as one space.</summary>
    public Task Reads(string selector, params string[] texts) => Wait.Until(
        async () => string.Join(' ', (await Page.InnerTextAsync(selector)).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)),
        shown => texts.All(shown.Contains),
        what: $"{selector} to read \"{string.Join("\", \"", texts)}\"");

    public Task Counts(string selector, int count) =>
        Wait.Until(() => Page.Locator(selector).CountAsync(), found => found == count, what: $"{count} of {selector}");

    public async Task Enter(string field, string text)
    {
        await Page.FillAsync(field, text);
        await Page.PressAsync(field, "Enter");
    }

    public async Task AskPath(string from, string destination)
    {
        await Page.SelectOptionAsync("#router", from);
        await Enter("#prefix", destination);
    }

    /// <summary>Opens each tab, checks that its table needs no scrolling sideways, and leaves a screenshot.</summary>
    public async Task TourTabs(string name)
    {
        foreach (var title in await Page.GetByRole(AriaRole.Tab).AllInnerTextsAsync())
        {
            await Tab(title);
            await Lacks("#table", "Loading");
            await Screenshot($"{name}-{title.ToLowerInvariant()}");
            foreach (var part in new[] { "#table", "#tabs" })
                Assert.True(await Page.EvalOnSelectorAsync<bool>(part, "it => it.scrollWidth <= it.clientWidth"), $"{title} is too wide.");
        }
    }

    /// <summary>Clicks the first button inside an element that has the text.</summary>
    public Task Press(string selector, string text) => Page.Locator($"{selector} button", new() { HasText = text }).First.ClickAsync();

    /// <summary>
    /// Clicks the newest event that has the text. An event that arrives just then takes that one's place, so it may need another click.
    /// </summary>
    public Task ChooseEvent(string text) => Wait.Until(
        async () =>
        {
            await Press("#events", text);
            return await Page.InnerTextAsync("#events .chosen");
        },
        chosen => chosen.Contains(text));

    public Task Tab(string title) => Page.GetByRole(AriaRole.Tab, new() { Name = title }).ClickAsync();

    /// <summary>The labels of the nodes or edges that a Cytoscape selector picks, in order.</summary>
    public Task<string[]> Drawn(string selector, string member = "label") =>
        Page.EvaluateAsync<string[]>($"selector => {Graph}?.$(selector).map(each => each.data('{member}')).sort() ?? []", selector);

    /// <summary>The names of the lab's links that a Cytoscape selector picks.</summary>
    public Task DrawsLinks(string selector, params string[] links) =>
        Wait.Until(() => Drawn(selector, "labLink"), links.SequenceEqual, what: $"{selector} to be [{string.Join(", ", links)}]");

    public Task Draws(string selector, params string[] labels) =>
        Wait.Until(() => Drawn(selector), labels.SequenceEqual, what: $"{selector} to be [{string.Join(", ", labels)}]");

    /// <summary>Where each router is, to see that nothing jumps.</summary>
    public Task<string> Places() =>
        Page.EvaluateAsync<string>($"{Graph}.$('.router').map(node => node.id() + JSON.stringify(node.position())).sort().join()");

    /// <summary>Clicks with the mouse, on a node or on the middle of an edge. If the layout has hidden that, it asks for another.</summary>
    public Task Click(string selector) => Wait.Until(
        async () =>
        {
            if ((await Drawn(selector)).Length == 0)
                return false;
            var isHit = await ClickOnce(selector);
            if (!isHit)
                await Page.ClickAsync("#arrange");
            return isHit;
        },
        isHit => isHit,
        what: $"a click to hit {selector}");

    public Task Screenshot(string name) =>
        Page.ScreenshotAsync(new() { Path = Path.Combine(PawlExecutable.Repository, "artifacts", "screenshots", $"{name}.png") });

    public async ValueTask DisposeAsync()
    {
        // The page stores its drawing as it is left. This listener comes after its own.
        await Page.EvaluateAsync("addEventListener('pagehide', () => sessionStorage.clear())");
        await Page.GotoAsync("about:blank");
        await Page.UnrouteAllAsync(new() { Behavior = UnrouteBehavior.IgnoreErrors });
        await Page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });
        Assert.True(_errors.IsEmpty, string.Join('\n', _errors));
        if (_isShared)
            Idle.Add(this);
    }

    private static Task<IPage> NewPage(IBrowser chromium) =>
        chromium.NewPageAsync(new() { ViewportSize = new() { Width = 1280, Height = 800 }, ColorScheme = ColorScheme.Dark });

    private async Task<bool> ClickOnce(string selector)
    {
        var at = await Page.EvaluateAsync<double[]>(
            $$"""
            selector => {
              const part = {{Graph}}.$(selector), point = part.isEdge() ? part.renderedMidpoint() : part.renderedPosition();
              window.isHit = false;
              part.one('tap', () => window.isHit = true);
              return [point.x, point.y];
            }
            """,
            selector);
        await Page.ClickAsync("#graph", new() { Position = new() { X = (float)at[0], Y = (float)at[1] }, Force = true });
        return await Page.EvaluateAsync<bool>("new Promise(requestAnimationFrame).then(() => isHit)");
    }
}
