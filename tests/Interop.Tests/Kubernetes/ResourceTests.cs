using static Pawl.Interop.Tests.Kubernetes.KubeLab;

namespace Pawl.Interop.Tests.Kubernetes;

/// <summary>AddressPools, OspfRouters and the annotations of Services, beside those of the chart.</summary>
[Collection(typeof(OnKubernetes))]
public sealed class ResourceTests(KubeLab lab) : KubernetesTest(lab)
{
    private const string Accepted = "routing.pawl/Accepted";
    private const string Announced = "routing.pawl/Announced";

    [Fact]
    public async Task A_pool_honours_requests_says_when_it_is_empty_and_gives_a_freed_address_again()
    {
        await UseChart();
        await Lab.Apply(Pool("small", "198.18.0.8/31"));
        await Lab.Apply(Service("asks", spec: "loadBalancerIP: 198.18.0.8"));
        await Lab.Draws("198.18.0.8", Nodes);
        await Lab.Apply(Service("any", "pawl/pool: small"));
        await Lab.Draws("198.18.0.9", Nodes);

        await Lab.Apply(
            Service("late", "pawl/pool: small") + Service("twin", "pawl/address: 198.18.0.8")
            + Service("far", "pawl/address: 203.0.113.9"));

        await Lab.Tells("service/late", "PoolExhausted", "The pool small is empty");
        await Lab.Tells("addresspool/small", "PoolExhausted");
        Assert.Contains("the Service default/asks has", await Lab.HasCondition("service/twin", Accepted, false, "AddressInUse"));
        await Lab.HasCondition("service/far", Accepted, false, "AddressNotInPool");
        await Lab.HasCondition("service/far", Announced, false, "NoAddress");
        await Lab.Kubectl("delete service any");
        Assert.Contains("It has 198.18.0.9 from the pool small", await Lab.HasCondition("service/late", Accepted, true, "AddressAssigned"));

        // A Service that takes on a second family gets a second address, and loses it with that family.
        await Lab.Apply(Pool("vast", "2001:db8:200::/64"));
        await Lab.Apply(Service("grows", """pawl/pool: "default,vast" """));
        await Lab.HasCondition("service/grows", Accepted, true, "AddressAssigned");
        await Lab.Kubectl("""patch service grows -p {"spec":{"ipFamilyPolicy":"RequireDualStack"}}""");
        await Lab.Draws("2001:db8:100::2", Nodes);
        await Lab.Kubectl("annotate service grows pawl/address=2001:db8:200::80");
        await Lab.Draws("2001:db8:200::80", Nodes);
        Assert.Contains("9007199254740991", await Lab.Kubectl("get addresspool vast"));
        await Lab.Kubectl("annotate service grows pawl/address-");
        await Lab.Kubectl("""patch service grows -p {"spec":{"ipFamilyPolicy":"SingleStack"}}""");
        await Wait.Until(() => Lab.Get("addresspool vast"), pool => (int)pool["status"]!["assigned"]! == 0);
        await Lab.Draws("2001:db8:200::80");
        Assert.Contains("should match", (await Lab.TryApply(Pool("typo", "2001:db8::g/64"))).Expect(1).Error);

        // A pool that is wrong, or gone, takes nothing back.
        await Lab.Apply(Pool("second", "198.18.0.0/24") + Pool("wrong", "198.18.1.1/24"));
        Assert.Contains("overlaps the pool small", await Lab.HasCondition("addresspool/second", "Ready", false, "Overlap"));
        await Lab.Tells("addresspool/wrong", "InvalidAddresses", "has host bits");
        await Lab.Kubectl("delete addresspools second wrong small vast");
        await Lab.HasCondition("service/asks", Accepted, true, "AddressOutsidePools");
        Assert.Contains("It keeps 198.18.0.9.", await Lab.HasCondition("service/late", Accepted, false, "NoPool"));
        await Lab.Draws("198.18.0.9", Nodes);

        await Lab.Kubectl("delete services -l trial");
        await Lab.Draws("198.18.0.9");
    }

