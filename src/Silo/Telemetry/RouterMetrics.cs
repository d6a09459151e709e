using System.Diagnostics.Metrics;
using Pawl.Grains.Telemetry;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Routers;
using static Pawl.Telemetry.Instruments;

namespace Pawl.Silo.Telemetry;

/// <summary>The metrics of each router.</summary>
internal static class RouterMetrics
{
    public static void Add(Meter meter, Func<RouterReading[]> read, TimeProvider time)
    {
        meter.CreateObservableGauge("pawl.database.lsas", () => read().SelectMany(Lsas), null, "LSAs in the database, by area and type.");
        meter.CreateObservableGauge(
            "pawl.routes", Each(read, counts => counts.Routes), null, "Prefixes that the router wants in the kernel.");
        meter.CreateObservableGauge(
            "pawl.routes.at_next_hop_limit",
            Each(read, counts => counts.FullRoutes),
            null,
            "Prefixes with as many next hops as a route may have.");
        meter.CreateObservableGauge("pawl.interface.up", () => read().SelectMany(Links), null, "1 unless the interface is down.");
        meter.CreateObservableGauge(
            "pawl.key.expiry",
            () => read().SelectMany(router => Expiries(router, time.GetUtcNow())),
            "s",
            "Time until the last key of a chain in use expires. Negative afterwards; absent if it never does.");
    }

    private static Func<IEnumerable<Measurement<long>>> Each(Func<RouterReading[]> read, Func<RouterStatistics, int> value) => () =>
        from router in read()
        from instance in router.Instances
        select new Measurement<long>(value(instance), InstanceLabels.Of(router.Name, instance.Protocol));

    private static IEnumerable<Measurement<long>> Lsas(RouterReading router) =>
        from instance in router.Instances
        from table in instance.Lsas
        let area = Label("area", table.Area?.ToString() ?? "all")
        select new Measurement<long>(
            table.Count, InstanceLabels.Of(router.Name, instance.Protocol, area, Label("type", table.Type.Name())));

    private static IEnumerable<Measurement<long>> Links(RouterReading router) =>
        router.View.Interfaces.Select(port => new Measurement<long>(
            port.State == InterfaceState.Down ? 0 : 1,
            InstanceLabels.Of(router.Name, port.Plan.Protocol, Label("interface", port.Plan.Name.ToString()))));

    private static IEnumerable<Measurement<long>> Expiries(RouterReading router, DateTimeOffset now) =>
        from chain in router.View.Configuration.ChainsInUse()
        let left = chain.Expiry() - now
        where left is not null
        select new Measurement<long>((long)left.Value.TotalSeconds, Label("router", router.Name), Label("chain", chain.Name));
}
