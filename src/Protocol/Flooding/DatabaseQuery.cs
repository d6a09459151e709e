using System.Text.Json.Serialization;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;

namespace Pawl.Protocol.Flooding;

/// <summary>What a neighbor needs from its router.</summary>
[JsonDerivedType(typeof(Summarize), "summarize")]
[JsonDerivedType(typeof(Lookup), "lookup")]
[JsonDerivedType(typeof(Install), "install")]
public abstract record DatabaseQuery(InterfaceIdentity Interface)
{
    /// <summary>Set on its way by a silo that can fetch a <see cref="ParkedAnswer"/>. The protocol never reads it.</summary>
    public string? CallerSilo { get; init; }
}

/// <summary>Asks for the database summary, as an exchange begins. From then on the router floods every change to the interface.</summary>
public sealed record Summarize(InterfaceIdentity Interface) : DatabaseQuery(Interface);

public sealed record Lookup(InterfaceIdentity Interface, ValueList<LsaKey> Keys) : DatabaseQuery(Interface);

public sealed record Install(InterfaceIdentity Interface, NeighborKey From, ValueList<Arrival> Arrivals) : DatabaseQuery(Interface);

/// <param name="Requested">We asked for it, so it did not come by flooding and MinLSArrival does not apply.</param>
public readonly record struct Arrival(Lsa Lsa, bool Requested);

[JsonDerivedType(typeof(DatabaseSummary), "summary")]
[JsonDerivedType(typeof(Found), "found")]
[JsonDerivedType(typeof(Receipts), "receipts")]
[JsonDerivedType(typeof(Refused), "refused")]
[JsonDerivedType(typeof(ParkedAnswer), "parked")]
public abstract record DatabaseAnswer
{
    /// <summary>The version of the database that answered.</summary>
    public DatabaseVersion AsOf { get; init; }

    /// <summary>
    /// Ranges of versions that were lost in a failover: an earlier activation of the router may have had them, and this one does not.
    /// </summary>
    public ValueList<VersionGap> Gaps { get; init; }
}

/// <param name="Headers">Sorted by <see cref="LsaKey.Order"/>.</param>
/// <param name="Flushed">The LSAs at MaxAge, in ascending order of version.</param>
public sealed record DatabaseSummary(DatabaseVersion Version, ValueList<LsaHeader> Headers, ValueList<FloodedLsa> Flushed) : DatabaseAnswer
{
    /// <summary>The version of the latest LSA in the summary that changed the topology, and was not a mere refresh.</summary>
    public DatabaseVersion LastChange { get; init; }
}

public sealed record Found(ValueList<Lsa> Lsas) : DatabaseAnswer;

/// <param name="Each">One for each arrival.</param>
public sealed record Receipts(ValueList<Receipt> Each) : DatabaseAnswer;

/// <summary>A requested LSA is not in the database, or the router no longer has that interface.</summary>
public sealed record Refused : DatabaseAnswer;

/// <summary>Between two silos, stands for an answer that must be fetched in parts. A neighbor never sees it.</summary>
public sealed record ParkedAnswer(string Silo, Guid Ticket) : DatabaseAnswer;

/// <summary>The steps of RFC 2328 §13 at which an LSA can end.</summary>
public enum Outcome
{
    /// <summary>(4): a flush of something that we do not have.</summary>
    Unneeded,

    /// <summary>(5).</summary>
    Installed,

    /// <summary>(5a): it came too soon after the last instance.</summary>
    Discarded,

    /// <summary>(7).</summary>
    Duplicate,

    /// <summary>(8).</summary>
    Older,

    /// <summary>RFC 1765 §2.3.1: the database is full. It is not acknowledged, so it comes again.</summary>
    NoRoom,
}

/// <param name="Version">For a duplicate, the version at which the database installed its copy.</param>
/// <param name="Newer">The database's copy, if it is to be sent back.</param>
public readonly record struct Receipt(Outcome Outcome, DatabaseVersion Version = default, Lsa? Newer = null);
