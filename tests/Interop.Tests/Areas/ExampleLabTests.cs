namespace Pawl.Interop.Tests.Areas;

public sealed class ExampleLabTests
{
    [Theory]
    [InlineData("normal-area", "core +10.1.0.0/16 +inter-area", "core +10.1.7.1")]
    [InlineData("stub-area", "inner +0.0.0.0/0 +inter-area +15", "inner +192.0.2.0")]
    [InlineData("totally-stubby-area", "inner +0.0.0.0/0 +inter-area", "inner +10.255.0.1/32")]
    [InlineData("nssa", "core +198.51.100.0/24 +external-1", "inner +192.0.2.0")]
    [InlineData("virtual-link", "border +10.255.0.4/32 +inter-area +30", "vlink.* down")]
    public async Task An_example_lab_converges_on_the_routes_that_it_promises(string name, string present, string absent)
    {
        var lab = (await PawlExecutable.Run("lab", Path.Combine(PawlExecutable.Repository, "examples", $"{name}.yaml"))).Expect(0);

        Assert.Equal("", lab.Error);
        Assert.Matches(present, lab.Output);
        Assert.DoesNotMatch(absent, lab.Output);
    }
}
