using System.Diagnostics.Metrics;
using Pawl.Grains.Telemetry;
using Pawl.Protocol.Bfd;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using static Pawl.Telemetry.Instruments;

namespace Pawl.Silo.Telemetry;

/// <summary>The metrics of each interface. No label names a neighbor: under <c>mode: none</c> anyone could make up new ones.</summary>
internal static class InterfaceMetrics
{
    /// <summary>
    /// These verdicts have a series from the start, because an alert must see their first packet. The others appear when they happen.
    /// </summary>
    private static readonly Verdict[] Alarming = [Verdict.Replayed, Verdict.BadDigest, Verdict.UnknownKey];

    public static void Add(Meter meter, Func<InterfaceReading[]> read)
    {
        Func<IEnumerable<Measurement<long>>> Each(Func<InterfaceReading, long?> value) => () =>
            from port in read()
            let measured = value(port)
            where measured is not null
            select new Measurement<long>(measured.Value, InstanceLabels.Of(port.Router, port.Protocol, Label("interface", port.Name)));

        Func<IEnumerable<Measurement<long>>> By<T>(
            string label, Func<InterfaceReading, IEnumerable<KeyValuePair<T, long>>> counts, T[] always)
            where T : struct, Enum => () =>
            from port in read()
            from count in counts(port).Concat(always.Select(key => KeyValuePair.Create(key, 0L))).DistinctBy(count => count.Key)
            select new Measurement<long>(
                count.Value, InstanceLabels.Of(port.Router, port.Protocol, Label("interface", port.Name), Label(label, count.Key.Name())));

        meter.CreateObservableCounter("pawl.packets.received", By("verdict", Verdicts, Alarming), null, "Packets received, by verdict.");
        meter.CreateObservableCounter("pawl.packets.sent", Each(port => port.View.Status?.Sent), null, "Packets signed and sent.");
        meter.CreateObservableCounter(
            "pawl.packets.overflowed", Each(port => port.View.Status?.Overflowed), null, "Packets lost to a full queue to the edge.");
        meter.CreateObservableGauge("pawl.neighbors", By("state", States, [NeighborState.Full]), null, "Neighbors, by state.");
        meter.CreateObservableCounter(
            "pawl.neighbor.changes",
            By("state", port => port.View.NeighborChanges?.AsEnumerable() ?? [], [NeighborState.Down, NeighborState.Full]),
            null,
            "Changes of neighbor state, by the state entered.");
        meter.CreateObservableGauge(
            "pawl.neighbors.locked_out",
            Each(port => port.Neighbors.Count(neighbor => neighbor.Status.LockedOut)),
            null,
            "Neighbors whose Hellos verify, but have numbers below their replay marks.");
        meter.CreateObservableGauge("pawl.bfd.sessions", By("state", BfdStates, []), null, "BFD sessions, by state.");
        meter.CreateObservableCounter(
            "pawl.bfd.failures", Each(port => port.View.Status?.BfdFailures), null, "Neighbors that were dropped because BFD failed.");
        meter.CreateObservableGauge(
            "pawl.interface.boots", Each(port => port.View.BootCount), null, "The boot count that the interface sends (RFC 7474).");
        meter.CreateObservableGauge(
            "pawl.interface.queued_packets", Each(port => port.View.Status?.Queued), null, "Packets that wait to be signed and sent.");
        meter.CreateObservableGauge(
            "pawl.interface.unacknowledged_lsas",
            Each(port => port.Neighbors.Sum(neighbor => (long)neighbor.Status.Retransmissions)),
            null,
            "LSAs on the neighbors' retransmission lists.");
        meter.CreateObservableGauge(
            "pawl.interface.requested_lsas",
            Each(port => port.Neighbors.Sum(neighbor => (long)neighbor.Status.Requests)),
            null,
            "LSAs on the neighbors' request lists.");
    }

    private static IEnumerable<KeyValuePair<Verdict, long>> Verdicts(InterfaceReading port) =>
        port.View.Status is { } status ? status.Drops.Prepend(new(Verdict.Ok, status.Accepted)) : [];

    private static IEnumerable<KeyValuePair<BfdState, long>> BfdStates(InterfaceReading port) =>
        from state in Enum.GetValues<BfdState>()
        where port.View.Status?.BfdFailures is not null
        select KeyValuePair.Create(state, port.View.Status!.Bfd.LongCount(session => session.Reading.State == state));

    private static IEnumerable<KeyValuePair<NeighborState, long>> States(InterfaceReading port) =>
        port.Neighbors.AggregateBy(neighbor => neighbor.Status.State, 0L, (count, _) => count + 1);
}
