using System.Text.Json.Nodes;
using k8s;
using k8s.Models;
using Pawl.Kubernetes;
using Pawl.Kubernetes.Announcing;
using Pawl.Kubernetes.Api;
using Pawl.Protocol.Configuration;
using Pawl.Silo.Tests.Kubernetes.StandIn;
using static Pawl.Silo.Tests.Kubernetes.StandIn.Objects;

namespace Pawl.Silo.Tests.Kubernetes;

public sealed class AnnouncementPlanTests
{
    private const string Address = "198.51.100.1";
    private const string Host = Address + "/32";

    private static readonly ServiceChoice Choice = new("pawl/ospf", new("pawl/announce", "true"));
    private static readonly JsonObject[] Nodes = [Node("a", "192.0.2.1", "10.244.1.0/24"), Node("b", "192.0.2.2", "10.244.2.0/24")];

    [Theory]
    [InlineData("Cluster", true, Host, Host)]
    [InlineData("Cluster", null, Host, Host)]
    [InlineData("Cluster", false, "", "")]
    [InlineData("Local", true, Host, "")]
    [InlineData("Local", false, "", "")]
    public void A_node_announces_what_it_can_serve_given_one_endpoint_on_the_first(string policy, bool? ready, string first, string second)
    {
        var plan = Plan(Service("web", Address, policy), Slice("web", ("a", ready), ("b", false)));

        Assert.Equal((first, second), (Services(plan, "a"), Services(plan, "b")));
    }

    [Fact]
    public void A_router_on_several_nodes_announces_a_local_service_only_if_each_has_an_endpoint()
    {
        JsonObject[] objects = [Service("web", Address, "Local"), Slice("web", ("a", true))];

        Assert.Equal("", Services(Plan(objects), "a", "b"));
        Assert.Equal(Host, Services(Plan([.. objects, Slice("web", ("b", true)).With("metadata name", "second")]), "a", "b"));
    }

    [Theory]
    [InlineData("spec loadBalancerClass", "\"other/class\"")]
    [InlineData("spec type", "\"ClusterIP\"")]
    [InlineData("metadata namespace", "\"elsewhere\"")]
    [InlineData("metadata deletionTimestamp", "\"2026-01-01T00:00:00Z\"")]
    [InlineData("status", "{}")]
    [InlineData("status loadBalancer ingress", """[{"ip": "198.51.100.1", "ipMode": "Proxy"}]""")]
    [InlineData("status loadBalancer ingress", """[{"hostname": "web.example"}]""")]
    [InlineData("status loadBalancer ingress", """[{"ip": "127.0.0.1"}, {"ip": "224.0.0.5"}, {"ip": "0.0.0.0"}]""")]
    public void A_service_is_not_announced_with(string path, string json)
    {
        var service = Service("web", Address)
            .With("spec loadBalancerIP", "203.0.113.1").With("spec externalIPs", new JsonArray("203.0.113.2"));

        Assert.Equal("", Services(Plan(service.With(path, JsonNode.Parse(json)), Slice("web", ("a", true))), "a"));
    }

    [Theory]
    [InlineData("true", Host)]
    [InlineData("false", "")]
    public void A_label_chooses_a_service_of_no_class(string value, string expected)
    {
        var service = Service("web", Address).With("spec loadBalancerClass", null).With("metadata labels pawl/announce", value);

        Assert.Equal(expected, Services(Plan(service, Slice("web", ("a", true))), "a"));
    }

    [Fact]
    public void No_slice_an_empty_one_and_one_of_the_other_family_serve_nothing()
    {
        var service = Service("web", Address);

        Assert.Equal("", Services(Plan(service), "a"));
        Assert.Equal("", Services(Plan(service, Slice("web")), "a"));
        Assert.Equal("", Services(Plan(service, Slice("web", ("a", true)).With("addressType", "IPv6")), "a"));
    }

