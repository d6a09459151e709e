using System.Text.Json;
using System.Text.Json.Nodes;

namespace Pawl.Interop.Tests.Rig;

/// <summary>Writes Pawl's configuration as JSON, which is YAML too. The loopback joins the first interface's area.</summary>
public static class PawlConfiguration
{
    public static string Text(Node node, params OspfInterface[] interfaces)
    {
        var chains = interfaces.Where(settings => settings.Keying.Keys.Length > 0)
            .ToDictionary(Chain, settings => settings.Keying.Keys.Select(Key));
        var areas = interfaces.GroupBy(settings => settings.Area)
            .ToDictionary(area => area.Key, area => new { Interfaces = area.ToDictionary(settings => settings.Name, Interface) });
        areas[interfaces[0].Area].Interfaces["lo"] = new { Passive = true };
        var router = new { RouterId = node.Id, KeyChains = chains.Count > 0 ? chains : null, Areas = areas };
        return JsonSerializer.Serialize(router, Json.Options);
    }

    private static string Chain(OspfInterface settings) => $"keys-{settings.Name.Replace("*", "")}";

    private static JsonObject Key(TestKey key)
    {
        var fields = JsonSerializer.SerializeToNode(key, Json.Options)!.AsObject();
        if (key.Algorithm == Algorithm.None)
            fields.Remove("algorithm");
        return fields;
    }

    private static object Interface(OspfInterface settings) => settings.Options.ForPawl(new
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
