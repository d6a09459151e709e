using static Pawl.Interop.Tests.Kubernetes.KubeLab;

namespace Pawl.Interop.Tests.Kubernetes;

/// <summary>Records every change to the routes of the Service <c>web</c> in the kernel of BIRD's host, however brief.</summary>
internal sealed class RouteWatch(KubeLab lab, string? excused, string[] changes, Child monitor) : IAsyncDisposable
{
    private const string Marker = "192.0.2.128/25";

    /// <param name="excused">The node whose route and adjacency may change.</param>
    public static async Task<RouteWatch> Begin(KubeLab lab, string? excused = null)
    {
        var watch = new RouteWatch(lab, excused, await lab.Changes(excused), lab.Begin("on", "bird", "ip", "-oneline", "monitor", "route"));
        await watch.CatchUp();
        return watch;
    }

    public async Task SawOthersUntouched()
    {
        await CatchUp();
        var others = Nodes.Where(node => node != excused).ToHashSet();
        var losses = monitor.Log.Split('\n')
            .Where(line => lab.WebAddresses.Any(address => line.Contains($"{address} ")))
            .Where(line => line.StartsWith("Deleted", StringComparison.Ordinal) || !others.IsSubsetOf(NodesIn(line)));
        Assert.Empty(losses);
        Assert.Equal(changes, await lab.Changes(excused));
    }

    public ValueTask DisposeAsync() => monitor.DisposeAsync();

    /// <summary>Makes a route come and go until the monitor has shown it, which proves that it listens and is not behind.</summary>
    private Task<string> CatchUp()
    {
        var seen = monitor.Log.Length;
        return Wait.Until(
            async () =>
            {
                await lab.Run("on", "bird", "sh", "-c", $"ip route add blackhole {Marker} table 9; ip route flush table 9");
                return monitor.Log[seen..];
            },
            news => news.Contains(Marker));
    }
}
