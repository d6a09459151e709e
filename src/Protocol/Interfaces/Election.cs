using Pawl.Protocol.Neighbors;

namespace Pawl.Protocol.Interfaces;

/// <summary>A router in two-way contact, and what it says of itself.</summary>
internal readonly record struct Candidate(NeighborKey Key, byte Priority, bool ClaimsDr, bool ClaimsBackup)
{
    public static Candidate Of(NeighborKey key, byte priority, Designation claims) =>
        new(key, priority, claims.Designated == key.Id, claims.Backup == key.Id);
}

/// <summary>RFC 2328 §9.4.</summary>
internal static class Election
{
    public static Designation Hold(NeighborKey self, byte priority, Designation standing, IReadOnlyList<Candidate> neighbors)
    {
        var before = Candidate.Of(self, priority, standing);
        var result = Count([before, .. neighbors]);

        // Step 4: if this router became or ceased to be DR or BDR, the election is repeated, so that it is never both.
        var after = Candidate.Of(self, priority, result);
        return after == before ? result : Count([after, .. neighbors]);
    }

    private static Designation Count(Candidate[] candidates)
    {
        var backup = Best(candidates.Where(c => c is { ClaimsDr: false, ClaimsBackup: true })) ?? Best(candidates.Where(c => !c.ClaimsDr));
        var designated = Best(candidates.Where(c => c.ClaimsDr)) ?? backup;
        return new(designated ?? NeighborId.None, backup ?? NeighborId.None);
    }

    private static NeighborId? Best(IEnumerable<Candidate> candidates) => candidates
        .Where(candidate => candidate.Priority > 0)
        .OrderByDescending(candidate => (candidate.Priority, candidate.Key.RouterId.Value))
        .Select(NeighborId? (candidate) => candidate.Key.Id)
        .FirstOrDefault();
}
