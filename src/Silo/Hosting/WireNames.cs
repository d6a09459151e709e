using System.Text.RegularExpressions;
using Orleans.Serialization;
using Orleans.Serialization.TypeSystem;
using Pawl.Interfaces.Edges;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Failover;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;

namespace Pawl.Silo.Hosting;

/// <summary>
/// The names under which message types cross between silos. Orleans sends the CLR name of each parameter and result, so without this
/// table, renaming or moving a type would break a cluster of mixed releases. Orleans's <see cref="AliasAttribute"/> will not do: an
/// alias has no assembly, and so is not the name that release 0.1.0 sends.
/// </summary>
internal sealed partial class WireNames(IReadOnlyDictionary<Type, string> names) : ITypeConverter
{
    private readonly Dictionary<string, (string Name, string Assembly)> _toWire = names.ToDictionary(
        entry => entry.Key.FullName!, entry => (entry.Value, ReleasedAssemblyOf(entry.Value)));

    private readonly Dictionary<string, (string Name, string Assembly)> _fromWire = names.ToDictionary(
        entry => entry.Value, entry => (entry.Key.FullName!, entry.Key.Assembly.GetName().Name!));

    private readonly CachedTypeResolver _resolver = new();

    /// <summary>
    /// Never change a string here. A type that is only a member of another is sent without a name, and needs no line. A new type is
    /// sent under its CLR name, and needs a line only if it is renamed after a release.
    /// </summary>
    public static WireNames Released { get; } = new(new Dictionary<Type, string>
    {
        [typeof(Attach)] = "Pawl.Interfaces.Edges.Attach",
        [typeof(Attached)] = "Pawl.Interfaces.Edges.Attached",
        [typeof(DescribeEdge)] = "Pawl.Interfaces.Edges.DescribeEdge",
        [typeof(Detach)] = "Pawl.Interfaces.Edges.Detach",
        [typeof(Detached)] = "Pawl.Interfaces.Edges.Detached",
        [typeof(EdgeReply)] = "Pawl.Interfaces.Edges.EdgeReply",
        [typeof(EdgeStatus)] = "Pawl.Interfaces.Edges.EdgeStatus",
        [typeof(Inbound)] = "Pawl.Interfaces.Edges.Inbound",
        [typeof(InstallRoutes)] = "Pawl.Interfaces.Edges.InstallRoutes",
        [typeof(KernelRouteView)] = "Pawl.Interfaces.Edges.KernelRouteView",
        [typeof(LinkView)] = "Pawl.Interfaces.Edges.LinkView",
        [typeof(Receive)] = "Pawl.Interfaces.Edges.Receive",
        [typeof(Refusal)] = "Pawl.Interfaces.Edges.Refusal",
        [typeof(RoutesInstalled)] = "Pawl.Interfaces.Edges.RoutesInstalled",
        [typeof(GetHighWaterMarks)] = "Pawl.Interfaces.Edges.Testify",
        [typeof(HighWaterMarks)] = "Pawl.Interfaces.Edges.Testimony",
        [typeof(Transmit)] = "Pawl.Interfaces.Edges.Transmit",
        [typeof(Transmitted)] = "Pawl.Interfaces.Edges.Transmitted",
        [typeof(WatchKernelRoutes)] = "Pawl.Interfaces.Edges.WatchKernelRoutes",
        [typeof(WatchLinks)] = "Pawl.Interfaces.Edges.WatchLinks",
        [typeof(AnnouncementChange)] = "Pawl.Interfaces.Grains.AnnouncementChange",
        [typeof(AnnouncementReply)] = "Pawl.Interfaces.Grains.AnnouncementReply",
        [typeof(ConfigurationSource)] = "Pawl.Interfaces.Grains.ConfigurationSource",
        [typeof(InterfaceView)] = "Pawl.Interfaces.Grains.InterfaceView",
        [typeof(JoinReply)] = "Pawl.Interfaces.Grains.JoinReply",
        [typeof(JoinRequest)] = "Pawl.Interfaces.Grains.JoinRequest",
        [typeof(Reservation)] = "Pawl.Interfaces.Grains.Reservation",
        [typeof(ReservationRequest)] = "Pawl.Interfaces.Grains.ReservationRequest",
        [typeof(RouterView)] = "Pawl.Interfaces.Grains.RouterView",
        [typeof(SiloView)] = "Pawl.Interfaces.Grains.SiloView",
        [typeof(SourcedAnnouncement)] = "Pawl.Interfaces.Grains.SourcedAnnouncement",
        [typeof(EdgeName)] = "Pawl.Protocol.Configuration.EdgeName",
        [typeof(RouterConfiguration)] = "Pawl.Protocol.Configuration.RouterConfiguration",
        [typeof(DatabaseAnswer)] = "Pawl.Protocol.Flooding.DatabaseAnswer",
        [typeof(DatabaseSummary)] = "Pawl.Protocol.Flooding.DatabaseSummary",
        [typeof(Found)] = "Pawl.Protocol.Flooding.Found",
        [typeof(Install)] = "Pawl.Protocol.Flooding.Install",
        [typeof(Lookup)] = "Pawl.Protocol.Flooding.Lookup",
        [typeof(Receipts)] = "Pawl.Protocol.Flooding.Receipts",
        [typeof(Refused)] = "Pawl.Protocol.Flooding.Refused",
        [typeof(Summarize)] = "Pawl.Protocol.Flooding.Summarize",
        [typeof(InterfaceOrders)] = "Pawl.Protocol.Interfaces.InterfaceOrders",
        [typeof(InterfaceReport)] = "Pawl.Protocol.Interfaces.InterfaceReport",
        [typeof(NeighborCall)] = "Pawl.Protocol.Neighbors.NeighborCall",
        [typeof(NeighborKey)] = "Pawl.Protocol.Neighbors.NeighborKey",
        [typeof(NeighborReply)] = "Pawl.Protocol.Neighbors.NeighborReply",
        [typeof(RouterStatistics)] = "Pawl.Protocol.Routers.Census",
        [typeof(ScopedLsa)] = "Pawl.Protocol.Routers.ScopedLsa",
        [typeof(Route)] = "Pawl.Protocol.Routing.Route",
        [typeof(RouteExplanation)] = "Pawl.Protocol.Routing.RouteExplanation",
        [typeof(IpAddress)] = "Pawl.Protocol.Values.Ipv4Address",
        [typeof(Prefix)] = "Pawl.Protocol.Values.Prefix",
    });

