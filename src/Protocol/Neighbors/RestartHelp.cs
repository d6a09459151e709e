using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Neighbors;

public enum HelpEvent
{
    Began,

    /// <summary>The neighbor was not Full, had a change to acknowledge or gave no time; or helping is turned off.</summary>
    Refused,
    Completed,
    PeriodExpired,
    TopologyChanged,
    AdjacencyEnded,
}

/// <summary>RFC 3623 §3: while a neighbor restarts, its adjacency is advertised as if nothing had happened.</summary>
internal sealed class RestartHelp(NeighborKey neighbor)
{
    /// <summary>
    /// The last database version that was checked for topology changes. A neighbor in ExStart gets no floods, so its summary is checked
    /// instead.
    /// </summary>
    private DatabaseVersion _checked;
    private DatabaseVersion _resumedAt;

    public bool IsActive => Until != Instant.LongAgo;

    public Instant Until { get; private set; } = Instant.LongAgo;

    public void Resume(NeighborStatus status, Instant now)
    {
        Until = now + status.GraceLeft ?? Instant.LongAgo;
        _checked = status.Seen;
        _resumedAt = status.GraceLeft is null ? default : status.Seen;
    }

    /// <summary>§3.1 and §3.2 (1), for an LSA that has just been installed.</summary>
    /// <param name="full">Null unless the neighbor is Full.</param>
    public void Hear(Lsa lsa, Adjacency? full, NeighborContext context, NeighborEffects effects, Instant now)
    {
        if (!GraceLsa.Is(lsa.Key) || lsa.Key.Advertiser != neighbor.RouterId)
            return;

        // Where a router may have several interfaces on one network, the address says which of them restarts.
        var grace = new GraceLsa(lsa);
        if (context.Interface.Type != NetworkType.PointToPoint && grace.Address is { } address && address != neighbor.Id)
            return;

        var left = TimeSpan.FromSeconds(Math.Min(grace.Period ?? 0L, GracefulRestartSettings.LongestPeriod) - lsa.Age);
        if (lsa.IsMaxAge)
        {
            End(HelpEvent.Completed, effects);
        }
        else if (IsActive)
        {
            Until = now + left;
        }
        else if (context.Helps && full is { HasUnacknowledgedChange: false } && left > TimeSpan.Zero)
        {
            Until = now + left;
            _checked = full.Seen;
            effects.Help.Add(HelpEvent.Began);
        }
        else
        {
            effects.Help.Add(HelpEvent.Refused);
        }
    }

    /// <summary>§3.2 (3): a change that the neighbor would have been told of, and now cannot follow.</summary>
    public void Flood(FloodBatch batch, Adjacency? full, NeighborContext context, NeighborEffects effects, Instant now)
    {
        foreach (var (lsa, version, from, isChange) in batch.Lsas)
        {
            // After a failover, unacknowledged LSAs are flooded again, and the journal marks them all as changes. They must not end the
            // help.
            if (from == neighbor || version <= _resumedAt)
                continue;
            if (isChange)
                End(HelpEvent.TopologyChanged, effects);
            else
                Hear(lsa, full, context, effects, now);
        }

        _checked = batch.Through;
    }

    public void Exchange(DatabaseSummary summary, NeighborEffects effects)
    {
        if (summary.LastChange > _checked)
            End(HelpEvent.TopologyChanged, effects);
    }

    public void End(HelpEvent why, NeighborEffects effects)
    {
        if (IsActive)
            effects.Help.Add(why);
        Until = Instant.LongAgo;
    }
}