    [Fact]
    public async Task No_address_is_given_twice_or_changed_when_the_holder_of_the_Lease_freezes_in_the_middle_and_wakes()
    {
        await UseChart();
        var node = await NodeOfLease();
        var changes = await Lab.Changes();

        var creating = Lab.Apply(string.Concat(Enumerable.Range(0, 40).Select(number => Service($"many-{number}"))));
        await Wait.Until(Addresses, given => given.Count > 0);
        await Lab.Run("on", node, "sh", "-c", "kill -STOP $(pgrep -f '^pawl silo')");
        await creating;
        var early = await Addresses();
        await Lab.Apply(Service("last"));
        await Wait.Until(Addresses, given => given.Count == 41);
        await Lab.Run("on", node, "sh", "-c", "kill -CONT $(pgrep -f '^pawl silo')");
        await Lab.Settles();

        var final = await Addresses();
        Assert.Equal(42, final.Values.Append(WebAddress).Distinct().Count());
        Assert.Empty(early.Except(final));
        await Lab.Draws(final["last"], Nodes);
        await Lab.Kubectl("delete services -l trial --wait=false");
        await Wait.Until(() => Lab.Get("addresspool default"), pool => (int)pool["status"]!["assigned"]! == Lab.WebAddresses.Count);
        Assert.Equal(changes, await Lab.Changes());

        async Task<Dictionary<string, string>> Addresses() => (await Lab.Get("services -l trial"))["items"]!.AsArray()
            .Where(service => service!["status"]!["loadBalancer"]!["ingress"] is not null)
            .ToDictionary(
                service => (string)service!["metadata"]!["name"]!,
                service => (string)service!["status"]!["loadBalancer"]!["ingress"]![0]!["ip"]!);
    }

    [Fact]
    public async Task A_Service_sets_its_metric_type_and_tag_and_keeps_them_through_a_mistake()
    {
        await UseChart();

        await Lab.Apply(Service("tagged", """pawl/address: 198.51.100.50, pawl/metric: "7", pawl/metric-type: "1", pawl/tag: "255" """));

        var route = await Wait.Until(Route, text => text.Contains("OSPF-E1"));
        Assert.Contains("OSPF.metric1: 17", route);
        Assert.Contains("OSPF.tag: 0x000000ff", route);
        await Lab.Kubectl("annotate --overwrite service tagged pawl/metric=low");
        await Lab.Tells("service/tagged", "InvalidAnnotation", "pawl/metric takes a number");

        // The routers have read the mistake once they announce a later Service.
        await Lab.Apply(Service("later", "pawl/address: 198.51.100.51"));
        await Lab.Draws("198.51.100.51", Nodes);
        Assert.Contains("OSPF.metric1: 17", await Route());
        await Lab.Kubectl("delete services -l trial");

        async Task<string> Route() => (await Lab.Try("birdc", "show", "route", "198.51.100.50/32", "all")).Output;
    }

    [Fact]
    public async Task A_labelled_Service_is_announced_with_the_address_of_another_allocator_while_it_has_endpoints()
    {
        await UseChart();
        await Lab.Apply(Service("foreign").Replace("pawl/ospf", "example.org/other").Replace("trial:", "pawl/announce: \"true\", trial:"));
        await Lab.HasCondition("service/foreign", Announced, false, "NoAddress");

        await Lab.Kubectl(
            """patch service foreign --subresource status -p {"status":{"loadBalancer":{"ingress":[{"ip":"198.18.5.5"}]}}}""");

        await Lab.Draws("198.18.5.5", Nodes);
        await Lab.Kubectl("""patch service foreign -p {"spec":{"selector":{"app":"none"}}}""");
        await Lab.Draws("198.18.5.5");
        await Lab.Tells("service/foreign", "NoEndpoints");
        await Lab.Kubectl("label service foreign pawl/announce-");
        await Wait.Until(() => Lab.Kubectl("get service foreign -o jsonpath={.status}"), status => !status.Contains("routing.pawl"));
        await Lab.Kubectl("delete service foreign");
    }

