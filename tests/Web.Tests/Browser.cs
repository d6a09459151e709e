using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Pawl.Web.Tests;

/// <summary>The machine's Chromium with one page. It can resolve no name, and any script error or refused content fails the test.</summary>
internal sealed class Browser(IPlaywright playwright, IBrowser chromium, IPage page) : IAsyncDisposable
{
    /// <summary>A canvas has no elements to look at, so the tests ask Cytoscape what it draws.</summary>
    private const string Graph = "document.getElementById('graph')._cyreg?.cy";

    private readonly ConcurrentQueue<string> _errors = [];

    public IPage Page => page;

    public static async Task<Browser> Open()
    {
        var executable = Prerequisites.Program("chromium");
        var playwright = await Playwright.CreateAsync();
        var chromium = await playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = executable,
            Args = ["--disable-gpu", "--disable-quic", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
        });
        var page = await chromium.NewPageAsync(
            new() { ViewportSize = new() { Width = 1360, Height = 820 }, ColorScheme = ColorScheme.Dark });
        page.SetDefaultTimeout((float)Wait.Deadline.TotalMilliseconds);
        var browser = new Browser(playwright, chromium, page);
        page.PageError += (_, error) => browser._errors.Enqueue(error);
        page.Console += (_, message) =>
        {
            // The browser's own note on each refusal, and the page's on a Pawl that has gone, are no faults.
            var isFromNetwork = message.Text.Contains("Failed to fetch")
                || (message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal) && message.Location.Contains("/api/v1/"));
            if (message.Type is "error" or "warning" && !isFromNetwork)
                browser._errors.Enqueue(message.Text);
        };
        return browser;
    }

    public Task Shows(string selector, string text) => Wait.Until(
        () => page.InnerTextAsync(selector), shown => shown.Contains(text), what: $"{selector} to show \"{text}\"");

    public Task Tab(string title) => page.GetByRole(AriaRole.Tab, new() { Name = title }).ClickAsync();

    /// <summary>The labels of the nodes or edges that a Cytoscape selector picks, in order.</summary>
    public Task<string[]> Drawn(string selector) =>
        page.EvaluateAsync<string[]>($"selector => {Graph}?.$(selector).map(each => each.data('label')).sort() ?? []", selector);

    public Task Draws(string selector, params string[] labels) =>
        Wait.Until(() => Drawn(selector), labels.SequenceEqual, what: $"{selector} to be [{string.Join(", ", labels)}]");

    /// <summary>Where each router is, to see that nothing jumps.</summary>
    public Task<string> Places() => page.EvaluateAsync<string>($"JSON.stringify({Graph}.$('.router').map(node => node.position()))");

    /// <summary>Clicks with the mouse, on a node or on the middle of an edge.</summary>
    public async Task Click(string selector)
    {
        var at = await page.EvaluateAsync<double[]>(
            $$"""
            selector => {
              const part = {{Graph}}.$(selector), point = part.isEdge() ? part.renderedMidpoint() : part.renderedPosition();
              return [point.x, point.y];
            }
            """,
            selector);
        await page.ClickAsync("#graph", new() { Position = new() { X = (float)at[0], Y = (float)at[1] } });
    }

    public Task Screenshot(string name) =>
        page.ScreenshotAsync(new() { Path = Path.Combine(PawlExecutable.Repository, "artifacts", "screenshots", $"{name}.png") });

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        playwright.Dispose();
        Assert.True(_errors.IsEmpty, string.Join('\n', _errors));
    }
}
