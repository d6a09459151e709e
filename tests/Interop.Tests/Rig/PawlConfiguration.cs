using System.Text.Json;
using System.Text.Json.Nodes;

namespace Pawl.Interop.Tests.Rig;

/// <summary>Writes Pawl's configuration as JSON, which is YAML too. The loopback joins the first interface's area.</summary>
public static class PawlConfiguration
{
    public static string Text(Node node, params OspfInterface[] interfaces) => Text(node, Policy.Plain, interfaces);

    public static string Text(Node node, Policy policy, params OspfInterface[] interfaces)
    {
        var chains = interfaces.Concat(policy.VirtualLinks).Where(settings => settings.Keying.Keys.Length > 0)
            .ToDictionary(Chain, settings => settings.Keying.Keys.Select(Key));
        var areas = interfaces.GroupBy(settings => settings.Area)
            .ToDictionary(area => area.Key, area => area.ToDictionary(settings => settings.Name, object (settings) => Interface(settings)));
        areas[interfaces[0].Area]["lo"] = new { Passive = true };
        var router = Fields(new
        {
            RouterId = node.Id,
            KeyChains = chains.Count > 0 ? chains : null,
            Areas = areas.ToDictionary(area => area.Key, area => Area(policy.Area(area.Key), area.Value, policy.VirtualLinks)),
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

    private static object Area(OspfArea area, Dictionary<string, object> interfaces, OspfInterface[] crossing) => new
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
            ? crossing.Where(link => link.Area == area.Id).ToDictionary(link => link.Name, Virtual)
            : null,
    };

    private static JsonObject Virtual(OspfInterface link)
    {
        var fields = Interface(link);
        Array.ForEach(["type", "cost", "priority"], key => fields.Remove(key));
        return fields;
    }

    private static object Route(External route) =>
        new { route.Prefix, Via = route.Gateway, Blackhole = route.Gateway is null, MetricType = route.Type, route.Metric, route.Tag };

    private static string Chain(OspfInterface settings) => $"keys-{settings.Name.Replace("*", "")}";

    private static JsonObject Key(TestKey key)
    {
        var fields = JsonSerializer.SerializeToNode(key, Json.Options)!.AsObject();
        if (key.Algorithm == Algorithm.None)
            fields.Remove("algorithm");
        return fields;
    }

    private static JsonObject Interface(OspfInterface settings) => settings.Options.ForPawl(new
    {
        Type = settings.IsBroadcast ? "broadcast" : "point-to-point",
        settings.Cost,
        settings.Priority,
        HelloInterval = settings.Hello,
        DeadInterval = settings.Dead,
        RetransmitInterval = settings.Retransmit,
        Authentication = new { settings.Keying.Mode, KeyChain = settings.Keying.Keys.Length > 0 ? Chain(settings) : null },
    });
}
