namespace Pawl.Interop.Tests.Kubernetes;

public sealed class FootprintTests : InteropTest
{
    [Fact]
    public async Task A_router_outside_Kubernetes_never_loads_its_client()
    {
        var (near, _, link) = await Pair();
        var pawl = await PawlRouter.Start(near, link.Ospf());
        await pawl.Interfaces();

        var mapped = await File.ReadAllTextAsync($"/proc/{pawl.Process.Id}/maps", TestContext.Current.CancellationToken);

        Assert.Contains("Pawl.Silo.dll", mapped);
        Assert.DoesNotContain("KubernetesClient", mapped);
    }
}
