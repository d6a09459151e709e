using System.Text.Json;
using System.Text.Json.Nodes;

namespace Pawl.Interop.Tests.Rig;

/// <summary>Writes Pawl's configuration as JSON, which is YAML too. The loopback joins the first interface's area.</summary>
public static class PawlConfiguration
{
    public static string Text(Node node, params OspfInterface[] interfaces) => Text(node, Policy.Plain, interfaces);

    public static string Text(Node node, Policy policy, params OspfInterface[] interfaces)
    {
        policy = policy.In(node.Families);
        var chains = interfaces.Concat(policy.VirtualLinks).SelectMany(settings => ProtocolsOf(node, settings).Select(settings.Under))
            .SelectMany(settings => new[] { settings.Keying, settings.Keying.AlsoAccept }.OfType<Keying>()
                .Where(keying => keying.Keys.Length > 0).Select(keying => (Name: Chain(settings, keying), keying.Keys)))
            .DistinctBy(chain => chain.Name).ToDictionary(chain => chain.Name, chain => chain.Keys.Select(Key));
        var areas = interfaces.GroupBy(settings => settings.Area)
            .ToDictionary(area => area.Key, area => area.ToDictionary(it => it.Name, object (it) => Interface(node, it)));
        areas[interfaces[0].Area]["lo"] = new { Passive = true };
        var router = Fields(new
        {
            RouterId = node.Id,
            Protocols = node.Protocols is [RoutingProtocol.Ospfv2] ? null : node.Protocols,
            KeyChains = chains.Count > 0 ? chains : null,
            Areas = areas.ToDictionary(area => area.Key, area => Area(node, policy.Area(area.Key), area.Value, policy.VirtualLinks)),
            StaticRoutes = policy.Externals is [] ? null : policy.Externals.Select(Route),
            GracefulRestart = policy.IsGraceful ? new { OnStop = true } : null,
            StubRouter = policy.IsStubRouter ? new { Always = true } : null,
        });
        if (policy.Rfc1583)
            router["rfc1583-compatibility"] = true;
        foreach (var (key, value) in Fields(policy.ForPawl ?? new { }))
            router[key] = value?.DeepClone();
        return router.ToJsonString(Json.Options);
    }

    /// <summary>Replaces the configuration file, and tells nobody.</summary>
    public static PawlRouter Write(this PawlRouter pawl, Policy policy, params OspfInterface[] interfaces)
    {
        File.WriteAllText(pawl.Configuration, Text(pawl.Node, policy, interfaces));
        return pawl;
    }

    public static async Task Apply(this PawlRouter pawl, Policy policy, params OspfInterface[] interfaces) =>
        (await pawl.Write(policy, interfaces).Command("apply", pawl.Configuration)).Expect(0);

    private static JsonObject Fields(object settings) => JsonSerializer.SerializeToNode(settings, Json.Options)!.AsObject();

    private static object Area(Node node, OspfArea area, Dictionary<string, object> interfaces, OspfInterface[] crossing) => new
    {
        Type = area.Type == "normal" ? null : area.Type,
        Summaries = area.Summaries ? (bool?)null : false,
        DefaultCost = area.Type == "normal" ? (int?)null : area.DefaultCost,
        Ranges = area.Ranges is [] ? null : area.Ranges,
        ExternalRanges = area.ExternalRanges is [] ? null : area.ExternalRanges,
        Translator = area.AlwaysTranslates ? "always" : null,
        TranslatorStability = area.Type == "nssa" ? 2 : (int?)null,
        Interfaces = interfaces,
        VirtualLinks = crossing.Any(link => link.Area == area.Id)
            ? crossing.Where(link => link.Area == area.Id).ToDictionary(link => link.Name, link => Virtual(node, link))
            : null,
    };

    private static JsonObject Virtual(Node node, OspfInterface link)
    {
        var fields = Interface(node, link);
        Array.ForEach(["type", "cost", "priority"], key => fields.Remove(key));
        return fields;
    }

    private static object Route(External route) =>
        new { route.Prefix, Via = route.Gateway, Blackhole = route.Gateway is null, MetricType = route.Type, route.Metric, route.Tag };

    private static string Chain(OspfInterface settings, Keying keying) =>
        $"keys-{settings.Name.Replace("*", "")}{(ReferenceEquals(settings.Keying, settings.KeyingOfV3) ? "-v3" : "")}"
        + (ReferenceEquals(keying, settings.Keying) ? "" : "-also");

    private static JsonObject Mode(OspfInterface settings, Keying keying) => Fields(new
    {
        keying.Mode,
        KeyChain = keying.Keys.Length > 0 ? Chain(settings, keying) : null,
        AlsoAccept = keying.AlsoAccept is { } also ? new[] { Mode(settings, also) } : null,
    });

    private static RoutingProtocol[] ProtocolsOf(Node node, OspfInterface settings) =>
        [.. node.Protocols.Intersect(settings.Protocols ?? node.Protocols)];

    private static JsonObject Key(TestKey key)
    {
        var fields = JsonSerializer.SerializeToNode(key, Json.Options)!.AsObject();
        if (key.Algorithm == Algorithm.None)
            fields.Remove("algorithm");
        return fields;
    }

    /// <summary>The settings under its first protocol, and a map for each other with what differs.</summary>
    private static JsonObject Interface(Node node, OspfInterface settings)
    {
        var protocols = ProtocolsOf(node, settings);
        var fields = Settings(settings.Under(protocols[0]));
        foreach (var protocol in protocols[1..])
        {
            var differing = Settings(settings.Under(protocol)).Where(it => !JsonNode.DeepEquals(it.Value, fields[it.Key]))
                .ToDictionary(it => it.Key, it => it.Value?.DeepClone());
            if (differing.Count > 0)
                fields[protocol.Name()] = new JsonObject(differing);
        }

        if (protocols.Length < node.Protocols.Length)
            fields["protocols"] = JsonSerializer.SerializeToNode(protocols, Json.Options);
        return fields;
    }

    private static JsonObject Settings(OspfInterface settings) => settings.Options.ForPawl(new
    {
        Type = settings.IsBroadcast ? "broadcast" : "point-to-point",
        settings.Cost,
        settings.Priority,
        HelloInterval = settings.Hello,
        DeadInterval = settings.Dead,
        RetransmitInterval = settings.Retransmit,
        Authentication = Mode(settings, settings.Keying),
    });
}