    [Fact]
    public async Task A_narrower_OspfRouter_takes_its_nodes_over_and_a_wrong_one_names_its_cause_and_changes_nothing()
    {
        await UseChart();
        await using var watch = await RouteWatch.Begin(Lab);
        await Lab.Kubectl("label node node2 rack=b");

        Assert.Contains("unknown field", (await Lab.TryApply(Rack("priorty: 0"))).Expect(1).Error);
        Assert.Contains("less than or equal to 65535", (await Lab.TryApply(Rack("cost: 70000"))).Expect(1).Error);
        await Lab.Apply(Rack("cost: 77"));
        await Lab.HasCondition("ospfrouter/rack-b", "Ready", true, "Ready");
        await Wait.Until(() => Lab.Kubectl("get ospfrouters --no-headers"), rows => rows.Split().Where(word => word != "").ToList() is
            ["default", "2", "4", "True", _, _, "rack-b", "1", "2", "True", _, _]);

        await Lab.Apply(Rack("cost: 88, authentication: {mode: cryptographic, key-chain: gone}"));
        Assert.Contains(
            "spec.router.areas[0.0.0.0].interfaces.eth0.authentication.key-chain",
            await Lab.HasCondition("ospfrouter/rack-b", "Accepted", false, "InvalidConfiguration"));
        await Lab.Tells("ospfrouter/rack-b", "InvalidConfiguration", "no key chain has this name");
        await Lab.Raises("reload-failed", "The OspfRouter rack-b was refused");
        Assert.Contains((await Lab.Show<RouteRow>("routes"))!, row => row is { Prefix: "203.0.113.0/24", Cost: 87 });

        await Lab.Kubectl("delete ospfrouter rack-b");
        await Lab.Kubectl("label node node2 rack-");
        await Wait.Until(
            () => Lab.Show<RouteRow>("routes"), rows => rows?.Count(row => row is { Prefix: "203.0.113.0/24", Cost: 20 }) == 3);
        await Lab.Settles();
        await watch.SawOthersUntouched();
    }

    [Fact]
    public async Task A_missing_Secret_is_named_and_the_routers_run_on()
    {
        await UseChart();
        await using var watch = await RouteWatch.Begin(Lab);

        await Lab.Kubectl("-n pawl delete secret pawl-keys");

        const string Cause = "The Secret pawl/pawl-keys does not exist.";
        Assert.Contains(Cause, await Lab.HasCondition("ospfrouter/default", "Ready", false, "InvalidConfiguration"));
        await Lab.Tells("ospfrouter/default", "InvalidConfiguration", Cause);
        await Lab.Run("helm", "-n", "pawl", "upgrade", "pawl", Chart, "--reuse-values", "--set-file", $"key={Lab.Folder}/key");
        await Lab.HasCondition("ospfrouter/default", "Ready", true, "Ready");
        await Lab.Settles();
        await watch.SawOthersUntouched();
    }

    [Fact]
    public async Task A_single_router_on_a_link_that_does_not_exist_raises_an_alarm_until_the_link_does()
    {
        await UseChart();
        await using var watch = await RouteWatch.Begin(Lab);
        await Lab.Apply("""
            apiVersion: routing.pawl/v1alpha1
            kind: OspfRouter
            metadata: {name: side}
            spec:
              router:
                router-id: 10.255.0.9
                authentication: {mode: none}
                kernel: {table: 99}
                areas: {"0": {interfaces: {node1/side0: {passive: true}}}}
            """);

        await Lab.HasCondition("ospfrouter/side", "Ready", false, "LinkMissing");
        await Lab.Raises("link-missing", "node1 has no link `side0`");
        await Lab.Run("on", "node1", "ip", "link", "add", "side0", "type", "bridge");
        await Lab.HasCondition("ospfrouter/side", "Ready", true, "Ready");

        await Lab.Kubectl("delete ospfrouter side");
        await Lab.Run("on", "node1", "ip", "link", "delete", "side0");
        await Lab.Settles();
        await watch.SawOthersUntouched();
    }

    private static string Pool(string name, string addresses) => $$"""
        apiVersion: routing.pawl/v1alpha1
        kind: AddressPool
        metadata: {name: {{name}}}
        spec: {addresses: ["{{addresses}}"], autoAssign: false}
        ---

        """;

    private static string Rack(string settings) => $$"""
        apiVersion: routing.pawl/v1alpha1
        kind: OspfRouter
        metadata: {name: rack-b}
        spec:
          nodeSelector: {matchLabels: {rack: b} }
          router:
            protocols: [ospfv2, ospfv3]
            key-chains: {uplink: [{id: 1, algorithm: hmac-sha-256, key-preparation: rfc2104, secret-file: uplink-1.key}]}
            authentication: {mode: cryptographic, key-chain: uplink}
            kernel: {filter: [{deny: 0.0.0.0/0}, {deny: "::/0"}]}
            areas:
              0.0.0.0:
                interfaces:
                  eth0: {priority: 0, hello-interval: 1, dead-interval: 4, {{settings}} }
        """;
}
