namespace Pawl.Interop.Tests.Cluster;

[Collection(typeof(Alone))]
public sealed class DemoTests : InteropTest
{
    [Fact]
    public async Task The_example_script_starts_a_cluster_whose_neighbors_notice_no_killed_silo()
    {
        Prerequisites.Namespaces();
        Array.ForEach(["bird", "redis-server", "ping"], program => Prerequisites.Program(program));
        var folder = Path.Combine(Bed.Folder, $"{Path.GetFileName(Bed.Folder)}-demo");
        try
        {
            await Demo("up");
            var changes = await Demo("changes");
            var router = Json.Rows<ClusterRow>(await Demo("pawl", "show", "cluster", "--json")).Single(row => row.Kind == "router");

            await Demo("kill", $"silo{router.Silos![0][^1]}");

            Assert.Contains(" 0% packet loss", await Demo("ping", "-c", "6"));
            Assert.Contains("10.255.0.3/32", await Demo("pawl", "show", "routes"));
            Assert.Equal(changes, await Demo("changes"));
        }
        finally
        {
            await Demo("down");
        }

        Assert.DoesNotContain(Path.GetFileName(folder), await Child.Run("ip", "netns", "list"));

        async Task<string> Demo(params string[] command) => await Child.Run(
            ["env", $"PAWL_DEMO={folder}", $"PAWL_EXECUTABLE={await PawlExecutable.Locate()}",
                "bash", Path.Combine(PawlExecutable.Repository, "examples", "cluster.sh"), .. command]);
    }
}
