namespace Pawl.Web.Tests;

/// <summary>
/// Two network namespaces on one cable. One has Redis, two silos, an edge and the browser, and the other has <c>pawl run</c>.
/// </summary>
public sealed class RealRouterTests : IAsyncDisposable
{
    private static readonly string[] Silos = ["127.0.0.11", "127.0.0.12"];

    private readonly string _folder = Directory.CreateTempSubdirectory("pawl-").FullName;
    private readonly List<Child> _children = [];

    [Fact]
    public async Task The_page_serves_under_run_and_follows_a_cluster_through_a_failover()
    {
        Prerequisites.Namespaces();
        var pawl = await PawlExecutable.Locate();
        var (near, far) = await Cable();
        await Child.Run(pawl, "certs", PathOf("certs"), "--edge", "default");
        Start(near, "redis-server", "--bind", "127.0.0.1", "--dir", _folder, "--appendonly", "yes", "--appendfsync", "always");
        var silos = Silos.Select((address, index) => Start(
            near, pawl, "silo", "--address", address, "--redis", "127.0.0.1:6379", "--certs", PathOf("certs"), "--state", PathOf(address),
            "--http", $"127.0.0.1:{8080 + index}")).ToList();
        Start(near, pawl, "edge", "--name", "default", "--silo", Silos[0], "--silo", Silos[1], "--certs", PathOf("certs"),
            "--state", PathOf("edge"));
        Start(far, pawl, "run", Configuration("single", 2), "--state", PathOf("run"), "--http", "10.0.1.2:8080");
        await using var chromium = await Chromium.Launch(await Launcher(near));
        await using var browser = await Browser.Open(chromium);

        foreach (var port in new[] { 8081, 8080 })
        {
            await Visit(browser, $"127.0.0.1:{port}");
            await Wait.Until(() => Cluster(browser), shown => Silos.All(silo => IsActive(shown, silo)));
        }

        await browser.Shows("#empty", "No router is running.");
        await Child.Run(pawl, "apply", Configuration("clustered", 1), "--state", PathOf(Silos[0]));
        await browser.Draws(".router", "clustered", "single");
        var host = Array.IndexOf(Silos, (await Cluster(browser)).Single(row => row.Kind == "router").Silos![0]);

        await Visit(browser, "10.0.1.2:8080");
        await browser.Enter("#prefix", "10.255.0.1");
        await browser.Reads("#path", "intra-area cost 10", "Advertised by clustered");
        await browser.Reads("#table", "single eth0 clustered 10.0.1.1 full");
        Assert.False(await browser.Page.IsVisibleAsync("#lab"));
        await browser.Screenshot("run");
        await ForetellsTheLossOfTheCable(browser, "single 10.255.0.1/32 lost cost 10, via clustered no route");
        await RemembersTheFirstAdjacency(browser, "clustered");

        await Visit(browser, $"127.0.0.1:{8081 - host}");
        await browser.Enter("#prefix", "10.255.0.2");
        await browser.Tab("Cluster");
        await browser.Reads("#table", "router clustered running");
        await RemembersTheFirstAdjacency(browser, "single");
        await silos[host].Stop(Signal.Kill);
        await browser.Counts($"tr:has-text('router'):has-text('running'):has-text('{Silos[1 - host]}')", 1);
        await browser.Shows("#status", "Live");
        await browser.Shows("#path", "intra-area");
        await browser.Screenshot("failover");

        // Only the successor can have learned this.
        await Child.Run(pawl, "announce", "192.0.2.0/24", "--state", PathOf("run"));
        await browser.Tab("Routes");
        await browser.Reads("#table", "192.0.2.0/24 external-2");
        await browser.Draws("node.path", "single");
        await ForetellsTheLossOfTheCable(browser, "clustered 192.0.2.0/24 lost cost 20, via single no route");

        // The successor has the history from before the failover.
        await RemembersTheFirstAdjacency(browser, "single");
        await browser.Press("#modes", "History");
        await browser.Reads("#events", "router clustered started", "router clustered resumed");
        await browser.Screenshot("failover-history");
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var child in Enumerable.Reverse(_children))
            await child.DisposeAsync();
        Directory.Delete(_folder, recursive: true);
    }

    private static async Task ForetellsTheLossOfTheCable(Browser browser, string row)
    {
        await browser.Press("#modes", "What if");
        await browser.Click("edge");
        await browser.Shows("#banner", "What if the link between clustered and single failed?");
        await browser.Reads("#changes", row);
        await browser.Press("#banner", "Back to live");
    }

    private static async Task RemembersTheFirstAdjacency(Browser browser, string neighbor)
    {
        await browser.Press("#modes", "History");
        await browser.ChooseEvent("became reachable");
        await browser.Reads("#path", "Then:", "intra-area cost 10", $"Advertised by {neighbor}");
        await browser.Draws("edge.path", "10");
        await browser.Press("#banner", "Show before");
        await browser.Draws("edge.path");
        await browser.Press("#banner", "Back to live");
        await browser.Shows("#status", "Live");
    }

    private static bool IsActive(Part[] parts, string silo) => parts.Any(part => part == new Part("silo", silo, "active", part.Silos));

    private static string[] Inside(Child holder) => ["nsenter", $"--net=/proc/{holder.Id}/ns/net"];

    /// <summary>Until a process has started, it refuses the connection or has no page.</summary>
    private static Task<string?> Visit(Browser browser, string address) => Wait.Until(
        async () =>
        {
            try
            {
                return (await browser.Page.GotoAsync($"http://{address}/"))?.StatusText;
            }
            catch (Microsoft.Playwright.PlaywrightException refused)
            {
                return refused.Message;
            }
        },
        status => status == "OK");

    /// <summary>Only the browser is inside the namespace.</summary>
    private static async Task<Part[]> Cluster(Browser browser) =>
        Json.Rows<Part>(await browser.Page.EvaluateAsync<string>("fetch('api/v1/cluster').then(reply => reply.ok ? reply.text() : '[]')"));

    private string PathOf(string name) => Path.Combine(_folder, name);

    private Child Start(Child holder, params string[] command)
    {
        _children.Add(new([.. Inside(holder), Prerequisites.Program(command[0]), .. command[1..]]));
        return _children[^1];
    }

    /// <summary>Each namespace lasts as long as the process that holds it.</summary>
    private async Task<(Child Near, Child Far)> Cable()
    {
        Child[] ends = [.. Enumerable.Range(0, 2).Select(_ => new Child("unshare", "--net", "sh", "-c", "echo made; exec sleep infinity"))];
        _children.AddRange(ends);
        await Task.WhenAll(ends.Select(end => end.Says("made")));
        await Child.Run([.. Inside(ends[0]), .. $"ip link add eth0 type veth peer name eth0 netns {ends[1].Id}".Split(' ')]);
        foreach (var (end, number) in ends.Zip([1, 2]))
        {
            await Child.Run([.. Inside(end), "sh", "-ec", $"""
                echo 1 >/proc/sys/net/ipv4/ip_forward
                ip address add 10.255.0.{number}/32 dev lo
                ip address add 10.0.1.{number}/24 dev eth0
                ip link set lo up
                ip link set eth0 up
                """]);
        }

        return (ends[0], ends[1]);
    }

    private async Task<string> Launcher(Child holder)
    {
        var command = string.Join(' ', [.. Inside(holder), Prerequisites.Program("chromium")]);
        await File.WriteAllTextAsync(PathOf("chromium"), $"#!/bin/sh\nexec {command} \"$@\"\n");
        await Child.Run("chmod", "+x", PathOf("chromium"));
        return PathOf("chromium");
    }

    private string Configuration(string name, int number)
    {
        File.WriteAllText(PathOf($"{name}.yaml"), $$$"""
            router-id: 10.255.0.{{{number}}}
            name: {{{name}}}
            key-chains: {link: [{id: 1, algorithm: hmac-sha-256, secret: only-for-this-test}]}
            authentication: {mode: extended, key-chain: link}
            areas:
              0:
                interfaces:
                  lo: {passive: true}
                  eth0: {type: point-to-point, hello-interval: 1, dead-interval: 10, retransmit-interval: 1}
            """);
        return PathOf($"{name}.yaml");
    }

    private sealed record Part(string Kind, string Name, string State, string[]? Silos = null);
}
