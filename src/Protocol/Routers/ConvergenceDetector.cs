using Pawl.Protocol.Configuration;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Routers;

/// <summary>Decides when a router that has just started has its whole table, so that its edges may drop their stale routes.</summary>
internal sealed class ConvergenceDetector(AttachmentTable attachments, ForwardingTable forwarding)
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan Longest = TimeSpan.FromMinutes(2);

    private Instant _adjacencyChangedAt = Instant.LongAgo;
    private Instant _deadline;

    public Instant NextWake { get; private set; } = Instant.Never;

    public void Begin(TimeSpan deadInterval, Instant now)
    {
        NextWake = now + Poll;
        _deadline = now + deadInterval + Longest;
    }

    public void AdjacencyChanged(Instant now) => _adjacencyChangedAt = now;

    /// <param name="isCalculationDue">The routes are not yet those of the database.</param>
    public void Tick(bool isCalculationDue, Instant now)
    {
        if (now < NextWake)
            return;
        NextWake = now + Poll;
        if (now >= _deadline || (!isCalculationDue && HasConverged(now)))
            End();
    }

    public void End()
    {
        NextWake = Instant.Never;
        foreach (var feed in forwarding.Feeds.Values.Where(feed => !feed.IsComplete))
            feed.MarkComplete();
    }

    /// <summary>
    /// Each interface has found its neighbors or waited for them, and they have had MinLSInterval to describe the new adjacencies.
    /// </summary>
    private bool HasConverged(Instant now) =>
        now - _adjacencyChangedAt > LsaTimers.Default.MinInterval + LsaTimers.SafeGap
        && attachments.All.All(attachment => attachment.Spec is null || (!attachment.IsForming && (attachment.Report?.Adjacent.Count > 0
            || now - attachment.StartedAt > TimeSpan.FromSeconds(attachment.Settings.DeadInterval) + attachment.Settings.BetweenHellos())));
}
