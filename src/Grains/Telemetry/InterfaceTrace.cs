using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Telemetry;

namespace Pawl.Grains.Telemetry;

/// <summary>An interface's spans: adjacencies that form and end, and updates that verified. A Hello has none.</summary>
/// <param name="router">Null where the process has only one.</param>
internal sealed class InterfaceTrace(string? router, InterfaceKey key)
{
    private readonly Dictionary<NeighborKey, (Activity Whole, Activity? Stage)> _forming = [];
    private readonly Dictionary<NeighborState, long> _changes = [];
    private string? _batch;
    private string? _lastChange;

    /// <summary>How often a neighbor has entered each state.</summary>
    public IReadOnlyDictionary<NeighborState, long> Changes => _changes.ToDictionary();

    /// <summary>The edge's span for the last batch, if that held a genuine update. The edge drops any other.</summary>
    public string? Confirmed { get; private set; }

    public void BeginBatch(string? edgeSpan) => (_batch, Confirmed) = (edgeSpan, null);

    /// <summary>Call it just before the neighbor's grain.</summary>
    public Activity? BeginCall(NeighborKey to, NeighborCall call)
    {
        if (!Spans.AreWanted)
            return null;
        var span = call.Packets.Any(packet => packet.Body is LinkStateUpdate) ? Begin("neighbor.update", _batch, to) : null;
        CarriedTrace.Set(span?.Id);
        return span;
    }

    /// <summary>A replay verifies too, and must leave no more behind than a forgery.</summary>
    public void EndCall(Activity? span, NeighborCall call, NeighborReply reply)
    {
        if (span is null || reply.Accepted <= call.Packets.Count(packet => packet.Body is not LinkStateUpdate))
            return;
        span.SetTag("pawl.packets", reply.Accepted).Stop();
        Confirmed = _batch;
    }

    /// <summary>Call it just before a report, so that the routes which follow from an adjacency join its trace.</summary>
    public void BeginReport()
    {
        CarriedTrace.Set(_lastChange);
        _lastChange = null;
    }

    /// <summary>Puts a notice in the log, under the span that it belongs to.</summary>
    public void Tell(ILogger logger, string label, Notice notice)
    {
        if (notice is not NeighborChanged(var neighbor, var change))
        {
            logger.Tell(label, notice);
            return;
        }

        _changes[change.To] = _changes.GetValueOrDefault(change.To) + 1;
        var span = Spans.AreWanted ? Follow(neighbor, change) : null;
        using (Spans.Enter(span))
            logger.Tell(label, notice);
        if (!_forming.ContainsKey(neighbor))
            span?.Stop();
        if (change.From == NeighborState.Full || change.To == NeighborState.Full)
            _lastChange = span?.Id;
    }

    private Activity? Follow(NeighborKey neighbor, StateChange change)
    {
        var (from, to, cause) = change;

        // Two routers that are neither DR nor BDR stay in 2-Way for good.
        var goesOn = to is not (NeighborState.Down or NeighborState.Attempt or NeighborState.TwoWay or NeighborState.Full);
        if (!_forming.Remove(neighbor, out var forming))
        {
            if (Begin(goesOn || to > from ? "adjacency.form" : "adjacency.end", null, neighbor) is not { } begun)
                return null;
            forming = (begun.SetTag("pawl.from", from.Name()).SetTag("pawl.cause", cause.Name()), null);
        }
        else if (to < from)
        {
            // An attempt that falls back ends its trace, so that one which loops for ever still shows.
            forming.Whole.SetStatus(ActivityStatusCode.Error, $"{from.Name()} -> {to.Name()} ({cause.Name()})");
            goesOn = false;
        }

        forming.Stage?.Stop();
        if (goesOn)
            _forming[neighbor] = (forming.Whole, Spans.Begin($"adjacency.{to.Name()}", forming.Whole.Id));
        return forming.Whole.SetTag("pawl.state", to.Name());
    }

    private Activity? Begin(string name, string? parent, NeighborKey neighbor) => Spans.Begin(name, parent)
        ?.SetTag("pawl.router", router)
        .SetTag("pawl.protocol", key.Protocol.Name())
        .SetTag("pawl.interface", key.Name.ToString())
        .SetTag("pawl.neighbor", neighbor.RouterId.ToString());
}
