using System.Text.Json;

namespace Pawl.Interop.Tests.Lifecycle;

public sealed class ShowTests : InteropTest
{
    private string State => Path.Combine(Bed.Folder, "state");

    [Fact]
    public async Task Tables_fit_a_terminal_and_take_filters_names_and_singular_forms()
    {
        await Bed.Start(await PawlExecutable.Locate(), "lab", "--serve", "--state", State).Says("The lab is running");

        foreach (var table in new[] { "neighbors", "interfaces", "routes", "database", "keys", "events", "cluster" })
            Assert.All(await OnTerminal($"show {table}"), line => Assert.InRange(line.Length, 0, 80));
        Assert.Contains(await OnTerminal("show database --wide"), line => line.Length > 120);
        var summary = await OnTerminal("show");
        Assert.InRange(summary.Length, 10, 23);
        Assert.Contains(summary, line => line.StartsWith("west ", StringComparison.Ordinal) && line.Contains("4 of 4"));
        Assert.Contains("What changed last:", summary);

        Assert.Equal(["10.255.0.2"], await Column("router-id", "neighbor", "north"));
        Assert.Equal(["10.255.0.3"], await Column("router-id", "neighbors", "--interface", "eth1", "--area", "0"));
        Assert.Empty(await Column("router-id", "neighbors", "--area", "1"));
        Assert.Equal(["eth0", "eth1"], await Column("name", "interface", "eth*", "--type", "point-to-point"));
        Assert.Equal(["10.0.3.0/24"], await Column("prefix", "routes", "10.0.3.9", "--type", "intra-area", "--interface", "eth0"));
        Assert.Equal(
            ["network", "router"], await Column("type", "database", "--advertiser", "east", "--type", "router", "--type", "network"));
        Assert.Equal(["10.255.0.4"], await Column("advertiser", "database", "--prefix", "2001:db8::4/128"));
        Assert.Equal(["eth1"], await Column("interface", "events", "--interface", "eth1"));
        Assert.Contains("the adjacency with 10.255.0.2", await Pawl("clear", "neighbor", "north", "--router", "west"));
    }

    [Fact]
    public async Task One_router_starts_without_a_warning_and_is_watched_through_a_restart()
    {
        var (near, far, link) = await Pair();
        OspfInterface[] links = [link.Ospf(Keying.Cryptographic())];
        await Bird.Start(far, links);
        var pawl = new PawlRouter(near).Write(links);
        await pawl.Start();
        var watcher = Bed.Start("env", $"PAWL_STATE={pawl.State}", await PawlExecutable.Locate(), "show", "--watch");
        await watcher.Says("Nothing is wrong.");
        await watcher.Says("on eth1 came up");
        Assert.DoesNotContain("warning:", pawl.Process.Log);

        var config = (await pawl.Command("show", "config")).Expect(0).Output;
        Assert.Contains($"router-id: {near.Id}", config);
        Assert.Contains("mode: cryptographic", config);

        await pawl.Stop(Signal.Kill);
        await watcher.Says("Waiting for it to come back.");
        await near.Ip($"link set {link.Name} down");
        await pawl.Start();
        await watcher.Says("eth1: The link is down, or has no carrier.");
    }

    private async Task<string> Pawl(params string[] arguments) =>
        await Child.Run(["env", $"PAWL_STATE={State}", await PawlExecutable.Locate(), .. arguments]);

    /// <summary>The different values of one member in the table of the router west, which is named by its ID.</summary>
    private async Task<IEnumerable<string>> Column(string member, params string[] show) =>
        Json.Rows<Dictionary<string, JsonElement>>(await Pawl(["show", .. show, "--json", "--router", "10.255.0.1"]))
            .Select(row => row[member].GetString()!).Distinct().Order(StringComparer.Ordinal);

    private async Task<string[]> OnTerminal(string command)
    {
        var line = $"stty cols 80 rows 24; TERM=dumb '{await PawlExecutable.Locate()}' {command} --state {State}";
        var output = await Child.Run("script", "--quiet", "--return", "--command", line, "/dev/null");
        return output.ReplaceLineEndings("\n").TrimEnd().Split('\n');
    }
}
