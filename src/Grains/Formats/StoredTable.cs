using Pawl.Protocol.Configuration;
using Pawl.Protocol.Routers;

namespace Pawl.Grains.Formats;

/// <summary>Where one instance has routes on one edge, as the router's record stores it. The members' names are the format.</summary>
/// <param name="Number">The protocol number on the routes.</param>
/// <param name="Links">Once its protocol is dropped: those that it had interfaces on.</param>
internal sealed record StoredTable(RoutingProtocol Protocol, EdgeName Edge, uint Table, uint Metric, byte Number, string[] Links)
{
    /// <summary>
    /// What to store with a configuration: its tables, and those of the protocols that it has dropped. Null if all are OSPFv2's own.
    /// </summary>
    /// <param name="running">The instances that have run until now.</param>
    public static StoredTable[]? After(IEnumerable<StoredTable>? stored, IEnumerable<Router> running, RouterConfiguration applied)
    {
        var wanted = applied.Protocols();
        var dropped = running.SelectMany(instance => Of(instance.Configuration, instance.Interfaces))
            .UnionBy(stored ?? [], table => table.Place())
            .Where(table => !wanted.Contains(table.Protocol))
            .ToList();
        return dropped is [] && wanted is [RoutingProtocol.Ospfv2]
            ? null
            : [.. dropped, .. wanted.SelectMany(it => Of(applied.For(it), []))];
    }

    public (EdgeName Edge, KernelSettings Kernel) Place() => (Edge, new(Table, Metric) { Instance = Protocol, Protocol = Number });

    private static IEnumerable<StoredTable> Of(RouterConfiguration instance, IEnumerable<PlannedInterface> interfaces) =>
        from edge in instance.Edges()
        let links = interfaces.Where(it => it.Plan.Name.Edge == edge && !it.Plan.Settings.Passive).Select(it => it.Plan.Name.Link)
        let kernel = instance.Kernel
        select new StoredTable(instance.Protocol, edge, kernel.Table, kernel.Metric, kernel.Protocol, [.. links]);
}
