using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;

namespace Pawl.Protocol.Flooding;

/// <summary>
/// Numbers the changes of a router's database. Flooding, acknowledgements and the journal each track progress as "everything up to version
/// N".
/// </summary>
public readonly record struct DatabaseVersion(long Value)
{
    public static DatabaseVersion Latest(DatabaseVersion a, DatabaseVersion b) => a > b ? a : b;

    public DatabaseVersion Next() => new(Value + 1);

    public DatabaseVersion Previous() => new(Value - 1);

    public static bool operator <(DatabaseVersion a, DatabaseVersion b) => a.Value < b.Value;

    public static bool operator >(DatabaseVersion a, DatabaseVersion b) => a.Value > b.Value;

    public static bool operator <=(DatabaseVersion a, DatabaseVersion b) => a.Value <= b.Value;

    public static bool operator >=(DatabaseVersion a, DatabaseVersion b) => a.Value >= b.Value;
}

/// <param name="From">The neighbor that sent it, if that one is on the interface that this flood is for.</param>
/// <param name="IsChange">The instance changes the topology, and is not a mere refresh.</param>
public readonly record struct FloodedLsa(Lsa Lsa, DatabaseVersion Version, NeighborKey? From = null, bool IsChange = false);

/// <summary>The changes in an interface's scope since its last batch, in ascending order, up to <paramref name="Through"/>.</summary>
public sealed record FloodBatch(ValueList<FloodedLsa> Lsas, DatabaseVersion Through)
{
    /// <summary>
    /// Ranges of versions that were lost in a failover: an earlier activation of the router may have had them, and this one does not.
    /// </summary>
    public ValueList<VersionGap> Gaps { get; init; }
}
