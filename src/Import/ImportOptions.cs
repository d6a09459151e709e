namespace Pawl.Import;

public enum Syntax
{
    Frr,
    Bird,
    Cisco,
}

/// <summary>The files that an <c>include</c> names, or a clause that says why they cannot be read.</summary>
public sealed record Included(IReadOnlyList<SourceFile> Files, string? Failure = null);

public sealed record ImportOptions
{
    /// <summary>Null to tell it from the text.</summary>
    public Syntax? From { get; init; }

    /// <summary>It replaces the source's.</summary>
    public RouterId? RouterId { get; init; }

    /// <summary>The source's name for a link, and the name that it has on Pawl's host.</summary>
    public IReadOnlyList<(string Old, string New)> Links { get; init; } = [];

    /// <summary>What the names of the secret files begin with.</summary>
    public string Stem { get; init; } = "pawl";

    /// <summary>FRR and BIRD write key lifetimes in local time.</summary>
    public TimeZoneInfo Zone { get; init; } = TimeZoneInfo.Utc;

    /// <summary>Decides only which warnings the written file gets about its keys.</summary>
    public DateTimeOffset Now { get; init; }

    /// <summary>Takes the including file, and the path or pattern that it names.</summary>
    public Func<SourceFile, string, Included> Include { get; init; } = (_, _) => new([], "it does not exist");
}

/// <summary>What keeps any input from taking unbounded time or memory. docs/limits.md lists these.</summary>
public static class ImportLimits
{
    /// <summary>Of all files together.</summary>
    public const int Bytes = 8 << 20;

    public const int Files = 256;
    public const int IncludeDepth = 8;

    /// <summary>Of blocks, expressions and calls.</summary>
    public const int Nesting = 48;

    /// <summary>For one protocol.</summary>
    public const int Interfaces = 4096;

    public const int Areas = 256;

    /// <summary>In one policy, once it is a flat list.</summary>
    public const int Rules = 2000;

    /// <summary>Comparisons of rules and steps of filters, for all policies together.</summary>
    public const long PolicySteps = 50_000_000;

    public const int StaticRoutes = 20_000;

    /// <summary>Interfaces, times what each of them has to be combined with.</summary>
    public const int Combinations = 100_000;

    internal static void Check(long count, int limit, string what)
    {
        if (count > limit)
            throw new ImportException($"This has more than {limit} {what}. Import a part, and add the rest by hand.");
    }
}