    [Theory]
    [InlineData("Local", Host, "2001:db8::1/128")]
    [InlineData("Cluster", $"{Host} 2001:db8::1/128", $"{Host} 2001:db8::1/128")]
    public void Each_family_goes_by_its_own_endpoints(string policy, string first, string second)
    {
        var service = Service("web", Address, policy)
            .With("status loadBalancer ingress", JsonNode.Parse("""[{"ip": "2001:db8::1"}, {"ip": "198.51.100.1"}, {"ip": "fe80::1"}]"""));

        var plan = Plan(service, Slice("web", ("a", true)), Slice("web", ("b", true)).With("addressType", "IPv6"));

        Assert.Equal((first, second), (Services(plan, "a"), Services(plan, "b")));
        Assert.Equal(Host, Services(Plan(service, Slice("web", ("a", true))), "a"));
    }

    [Fact]
    public void An_address_that_services_share_is_announced_once_while_any_is_served() => Assert.Equal(Host, Services(
        Plan(Service("tcp", Address), Service("udp", Address), Service("off", Address),
            Slice("tcp", ("a", true)), Slice("udp", ("b", true))), "a"));

    [Theory]
    [InlineData("metadata labels node.kubernetes.io/exclude-from-external-load-balancers", "\"\"")]
    [InlineData("status conditions", """[{"type": "NetworkUnavailable", "status": "True"}]""")]
    public void A_node_that_takes_no_traffic_still_announces_its_pods(string path, string json)
    {
        var node = Node("c", "192.0.2.3", "10.244.3.0/24").With(path, JsonNode.Parse(json));

        var plan = Plan(node, Service("web", Address), Slice("web", ("c", true)));

        Assert.Equal((Host, ""), (Services(plan, "a"), Services(plan, "c")));
        Assert.Equal(["10.244.3.0/24", "2001:db8::/64"], plan.PodRanges([new("c")]).Select(range => $"{range.Prefix}"));
    }

    [Fact]
    public void An_edge_that_is_no_node_announces_nothing()
    {
        var plan = Plan(Service("web", Address), Slice("web", ("a", true)));

        Assert.Equal("", Services(plan, "outside"));
        Assert.Empty(plan.PodRanges([new("outside")]));
    }

    [Theory]
    [InlineData("pawl/metric", "0", 0u, 2, 0u)]
    [InlineData("pawl/metric", "16777214", 16777214u, 2, 0u)]
    [InlineData("pawl/metric-type", "1", 20u, 1, 0u)]
    [InlineData("pawl/tag", "4294967295", 20u, 2, uint.MaxValue)]
    [InlineData("pawl/metric", "16777215", 5u, 1, 6u)]
    [InlineData("pawl/metric", "-1", 5u, 1, 6u)]
    [InlineData("pawl/metric-type", "3", 5u, 1, 6u)]
    [InlineData("pawl/tag", "", 5u, 1, 6u)]
    public void An_annotation_sets_the_metric_and_a_wrong_one_leaves_it(string annotation, string value, uint metric, int type, uint tag)
    {
        var plan = Plan(Service("web", Address).With($"metadata annotations {annotation}", value), Slice("web", ("a", true)));
        Dictionary<Prefix, ExternalMetric> present = new() { [Prefix.Parse(Host)] = new(5, 1, 6) };

        Assert.Equal(new(metric, type, tag), Assert.Single(plan.Services([new("a")], present)).Metric);
    }

    private static string Services(AnnouncementPlan plan, params string[] edges) =>
        string.Join(' ', plan.Services([.. edges.Select(edge => new EdgeName(edge))]).Select(announcement => announcement.Prefix));

    private static AnnouncementPlan Plan(params JsonObject[] objects)
    {
        return new(
            Of<V1Node>("Node").Select(Facts.Of).OfType<NodeFacts>(),
            Of<V1Service>("Service").Where(service => Facts.Of(service, Choice) is not null)
                .ToDictionary(service => $"{service.Namespace()}/{service.Name()}", service => Facts.Of(service, Choice)!),
            Of<V1EndpointSlice>("EndpointSlice").Select(Facts.Of).OfType<SliceFacts>());

        IEnumerable<T> Of<T>(string kind) =>
            objects.Concat(Nodes).Where(item => (string?)item["kind"] == kind)
                .Select(item => KubernetesJson.Deserialize<T>(item.ToJsonString()));
    }
}
