using System.Text;
using Pawl.Kubernetes.Api;
using Pawl.Kubernetes.Routers;

namespace Pawl.Silo.Tests.Kubernetes;

public sealed class RouterPlanTests
{
    private const string Default = "default.template.yaml";

    private const string Template = """
        router-id: ${node.router-id}
        name: ${node.name}
        key-chains: {up: [{id: 1, algorithm: hmac-sha-256, secret-file: up.key}]}
        authentication: {mode: extended, key-chain: up}
        areas: {0: {interfaces: {${node.name}/eth0: {}}}}
        """;

    private static readonly NodeFacts A = new(new("a"), [IpAddress.Parse("192.0.2.11")]);
    private static readonly NodeFacts B = new(new("b"), [IpAddress.Parse("192.0.2.12")]) { Created = DateTime.UnixEpoch };

    [Fact]
    public void One_template_gives_each_node_a_router_with_its_address_or_its_annotation_as_the_ID()
    {
        var plan = Plan([A, B with { RouterId = "10.255.0.2" }], (Default, Template));

        Assert.Equal(["a 192.0.2.11 a", "b 10.255.0.2 b"], Routers(plan));
        Assert.Empty(plan.Held);
        Assert.Equal(plan.Routers["a"].Configuration, plan.Routers["a"].Source.Read(DateTimeOffset.UnixEpoch).Value);
    }

    [Fact]
    public void A_label_chooses_another_template_or_none()
    {
        var rack = Template.Replace("name: ${node.name}", "name: rack-${node.address}");

        var plan = Plan([A with { Template = "rack" }, B with { Template = "none" }], (Default, Template), ("rack.template.yaml", rack));

        Assert.Equal(["rack-192.0.2.11 192.0.2.11 a"], Routers(plan));
        Assert.Empty(plan.Held);
    }

    [Fact]
    public void A_template_may_name_the_IPv6_address_and_a_node_without_one_waits()
    {
        const string More = "\nprotocols: [ospfv3]\nkernel:\n  source-address: ${node.ipv6-address}\n";
        var onlyIpv6 = A with { Addresses = [IpAddress.Parse("2001:db8:11::")], RouterId = "10.255.0.1" };

        var plan = Plan([onlyIpv6, B], (Default, Template + More));

        Assert.Equal(["a 10.255.0.1 a"], Routers(plan));
        Assert.Contains("no IPv6 address for `${node.ipv6-address}`", plan.Held[B.Name]);
    }

    [Fact]
    public void A_node_that_a_file_uses_gets_nothing_from_the_default_template() =>
        Assert.Equal(["b 192.0.2.12 b", "own 10.0.0.1 a"], Routers(Plan([A, B], (Default, Template), ("own.yaml", Plain("own", 1, "a")))));

    [Theory]
    [InlineData("annotation", "pawl/router-id is no router ID")]
    [InlineData("address", "no IPv4 address to take a router ID from")]
    [InlineData("label", "asks for gone.template.yaml, which does not exist")]
    [InlineData("name", "no valid name for a router")]
    [InlineData("twin", "The router ID 192.0.2.11 is also that of node a's router")]
    public void A_fault_of_one_node_holds_only_that_node(string fault, string message)
    {
        var node = fault switch
        {
            "annotation" => B with { RouterId = "10.0.0.9\nauthentication: {mode: none}" },
            "address" => B with { Addresses = [IpAddress.Parse("2001:db8::12")] },
            "label" => B with { Template = "gone" },
            "name" => B with { Name = new(new('b', 65)) },
            _ => B with { RouterId = "192.0.2.11" },
        };

        var plan = Plan([node, A], (Default, Template));

        Assert.Equal(["a 192.0.2.11 a"], Routers(plan));
        Assert.Contains(message, Assert.Single(plan.Held, held => held.Key == node.Name).Value);
        Assert.Empty(Plan([node], (Default, Template)).Errors);
    }

