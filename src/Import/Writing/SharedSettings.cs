using Pawl.Import.Model;
using Pawl.Import.Yaml;

namespace Pawl.Import.Writing;

/// <summary>
/// Joins what the source sets for each protocol and Pawl only for all. The first protocol decides, and the rest is listed.
/// </summary>
internal static class SharedSettings
{
    /// <summary>These concern one protocol, or mean nothing to a protocol that does not set them.</summary>
    private static readonly string[] MayBeOneSided =
    [
        "router-id", "description", "rfc1583-compatibility", "reference-bandwidth", "kernel.metric", "kernel.table", "default-cost",
        "default-type",
    ];

    public static Map Join(IReadOnlyList<(Instance Instance, Map Settings)> each)
    {
        var joined = new Map();
        foreach (var key in each.SelectMany(it => it.Settings.Entries).Select(entry => entry.Key).Distinct())
        {
            var (decider, settings) = MayBeOneSided.Contains(key) ? each.First(it => it.Settings[key] is not null) : each[0];
            var chosen = settings[key];
            joined.Set(key, chosen?.For(chosen));
            foreach (var (instance, own) in each.Where(it => it.Instance != decider))
            {
                if ($"{own[key]}" == $"{chosen}" || key == "description")
                    chosen?.From(own[key]?.Origins.Except(chosen.Origins).ToList() ?? []);
                else if (own[key] is not null || !MayBeOneSided.Contains(key))
                    Overrule(own[key]?.Origins, instance, decider, key, chosen);
            }
        }

        return joined;
    }

    public static void Overrule(List<Statement>? origins, Instance overruled, Instance decider, string key, Node? value = null)
    {
        foreach (var origin in origins is [_, ..] ? origins : [overruled.Header])
        {
            origin.Differs($"Pawl has one `{key}` for {decider.Protocol.Name()} and {overruled.Protocol.Name()}, which differ in it. "
                + $"Both get {decider.Protocol.Name()}'s{(value is Scalar ? $", {value}" : "")}.");
        }
    }

    /// <summary>
    /// Copies the settings into a map, with a level for each <c>.</c> in a key, and says which are the source's defaults.
    /// </summary>
    public static void Nest(Map settings, Map into, Syntax syntax)
    {
        foreach (var (path, value) in settings.Entries)
        {
            var keys = path.Split('.');
            keys[..^1].Aggregate(into, (map, key) => map.Under(key)).Set(keys[^1], value);
            if (value.Origins.Count == 0 && path != "router-id")
                into.Comments[keys[0]] = $"as in {syntax.Title()}";
        }
    }
}
