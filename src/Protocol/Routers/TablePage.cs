namespace Pawl.Protocol.Routers;

/// <summary>The sort key of the last row that a page covers. A reader hands it back unchanged to get the next page.</summary>
/// <param name="Section">In the database, the area and the LS type.</param>
/// <param name="Order">In the database, a link-state ID and an advertising router.</param>
/// <param name="Name">The link of a link-local LSA, or the source of an announcement.</param>
public sealed record TablePosition(ulong Section, ulong Order, string? Name)
{
    /// <summary>Of a route or an announcement.</summary>
    public Prefix? Prefix { get; init; }

    /// <summary>The instance that the next page is of.</summary>
    public RoutingProtocol Protocol { get; init; }

    /// <summary>Before the first row of an instance.</summary>
    public static TablePosition StartOf(RoutingProtocol protocol) => new(0, 0, null) { Protocol = protocol };
}

/// <summary>Consecutive rows of a sorted table. It may be empty although more follow.</summary>
/// <param name="Next">Null on the last page.</param>
public sealed record TablePage<TRow>(ValueList<TRow> Rows, TablePosition? Next)
{
    /// <summary>The activation of the router that answered. Pages of two activations do not make one table.</summary>
    public Guid Activation { get; init; }
}

/// <summary>The limits of one <see cref="TablePage{TRow}"/>.</summary>
public static class TablePage
{
    public const int MaxRows = 4096;

    /// <summary>A page ends with the LSA that reaches this sum.</summary>
    public const int MaxLsaBytes = 512 << 10;

    /// <summary>A page ends with the route that reaches this sum.</summary>
    public const int MaxNextHops = 4 * MaxRows;
}
