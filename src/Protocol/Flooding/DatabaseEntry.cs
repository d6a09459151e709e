using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;

namespace Pawl.Protocol.Flooding;

/// <summary>How far an LSA is flooded: through one area, or through the whole AS if <paramref name="Area"/> is null.</summary>
/// <param name="Link">The name of the one interface that the LSA stays on.</param>
public readonly record struct Scope(AreaId? Area, string? Link = null)
{
    public static readonly Scope AutonomousSystem;

    public static Scope Of(LsaType type, InterfaceIdentity through) => type.Scope switch
    {
        FloodingScope.AutonomousSystem => AutonomousSystem,
        FloodingScope.Link => OfLink(through),
        _ => new(through.Area),
    };

    public static Scope OfLink(InterfaceIdentity link) => new(link.Area, link.Name.ToString());

    /// <summary>The scopes that a router has a database for, with the type that decides what each may hold.</summary>
    public static IEnumerable<(Scope Scope, AreaType Type)> Of(RouterConfiguration router) => router.Areas
        .Select(area => (new Scope(area.Id), area.Type))
        .Concat(router.Areas.Any(area => area.Type == AreaType.Normal) ? [(AutonomousSystem, AreaType.Normal)] : []);
}

/// <summary>The neighbor that an instance came from, and whether we had asked for it.</summary>
internal sealed record Origin(InterfaceName Interface, NeighborKey Neighbor, bool Requested);

/// <summary>One instance in the database. A newer instance, or reaching MaxAge, makes a new entry.</summary>
internal sealed class DatabaseEntry(Scope scope, Lsa lsa, DatabaseVersion version, Instant installedAt, Origin? origin)
{
    public Scope Scope => scope;

    /// <summary>With the age that it had when it was installed.</summary>
    public Lsa Lsa => lsa;

    public DatabaseVersion Version => version;

    public Instant InstalledAt => installedAt;

    /// <summary>Null if this router made or flushed it.</summary>
    public Origin? Origin => origin;

    /// <summary>The instance changes the topology. A refresh or an opaque LSA does not (RFC 3623 §3.2).</summary>
    public bool IsChange { get; set; }

    public bool IsGone { get; set; }

    public Instant SentBackAt { get; set; } = Instant.LongAgo;

    public Instant ExpiresAt => lsa.IsMaxAge ? Instant.Never : installedAt + TimeSpan.FromSeconds(LsaHeader.MaxAge - lsa.Age);

    public Lsa At(Instant now) => lsa.AgedBy((now - installedAt).Ticks / TimeSpan.TicksPerSecond);
}
