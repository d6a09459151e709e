using System.Text.Json;
using System.Text.Json.Nodes;
using k8s;
using k8s.Models;
using Pawl.Interfaces.Grains;
using Pawl.Kubernetes.Addresses;
using Pawl.Kubernetes.Announcing;
using Pawl.Kubernetes.Api;
using Pawl.Kubernetes.Reporting;
using Pawl.Protocol.Configuration;
using Pawl.Silo.Tests.Kubernetes.StandIn;

namespace Pawl.Silo.Tests.Kubernetes;

public sealed class ServiceConditionsTests
{
    private const string Ipv4IsAnnounced = "198.51.100.1 is announced by a. ";

    [Theory]
    [InlineData("ospfv2 ospfv3", "ospfv2 ospfv3", "Announced", Ipv4IsAnnounced + "2001:db8::1 is announced by a.")]
    [InlineData("ospfv3 ospfv3-ipv4", "ospfv3 ospfv3-ipv4", "Announced", Ipv4IsAnnounced + "2001:db8::1 is announced by a.")]
    [InlineData("ospfv2 ospfv3", "ospfv2", "NotAnnounced", "No router announces 2001:db8::1. a: It is not ready (NoNeighbor)")]
    [InlineData("ospfv2", "ospfv2", "NoProtocol", "2001:db8::1. a: It runs no protocol that carries IPv6. Add ospfv3 to its `protocols`.")]
    [InlineData("ospfv3", "ospfv3", "NoProtocol", "carries IPv4. Add ospfv2 to its `protocols`. 2001:db8::1 is announced by a.")]
    public void A_Service_is_announced_only_if_each_family_has_a_protocol_with_a_neighbor(
        string protocols, string full, string reason, string message)
    {
        var announced = Conditions(Health(protocols, full), IpFamily.Ipv4, IpFamily.Ipv6)[1];

        Assert.Equal((reason == "Announced", reason), (announced.IsTrue, announced.Reason));
        Assert.Contains(message, announced.Message);
    }

    [Fact]
    public void Each_address_is_named_with_its_pool_and_a_family_without_endpoints_too() => Assert.Equal(
        [
            "It has 198.51.100.1 from the pool four. It has 2001:db8::1 from the pool six.",
            Ipv4IsAnnounced + "It has no ready IPv6 endpoint.",
        ],
        Conditions(Health("ospfv2 ospfv3", "ospfv2 ospfv3"), IpFamily.Ipv4).Select(condition => condition.Message));

    [Fact]
    public void A_router_is_not_ready_while_one_of_its_protocols_has_no_neighbor()
    {
        Assert.Null(Health("ospfv2 ospfv3", "ospfv2 ospfv3").TroubleOf("a"));
        Assert.StartsWith("No neighbor is Full under ospfv3. ", Health("ospfv2 ospfv3", "ospfv2").TroubleOf("a")?.Message);
        Assert.StartsWith("No neighbor is Full. ", Health("ospfv2", "").TroubleOf("a")?.Message);
    }

    private static RouterHealth Health(string protocols, string full)
    {
        var text = $"""
            router-id: 10.0.0.1
            protocols: [{protocols.Replace(' ', ',')}]
            authentication:
              mode: none
            areas:
              0:
                interfaces:
                  a/eth0:
            """;
        var configuration = ConfigurationReader.Read("a.yaml", text, _ => default!, DateTimeOffset.UnixEpoch).Value!;
        var heard = RoutingProtocols.All.Where(protocol => full.Split(' ').Contains(protocol.Name())).ToValueList();
        RouterReport report = new(configuration, [], heard.Count, [], null) { FullProtocols = heard };
        return new(new Dictionary<string, RouterReport> { ["a"] = report });
    }

    /// <summary>Of a dual-stack Service that has both its addresses, and ready endpoints of these families.</summary>
    private static Condition[] Conditions(RouterHealth health, params IpFamily[] endpoints)
    {
        var json = Objects.Service("web", "")
            .With("spec ipFamilies", new JsonArray("IPv4", "IPv6"))
            .With("status loadBalancer ingress", JsonNode.Parse("""[{"ip": "198.51.100.1"}, {"ip": "2001:db8::1"}]"""));
        var service = LoadBalancer.Of(KubernetesJson.Deserialize<V1Service>(json.ToJsonString()), new("pawl/ospf", null))!;
        EdgeName edge = new("a");
        var plan = new AnnouncementPlan(
            [new(edge, [])],
            new Dictionary<string, ServiceFacts> { [service.Name] = service.Announced! },
            endpoints.Select(family => new SliceFacts(service.Name, family, [edge])));
        var addresses = new AddressPlan([Pool("four", "198.51.100.0/24"), Pool("six", "2001:db8::/64")], [service], []);
        return new ServiceConditions(addresses, plan, AnnouncedService.All([new("a", default, [edge], edge)], plan, health)).Of(service)!;

        static AddressPool Pool(string name, params string[] addresses) =>
            AddressPool.Of(new() { Metadata = new() { Name = name }, Spec = JsonSerializer.SerializeToElement(new { addresses }) });
    }
}
