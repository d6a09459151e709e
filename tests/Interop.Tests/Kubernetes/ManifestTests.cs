namespace Pawl.Interop.Tests.Kubernetes;

/// <summary>What can be checked of the chart and the scripts without a cluster.</summary>
public sealed class ManifestTests
{
    private static readonly string Chart = LabTools.InRepository("k8s/chart");

    [Fact]
    public async Task The_overlays_the_schema_of_OspfRouter_and_the_alerts_are_what_their_sources_give()
    {
        await LabTools.Locate("helm");

        await Child.Run(LabTools.InRepository("k8s/generate"), "--check");
    }

    [Fact]
    public async Task The_chart_has_the_version_of_the_program()
    {
        var version = (await PawlExecutable.Run("--version")).Expect(0).Output.Split('+', '\n')[0].Split(' ')[^1];

        Assert.Contains(
            $"appVersion: {version}", await File.ReadAllLinesAsync($"{Chart}/Chart.yaml", TestContext.Current.CancellationToken));
    }

    [Theory]
    [InlineData("link=eth0,pool=198.51.100.0/24")]
    [InlineData("link=eth0,protocols={ospfv2,ospfv3},pool={198.51.100.0/24,2001:db8::/64,2001:db8:1::1-2001:db8:1::ff}")]
    [InlineData("link=en*,redis.replicas=3,silo.perNode=false,silo.deployment.enabled=true")]
    [InlineData("router.create=false,redis.external.addresses={a:26379,b:26379},redis.external.sentinel=main,secrets.existingKeys=mine")]
    [InlineData("link=eth0,monitoring.serviceMonitor=true,monitoring.prometheusRule=true,monitoring.dashboard=true")]
    public async Task The_chart_passes_its_linter_with(string values) =>
        (await LabTools.Offline("helm", "lint", "--strict", "--kube-version", "1.30.0", Chart, "--set", values)).Expect(0);

    [Theory]
    [InlineData("pool={198.51.100.0/24}", "Name the link")]
    [InlineData("link=eth0,lnik=eth1", "lnik")]
    [InlineData("link=eth0,pool={somewhere}", "pool")]
    [InlineData("link=eth0,protocols={ospfv6}", "protocols")]
    [InlineData("link=eth0,protocols={ospfv3},ospf.algorithm=md5", "OSPFv3 has no MD5")]
    [InlineData("link=eth0,redis.replicas=2", "replicas")]
    [InlineData("link=eth0,ospf.deadInterval=5", "must be longer than ospf.helloInterval")]
    [InlineData("link=eth0,silo.perNode=false,silo.deployment.enabled=true", "Set redis.replicas=3")]
    [InlineData("link=eth0,key=sesame,secrets.existingKeys=mine", "would be ignored")]
    public async Task Wrong_values_are_refused_with_their_cause(string values, string cause) =>
        Assert.Contains(cause, (await LabTools.Offline("helm", "template", "pawl", Chart, "--set", values)).Expect(1).Error);

    [Fact]
    public async Task The_lab_removes_no_folder_but_its_own()
    {
        Prerequisites.Namespaces();
        var folder = Directory.CreateTempSubdirectory("pawl-");
        var logs = folder.CreateSubdirectory("logs").FullName;

        var refused = await Child.Try("env", $"PAWL_LAB={folder.FullName}", LabTools.InRepository("k8s/lab"), "down");

        Assert.Contains("is not a lab's folder", refused.Expect(1).Error);
        Assert.True(Directory.Exists(logs));
        folder.Delete(recursive: true);
    }

    [Fact]
    public async Task The_scripts_pass_shellcheck()
    {
        var shellcheck = await LabTools.Locate("shellcheck");
        const string Scripts = "test .ci/run scripts/* examples/cluster.sh k8s/lab k8s/generate k8s/secrets.sh $(grep -l bash k8s/lab.d/*)";

        await Child.Run("env", "-C", PawlExecutable.Repository, "sh", "-c", $"\"$0\" --external-sources {Scripts}", shellcheck);
    }
}