    public IEnumerable<Type> Types => names.Keys;

    public bool Contains(Type type) => names.ContainsKey(type);

    public bool TryFormat(Type type, out string formatted)
    {
        var actual = RuntimeTypeNameFormatter.Format(type);
        formatted = Translate(actual, _toWire);
        return formatted != actual;
    }

    public bool TryParse(string formatted, out Type type)
    {
        var actual = Translate(formatted, _fromWire);
        type = null!;
        return actual != formatted && _resolver.TryResolveType(actual, out type!);
    }

    /// <summary>Each released type was in the assembly that is named like the first two parts of its namespace.</summary>
    private static string ReleasedAssemblyOf(string name) => string.Join('.', name.Split('.')[..2]);

    /// <summary>Replaces each name that the table has, also as the item of an array or the argument of a generic type.</summary>
    private static string Translate(string formatted, Dictionary<string, (string Name, string Assembly)> table) => QualifiedName().Replace(
        formatted,
        match => table.TryGetValue(match.Groups["name"].Value, out var other)
            ? $"{other.Name}{match.Groups["array"].Value},{other.Assembly}"
            : match.Value);

    [GeneratedRegex(@"(?<name>Pawl\.[\w.+]+)(?<array>(\[\])*), ?Pawl\.[\w.]+")]
    private static partial Regex QualifiedName();
}
