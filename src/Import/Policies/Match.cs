using System.IO.Enumeration;

namespace Pawl.Import.Policies;

/// <summary>The prefixes inside one, of some lengths. <paramref name="Shortest"/> is at least the prefix's own length.</summary>
internal readonly record struct PrefixRange(Prefix Prefix, int Shortest, int Longest)
{
    public static PrefixRange Exactly(Prefix prefix) => new(prefix, prefix.Length, prefix.Length);

    public static PrefixRange Inside(Prefix prefix) => new(prefix, prefix.Length, prefix.Address.Width);

    public static PrefixRange All(IpFamily family) => Inside(Prefix.Default(family));

    public PrefixRange? And(PrefixRange other)
    {
        var (wide, narrow) = Prefix.Length <= other.Prefix.Length ? (Prefix, other.Prefix) : (other.Prefix, Prefix);
        var both = new PrefixRange(narrow, Math.Max(Shortest, other.Shortest), Math.Min(Longest, other.Longest));
        return both.Shortest <= both.Longest && wide.Contains(narrow.Address) ? both : null;
    }
}

/// <summary>The routes that have all of these properties. It is what one rule of Pawl's filters can test.</summary>
internal sealed record Match
{
    public static readonly Match Any = new();

    public PrefixRange? Prefixes { get; init; }

    /// <summary>A name or a pattern.</summary>
    public string? Link { get; init; }

    /// <summary>The kernel's number for the program that made the route.</summary>
    public byte? Protocol { get; init; }

    public uint? Tag { get; init; }

    public string? RouteType { get; init; }

    public static Match Of(PrefixRange prefixes) => new() { Prefixes = prefixes };

    public static bool IsPattern(string link) => link.AsSpan().ContainsAny('*', '?');

    /// <summary>Every name that matches <paramref name="narrow"/> matches <paramref name="wide"/>. False where that is not plain.</summary>
    public static bool LinkCovers(string wide, string narrow) => wide == narrow
        || (!(wide.Contains('?') && narrow.Contains('*')) && FileSystemName.MatchesSimpleExpression(wide, narrow, ignoreCase: false));

    /// <summary>False only if no name matches both.</summary>
    public static bool LinksMayOverlap(string a, string b)
    {
        if (!IsPattern(a) || !IsPattern(b))
            return LinkCovers(a, b) || LinkCovers(b, a);
        var fixedStart = Math.Min(a.AsSpan().IndexOfAny('*', '?'), b.AsSpan().IndexOfAny('*', '?'));
        return a.AsSpan(0, fixedStart).SequenceEqual(b.AsSpan(0, fixedStart));
    }

    public bool Covers(Match other) => (Protocol is null || Protocol == other.Protocol) && (Tag is null || Tag == other.Tag)
        && (RouteType is null || RouteType == other.RouteType)
        && (Prefixes is not { } ours || (other.Prefixes is { } theirs && ours.And(theirs) == theirs))
        && (Link is null or "*" || (other.Link is not null && LinkCovers(Link, other.Link)));

    public bool MayOverlap(Match other) => (Protocol is null || other.Protocol is null || Protocol == other.Protocol)
        && (Tag is null || other.Tag is null || Tag == other.Tag)
        && (RouteType is null || other.RouteType is null || RouteType == other.RouteType)
        && (Prefixes is not { } ours || other.Prefixes is not { } theirs || ours.And(theirs) is not null)
        && (Link is null || other.Link is null || LinksMayOverlap(Link, other.Link));

    /// <summary>Null if no route matches both.</summary>
    public Match? And(Match other) => !MayOverlap(other) ? null : new()
    {
        Prefixes = Prefixes is { } ours && other.Prefixes is { } theirs ? ours.And(theirs) : Prefixes ?? other.Prefixes,
        Link = Link is null || other.Link is null ? Link ?? other.Link
            : LinkCovers(Link, other.Link) ? other.Link
            : LinkCovers(other.Link, Link) ? Link
            : throw new UnreadableException("the policy needs links that match two patterns at once, which one rule cannot say"),
        Protocol = Protocol ?? other.Protocol,
        Tag = Tag ?? other.Tag,
        RouteType = RouteType ?? other.RouteType,
    };
}
