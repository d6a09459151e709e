namespace Pawl.Interop.Tests.Rig;

/// <summary>What a router does beyond its interfaces, which each kind of router writes in its own language.</summary>
public sealed record Policy
{
    public static readonly Policy Plain = new();

    /// <summary>An area that is not listed is a normal one.</summary>
    public OspfArea[] Areas { get; init; } = [];

    public External[] Externals { get; init; } = [];

    /// <summary>Each is named by the far end's router ID, and has its transit area as its area.</summary>
    public OspfInterface[] VirtualLinks { get; init; } = [];

    public bool Rfc1583 { get; init; }

    /// <summary>It may restart gracefully. FRR also needs it to help, and to take opaque LSAs.</summary>
    public bool IsGraceful { get; init; }

    public bool IsStubRouter { get; init; }

    /// <summary>BIRD logs no events, of which each external is one. Its neighbors' state changes can then not be counted.</summary>
    public bool IsQuiet { get; init; }

    /// <summary>Further top-level settings in Pawl's words, as an object to serialize.</summary>
    public object? ForPawl { get; init; }

    public OspfArea Area(string id) => Areas.FirstOrDefault(area => area.Id == id) ?? new(id);

    /// <summary>With the twins of its prefixes in these families, in place of the prefixes.</summary>
    public Policy In(params IEnumerable<IpFamily> families)
    {
        return this with
        {
            Areas = [.. Areas.Select(area => area with { Ranges = Twins(area.Ranges), ExternalRanges = Twins(area.ExternalRanges) })],
            Externals =
            [
                .. from family in families
                   from route in Externals
                   where family.Has(route.Prefix)
                   select route with { Prefix = family.Twin(route.Prefix), Gateway = route.Gateway is { } via ? family.Twin(via) : null },
            ],
        };

        AreaRange[] Twins(AreaRange[] ranges) =>
        [
            .. from family in families
               from range in ranges
               where family.Has(range.Prefix)
               select range with { Prefix = family.Twin(range.Prefix) },
        ];
    }
}

/// <param name="Type"><c>normal</c>, <c>stub</c> or <c>nssa</c>.</param>
public sealed record OspfArea(string Id, string Type = "normal")
{
    public bool Summaries { get; init; } = true;

    public int DefaultCost { get; init; } = 1;

    public AreaRange[] Ranges { get; init; } = [];

    public AreaRange[] ExternalRanges { get; init; } = [];

    public bool AlwaysTranslates { get; init; }
}

public sealed record AreaRange(string Prefix, bool Advertise = true);

/// <summary>A static route that a router exports. With a gateway on an OSPF network, that is its forwarding address.</summary>
public sealed record External(string Prefix, int Type = 2, int Metric = 100, IpAddress? Gateway = null, uint Tag = 0)
{
    public static External[] Many(int count) => [.. Enumerable.Range(0, count).Select(i => new External($"172.16.{i / 256}.{i % 256}/32"))];
}
