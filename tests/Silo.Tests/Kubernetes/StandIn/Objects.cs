using System.Text.Json.Nodes;

namespace Pawl.Silo.Tests.Kubernetes.StandIn;

/// <summary>Kubernetes objects as they are on the wire, written without the client library that reads them.</summary>
internal static class Objects
{
    public static JsonObject Node(string name, string address, string? podRange = null) => Parse($$"""
        {
          "kind": "Node", "apiVersion": "v1",
          "metadata": {"name": "{{name}}", "creationTimestamp": "2026-01-01T00:00:00Z", "labels": {"kubernetes.io/os": "linux"} },
          "spec": { {{(podRange is null ? "" : $"\"podCIDR\": \"{podRange}\", \"podCIDRs\": [\"{podRange}\", \"2001:db8::/64\"]")}} },
          "status": {
            "addresses": [{"type": "Hostname", "address": "{{name}}"}, {"type": "InternalIP", "address": "{{address}}"}],
            "capacity": {"cpu": "2", "memory": "8131676Ki"},
            "conditions": [{"type": "Ready", "status": "True", "lastHeartbeatTime": "2026-01-01T00:00:00Z"}]
          }
        }
        """);

    /// <summary>In the namespace <c>shop</c>, of the class that the manifests announce.</summary>
    public static JsonObject Service(string name, string address, string policy = "Cluster") => Parse($$"""
        {
          "kind": "Service", "apiVersion": "v1", "metadata": {"name": "{{name}}", "namespace": "shop"},
          "spec": {
            "type": "LoadBalancer", "loadBalancerClass": "pawl/ospf", "externalTrafficPolicy": "{{policy}}",
            "ports": [{"port": 80, "targetPort": "http", "nodePort": 30080}]
          },
          "status": {"loadBalancer": {"ingress": [{"ip": "{{address}}", "ipMode": "VIP"}]} }
        }
        """);

    public static JsonObject Slice(string service, params (string Node, bool? Ready)[] endpoints)
    {
        var slice = Parse($$"""
            {
              "kind": "EndpointSlice", "apiVersion": "discovery.k8s.io/v1", "addressType": "IPv4", "ports": null,
              "metadata": {"name": "{{service}}-x7k2p", "namespace": "shop", "labels": {"kubernetes.io/service-name": "{{service}}"} }
            }
            """);

        // An empty list is null on the wire.
        slice["endpoints"] = endpoints is [] ? null : new JsonArray([.. endpoints.Select((endpoint, index) => new JsonObject
        {
            ["addresses"] = new JsonArray($"10.244.0.{index + 1}"),
            ["nodeName"] = endpoint.Node,
            ["conditions"] = endpoint.Ready is { } ready ? new JsonObject { ["ready"] = ready } : [],
        })]);
        return slice;
    }

    /// <summary>Sets one field, whose path has spaces between its parts.</summary>
    public static JsonObject With(this JsonObject item, string path, JsonNode? value)
    {
        var parts = path.Split(' ');
        parts[..^1].Aggregate((JsonNode)item, (node, part) => node[part] ??= new JsonObject())[parts[^1]] = value;
        return item;
    }

    public static JsonObject Parse(string json) => JsonNode.Parse(json)!.AsObject();
}
