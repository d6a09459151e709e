using System.Text.Json;
using Pawl.Kubernetes.Api;
using Pawl.Kubernetes.Routers;

namespace Pawl.Silo.Tests.Kubernetes;

public sealed class OspfRouterTests
{
    private const string Router = """{"authentication": {"mode": "none"}, "areas": {"0.0.0.0": {"interfaces": {"eth0": {"cost": 5}}}}}""";
    private const string RackB = """{"matchLabels": {"rack": "b"}}""";

    private static readonly NodeFacts A = new(new("a"), [IpAddress.Parse("192.0.2.11")]) { Labels = [new("rack", "a")] };
    private static readonly NodeFacts B = new(new("b"), [IpAddress.Parse("192.0.2.12")]) { Labels = [new("rack", "b"), new("gpu", "")] };

    [Theory]
    [InlineData("{}", "a b")]
    [InlineData(RackB, "b")]
    [InlineData("""{"matchExpressions": [{"key": "rack", "operator": "In", "values": ["a", "c"]}]}""", "a")]
    [InlineData("""{"matchExpressions": [{"key": "gpu", "operator": "NotIn", "values": [""]}]}""", "a")]
    [InlineData("""{"matchExpressions": [{"key": "gpu", "operator": "Exists"}]}""", "b")]
    [InlineData("""{"matchLabels": {"rack": "b"}, "matchExpressions": [{"key": "gpu", "operator": "DoesNotExist"}]}""", "")]
    public void A_selector_gives_each_node_that_it_matches_a_router_on_its_own_link(string selector, string nodes)
    {
        var routers = Plan([], Resource("one", selector)).Routers.Values;

        Assert.Equal(nodes, string.Join(' ', routers.Select(router => router.Name).Order()));
        Assert.All(routers, router => Assert.Equal($"{router.Node}/eth0", $"{router.Configuration.Areas[0].Interfaces[0].Pattern}"));
    }

    [Fact]
    public void Networks_look_for_links_on_the_routers_own_node()
    {
        var text = """{"authentication": {"mode": "none"}, "areas": {"0": {"networks": ["192.0.2.0/24"]}}}""";

        var router = Plan([], Resource("one", RackB, text)).Routers["b"];

        Assert.Equal("b/*", $"{Assert.Single(router.Configuration.Areas[0].Interfaces).Pattern}");
    }

    [Fact]
    public void The_narrowest_selector_has_a_node_and_any_goes_before_the_default_template()
    {
        var template = """
            router-id: ${node.router-id}
            authentication: {mode: none}
            areas: {0: {interfaces: {${node.name}/eth9: {}}}}
            """u8.ToArray();
        Declaration files = new(new([new("default.template.yaml", template)]), new([]));

        Assert.Equal(["a all", "b rack"], Owners(Plan([], Resource("all", "{}"), Resource("rack", RackB))));
        Assert.Equal(["a ", "b rack"], Owners(new(files, [A, B], [], DateTimeOffset.UnixEpoch, [Resource("rack", RackB)])));
    }

    [Fact]
    public void Of_two_equal_selectors_the_one_that_runs_keeps_the_node_and_the_other_is_told()
    {
        var running = Plan([], Resource("second", RackB)).Routers["b"].Entry;

        var plan = Plan([running], Resource("first", RackB), Resource("second", RackB));

        Assert.Equal(["b second"], Owners(plan));
        Assert.Contains("The OspfRouter second also selects b", plan.Overlaps["first"]);
    }

    [Theory]
    [InlineData("\"cost\": 5", "\"cost\": 0", "spec.router.areas[0.0.0.0].interfaces.eth0")]
    [InlineData("\"none\"", "\"${node.mode}\"", "spec.router.authentication.mode: unknown placeholder")]
    [InlineData("\"eth0\"", "\"other/eth0\"", "a node's router stays on that node")]
    [InlineData("\"none\"", "\"simple\", \"password-file\": \"gone\"", "the Secret has no entry of that name")]
    public void A_wrong_one_names_the_field_keeps_its_routers_and_leaves_the_others_alone(string part, string broken, string message)
    {
        var running = Plan([], Resource("rack", RackB)).Routers["b"].Entry;
        RouterResource[] resources = [Resource("all", "{}"), Resource("rack", RackB, Router.Replace(part, broken))];

        var plan = Plan([running], resources);

        Assert.Contains(message, Assert.Single(plan.Refused).Value);
        Assert.Equal(["a all"], Owners(plan));
        Assert.True(plan.Keeps(running));
        Assert.Empty(plan.Errors);
        Assert.Equal(["a all", "b all"], Owners(Plan([], resources)));
    }

    [Fact]
    public void Without_a_selector_it_is_one_router_and_its_node_gets_no_other_even_while_it_is_wrong()
    {
        var single = Router.Replace("eth0", "a/eth0").Replace("{\"authentication", "{\"router-id\": \"10.0.0.1\", \"authentication");
        var running = Plan([], Resource("own", null, single)).Routers["own"].Entry;

        var plan = Plan([running], Resource("all", "{}"), Resource("own", null, single.Replace("10.0.0.1", "${node.router-id}")));

        Assert.Contains("needs a nodeSelector", plan.Refused["own"]);
        Assert.Equal(["b all"], Owners(plan));
        Assert.True(plan.Keeps(running));
    }

    [Theory]
    [InlineData("eth0", 254, " own,b all")]
    [InlineData("eth1", 254, " own,b all")]
    [InlineData("eth0", 99, " own,b all")]
    [InlineData("eth1", 99, " own,a all,b all")]
    public void A_single_router_displaces_its_nodes_own_only_if_they_share_a_link_or_a_table(string link, int table, string owners)
    {
        var single = Router.Replace("eth0", $"a/{link}")
            .Replace("{\"auth", $"{{\"router-id\": \"10.0.0.1\", \"kernel\": {{\"table\": {table}}}, \"auth");

        Assert.Equal(owners.Split(','), Owners(Plan([], Resource("all", "{}"), Resource("own", null, single))));
    }

    [Fact]
    public void Text_in_a_field_stays_text() => Assert.Contains(
        "no valid name",
        Plan([], Resource("one", "{}", Router.Replace("{\"auth", "{\"name\": \"x\\\",\\n y: \\\"\", \"auth"))).Refused["one"]);

    private static RouterResource Resource(string name, string? selector, string router = Router) => OspfRouter.Of(new()
    {
        Metadata = new() { Name = name },
        Spec = JsonElement.Parse($"{{{(selector is null ? "" : $"\"nodeSelector\": {selector}, ")}\"router\": {router}}}"),
    }).Spec;

    private static RouterPlan Plan(DeclaredRouter[] running, params RouterResource[] resources) =>
        new(new(new([]), new([])), [A, B], running, DateTimeOffset.UnixEpoch, resources);

    private static string[] Owners(RouterPlan plan) =>
        [.. plan.Routers.Values.Select(router => $"{router.Node} {router.Resource}").Order()];
}