    [Fact]
    public void An_older_node_cannot_take_the_ID_of_a_running_router()
    {
        var running = Plan([B], (Default, Template)).Routers["b"].Entry;

        var plan = new RouterPlan(
            Declare((Default, Template)), [A with { RouterId = "192.0.2.12" }, B], [running], DateTimeOffset.UnixEpoch);

        Assert.Equal(["b 192.0.2.12 b"], Routers(plan));
    }

    [Fact]
    public void A_node_without_a_key_of_its_own_waits_for_one()
    {
        var plan = Plan([A, B with { Name = new("up") }], (Default, Template.Replace("up.key", "${node.name}.key")));

        Assert.Equal(["up 192.0.2.12 up"], Routers(plan));
        Assert.Contains("the Secret has no entry of that name", plan.Held[A.Name]);
    }

    [Theory]
    [InlineData("areas", "arias", "default.template.yaml:5:1: error: unknown key `arias`")]
    [InlineData("name: ${node.name}", "name: ${node.nam}", "default.template.yaml:2:7: error: unknown placeholder `${node.nam}`")]
    [InlineData("${node.name}/eth0", "eth0", "Name interfaces as `${node.name}/eth0`")]
    [InlineData("up.key", "/etc/hostname", "the Secret has no entry of that name")]
    [InlineData("secret-file: up.key", "secret-env: PATH", "a ConfigMap cannot name variables")]
    public void A_broken_template_is_refused_with_or_without_nodes(string part, string broken, string message)
    {
        Assert.Contains(message, Assert.Single(Plan([A, B], (Default, Template.Replace(part, broken))).Errors));
        Assert.Contains(message, Assert.Single(Plan([], (Default, Template.Replace(part, broken))).Errors));
    }

    [Theory]
    [InlineData("two.yam", "two", 2, "b", "must end in .yaml")]
    [InlineData("two.yaml", "one", 2, "b", "The name one is also that of the router in one.yaml")]
    [InlineData("two.yaml", "two", 1, "b", "The router ID 10.0.0.1 is also that of the router in one.yaml")]
    [InlineData("two.yaml", "two", 2, "a", "overlaps `a/eth0` of router one")]
    [InlineData("two.yaml", "two", 2, "${node.name}", "must end in .template.yaml")]
    [InlineData("none.template.yaml", "two", 2, "${node.name}", "means no router")]
    public void A_second_file_that_does_not_fit_is_an_error(string file, string name, int id, string edge, string message) =>
        Assert.Contains(message, Assert.Single(Plan([], ("one.yaml", Plain("one", 1, "a")), (file, Plain(name, id, edge))).Errors));

    [Fact]
    public void Binary_data_that_is_no_text_is_an_error() => Assert.Contains("not valid UTF-8", Assert.Single(
        new RouterPlan(new(new([new("one.yaml", [0xFF, 0xFE])]), new([])), [], [], DateTimeOffset.UnixEpoch).Errors));

    [Fact]
    public void An_empty_ConfigMap_asks_for_no_router() => Assert.Empty(Routers(Plan([A])));

    private static string Plain(string name, int id, string edge) =>
        $"name: {name}\nrouter-id: 10.0.0.{id}\nauthentication: {{mode: none}}\nareas:\n  0:\n    interfaces:\n      {edge}/eth0:";

    private static Declaration Declare(params (string Name, string Text)[] files) => new(
        new([.. files.Select(file => new Files.Entry(file.Name, Encoding.UTF8.GetBytes(file.Text)))]),
        new([new("up.key", [.. "sesame"u8])]));

    private static RouterPlan Plan(NodeFacts[] nodes, params (string Name, string Text)[] files) =>
        new(Declare(files), nodes, [], DateTimeOffset.UnixEpoch);

    private static string[] Routers(RouterPlan plan)
    {
        Assert.Empty(plan.Errors);
        return [.. plan.Routers.Values.Select(router => router.Entry).Select(it => $"{it.Name} {it.RouterId} {it.Edges.Single()}").Order()];
    }
}
