using System.Text.Json.Serialization;
using Pawl.Protocol.Configuration;

namespace Pawl.Grains.Catalog;

internal sealed record CatalogRecord(CatalogEntry[] Routers);

internal sealed record FormerClaims(uint Table, EdgeName[] Edges, InterfaceName[] Links);

/// <summary>What a router claims at its edges.</summary>
/// <param name="Links">The names and patterns of its interfaces that are not passive.</param>
internal sealed record CatalogEntry(string Name, uint Table, EdgeName[] Edges, InterfaceName[] Links)
{
    /// <summary>While a change is on trial, the claims that undoing it needs; none for a new router. Else null.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public FormerClaims[]? Former { get; init; }

    public static CatalogEntry Of(RouterConfiguration router) => new(
        router.Name,
        router.Kernel.Table,
        [.. router.Edges()],
        [.. router.Areas.SelectMany(area => area.Interfaces).Where(rule => !rule.Settings.Passive)
            .Select(rule => rule.Pattern).Distinct()]);

    /// <summary>Why the two cannot run side by side, or null.</summary>
    public string? ConflictWith(CatalogEntry other)
    {
        foreach (var former in other.Former ?? [])
        {
            if (ConflictWith(new(other.Name, former.Table, former.Edges, former.Links)) is { } conflict)
                return $"{conflict} That holds until the pending change of router {other.Name} is confirmed.";
        }

        foreach (var link in Links)
        {
            foreach (var theirs in other.Links.Where(theirs => theirs.Edge == link.Edge && MayMatchAlike(link.Link, theirs.Link)))
                return $"The interface `{link}` overlaps `{theirs}` of router {other.Name}. A link serves one router: narrow either.";
        }

        return Table == other.Table && Edges.Intersect(other.Edges).ToList() is [var edge, ..]
            ? $"Router {other.Name} already uses kernel table {Table} on edge {edge}. Give this one its own with `kernel: {{table: N}}`."
            : null;
    }

    /// <summary>Whether some name matches both patterns.</summary>
    private static bool MayMatchAlike(string a, string b)
    {
        var meets = new bool[a.Length + 2, b.Length + 2];
        meets[a.Length, b.Length] = true;
        for (var i = a.Length; i >= 0; i--)
        {
            for (var j = b.Length; j >= 0; j--)
            {
                var (x, y) = (i < a.Length ? a[i] : '\0', j < b.Length ? b[j] : '\0');
                meets[i, j] |= x == '*' || y == '*'
                    ? meets[i + 1, j] || meets[i, j + 1]
                    : (x == y || x == '?' || y == '?') && meets[i + 1, j + 1];
            }
        }

        return meets[0, 0];
    }
}
