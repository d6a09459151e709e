using Pawl.Protocol.Configuration.Sections;
using Pawl.Protocol.Configuration.Syntax;
using Pawl.Protocol.Interfaces;

namespace Pawl.Protocol.Configuration;

/// <summary>Turns the text of a lab file into its model, or into everything that is wrong with it.</summary>
public static class LabReader
{
    /// <inheritdoc cref="ConfigurationReader.Read"/>
    public static Reading<LabConfiguration> Read(
        string fileName, string text, Func<SecretReference, SecretContent> secrets, DateTimeOffset now)
    {
        var report = new Report(fileName);
        var root = DocumentParser.Parse(text, report);
        if (root?.Node is MapNode map && map.Find("router-id") is not null && !IsLab(root))
            root.Error("this is the file of one router, not a lab. Run it with `pawl run`, or put the router under `routers`.");
        else if (root?.Section(["routers", "links", "key-chains", .. Inherited.Known]) is { } section)
            return report.Conclude(ReadLab(section, new(secrets), now));
        return report.Conclude<LabConfiguration>(null);
    }

    /// <summary>Tells a lab file from a router file.</summary>
    public static bool IsLab(string text) => IsLab(DocumentParser.Parse(text, new("")));

    internal static bool IsLab(Field? root) =>
        root?.Node is MapNode map && map.Find("router-id") is null && (map.Find("routers") ?? map.Find("links")) is not null;

    private static LabConfiguration ReadLab(Section lab, SecretReader secrets, DateTimeOffset now)
    {
        var chains = KeyChainReader.Read(lab["key-chains"], secrets);
        var reader = new RouterReader(secrets, now, chains, lab);
        var entries = lab.Require("routers", "{r1: {router-id: 10.255.0.1, areas: ...}}")?.Named("a router");
        if (entries is [])
            lab["routers"]!.Error("`routers` is empty. Add each router under its name.");
        if (entries is { Count: > ConfigurationLimits.LabRouters })
            lab["routers"]!.Error($"the lab has more than {ConfigurationLimits.LabRouters} routers. Split it.");

        Dictionary<string, LabRouter?> routers = [];
        Dictionary<RouterId, string> owners = [];
        foreach (var (name, field) in entries?.Take(ConfigurationLimits.LabRouters) ?? [])
        {
            if (!Spelling.IsName(name))
            {
                field.Error($"this is no valid name for a router. {Spelling.NameRule}");
                continue;
            }

            routers[name] = null;
            if (field.Section([.. RouterReader.Known, "loopback"]) is not { } section || reader.Read(section, name) is not { } router)
                continue;
            if (!owners.TryAdd(router.RouterId, name))
                section["router-id"]!.Reject($"{name} and {owners[router.RouterId]} have the same router ID. Give each its own.");
            routers[name] = new(router, ReadLoopback(section["loopback"], router.RouterId));
        }

        foreach (var chain in chains)
            KeyChainRules.Check(chain, now);
        return new(routers.Values.OfType<LabRouter>().ToValueList(), new LinkReader(routers).Read(lab["links"]));
    }

    private static ValueList<LinkAddress> ReadLoopback(Field? field, RouterId id)
    {
        if (field is null)
            return [LinkAddress.Parse($"{id}/32")];
        return LinkReader.ReadAddresses(field, "a loopback address", mayBeBare: true);
    }
}
