using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;

namespace Pawl.Protocol.Bfd;

/// <summary>The sessions that an interface wants from its edge.</summary>
public sealed record BfdRequest(IpAddress Local, BfdTimers Timers, ValueList<IpAddress> Neighbors);

/// <summary>The session with one neighbor, as the edge has it.</summary>
/// <param name="HasFailed">It has fallen since the interface last asked. It may be up again by now.</param>
/// <param name="Trouble">Why the edge cannot run it; else null.</param>
public sealed record BfdStatus(IpAddress Address, BfdReading Reading, bool HasFailed = false, string? Trouble = null);

/// <summary>An interface as a client of BFD (RFC 5882): which sessions it wants, and what their states mean for its neighbors.</summary>
public sealed class BfdClient
{
    private readonly NeighborTable _neighbors;
    private ValueList<BfdStatus> _sessions;

    internal BfdClient(NeighborTable neighbors) => _neighbors = neighbors;

    /// <summary>How many adjacencies it has ended.</summary>
    public long Failures { get; private set; }

    public string? Trouble => _sessions.FirstOrDefault(session => session.Trouble is not null)?.Trouble;

    /// <summary>Null unless BFD is on. As in BIRD and FRR, a neighbor has a session from 2-Way on.</summary>
    public BfdRequest? Wanted(InterfaceSpec spec) => spec.Settings.Bfd is { } settings
        ? new(
            spec.Identity.Address.Local,
            new(settings.Interval, settings.Multiplier),
            [.. _neighbors.AtLeast(NeighborState.TwoWay).Select(neighbor => neighbor.Key.Address).Distinct().Order()])
        : null;

    /// <summary>A session for each neighbor that should have one, whether or not the edge has reported it.</summary>
    internal ValueList<BfdStatus> Describe(InterfaceSpec spec) =>
    [
        .. (Wanted(spec)?.Neighbors ?? []).Select(address =>
            _sessions.FirstOrDefault(session => session.Address == address) ?? new(address, BfdReading.Unknown)),
    ];

    /// <summary>
    /// Under <c>strict</c>, the neighbors with which an adjacency may begin; else null. RFC 5882 §4.1 allows one whose BFD is AdminDown.
    /// </summary>
    internal ValueList<IpAddress>? Confirmed(InterfaceSpec spec) => spec.Settings.Bfd is { Strict: true }
        ? _sessions.Where(it => it.Reading is { State: BfdState.Up } or { RemoteState: BfdState.AdminDown }).Select(it => it.Address)
            .ToValueList()
        : default(ValueList<IpAddress>?);

    internal void Take(ValueList<BfdStatus> sessions)
    {
        _sessions = sessions;
        foreach (var neighbor in _neighbors.AtLeast(NeighborState.TwoWay))
        {
            // RFC 5882 §4.3.2: a neighbor that restarts gracefully takes its BFD along, unless that has said otherwise.
            var session = sessions.FirstOrDefault(session => session.Address == neighbor.Key.Address);
            if (session is { HasFailed: true } && (neighbor.Status.GraceLeft is null || session.Reading.IsIndependent))
            {
                _neighbors.Command(neighbor, NeighborCommand.BfdFailed);
                Failures++;
            }
            else if (neighbor.Status.State == NeighborState.TwoWay)
            {
                _neighbors.Queue(neighbor);
            }
        }
    }
}
