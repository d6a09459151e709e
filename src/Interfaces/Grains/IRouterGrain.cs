using System.Text.Json.Serialization;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Failover;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.History;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;

namespace Pawl.Interfaces.Grains;

/// <summary>One router. In a cluster and in a lab its key is its name.</summary>
[Alias("router")]
public interface IRouterGrain : IGrainWithStringKey
{
    /// <summary>Creates or changes the router. In a cluster it first stores the source, without which it could not come back.</summary>
    /// <exception cref="IOException">The store refused, and nothing has changed.</exception>
    [Alias("configure")]
    [ResponseTimeout("00:00:15")]
    Task Configure(RouterConfiguration configuration, ConfigurationSource? source);

    /// <summary>As <see cref="Configure"/>, and undone unless it is confirmed in time. In a cluster with no silo of 0.1.0.</summary>
    [Alias("configure-on-trial")]
    [ResponseTimeout("00:00:15")]
    Task ConfigureOnTrial(RouterConfiguration configuration, ConfigurationSource source, uint seconds);

    /// <exception cref="IOException">The store refused, and the change is still pending.</exception>
    [Alias("confirm")]
    [ResponseTimeout("00:00:15")]
    Task<Confirmation> Confirm();

    /// <summary>Withdraws the router from the network and the kernels. Returns the edges that could not be told.</summary>
    /// <param name="delete">Also remove its configuration and its journal from the store.</param>
    [Alias("depart")]
    [ResponseTimeout("00:00:20")]
    Task<EdgeName[]> Depart(bool delete);

    /// <summary>
    /// In one process, asks the neighbors for a grace period and stores it; the process must then end without a word. False if the
    /// router is not configured so, has no neighbor or cannot store it, and should depart instead.
    /// </summary>
    [Alias("prepare-restart")]
    [ResponseTimeout("00:00:20")]
    Task<bool> PrepareRestart();

    /// <summary>Activates the router if its silo died.</summary>
    /// <param name="callRoll">Silos have come or gone: see that every interface is still there.</param>
    [Alias("wake")]
    Task Wake(bool callRoll);

    [Alias("move")]
    Task Move(SiloAddress target);

    [Alias("join")]
    Task<JoinReply> Join(JoinRequest request);

    /// <summary>False if the interface must join first.</summary>
    [Alias("report")]
    Task<bool> Report(InterfaceReport report, uint bootCount);

    /// <summary>Null if the interface has yet to join: ask again.</summary>
    [Alias("ask")]
    Task<DatabaseAnswer?> Ask(DatabaseQuery query, uint bootCount);

    /// <summary>An interface found the store behind its witness.</summary>
    [Alias("store-rolled-back")]
    Task StoreRolledBack();

    /// <summary>Stores the change, and then advertises it. It outlasts restarts, and ends when the router is deleted.</summary>
    /// <exception cref="IOException">The store refused, and nothing has changed.</exception>
    [Alias("announce")]
    [ResponseTimeout("00:00:15")]
    Task<AnnouncementReply> Announce(AnnouncementChange change);

    /// <inheritdoc cref="Routes"/>
    [Alias("announcements")]
    [ResponseTimeout("00:00:15")]
    Task<SourcedAnnouncement[]> Announcements();

    /// <summary>Makes it a stub router, or ends that. It outlasts restarts. False if there is no such router.</summary>
    /// <exception cref="IOException">The store refused, and nothing has changed.</exception>
    [Alias("drain")]
    [ResponseTimeout("00:00:15")]
    Task<bool> Drain(bool isDrained);

    /// <summary>Null if there is no such router.</summary>
    [Alias("explain")]
    Task<RouteExplanation?> Explain(Prefix prefix);

    /// <inheritdoc cref="RouteAt"/>
    [Alias("events")]
    [ResponseTimeout("00:00:15")]
    Task<EventPage?> Events(EventQuery query);

    /// <inheritdoc cref="RouteAt"/>
    [Alias("flaps")]
    [ResponseTimeout("00:00:15")]
    Task<Flap[]?> Flaps(EventQuery query);

    /// <summary>From its history. Null if there is no such router.</summary>
    /// <remarks>Call it only if <see cref="RouterView.HasPages"/> holds.</remarks>
    [Alias("route-at")]
    [ResponseTimeout("00:00:15")]
    Task<PastRoute?> RouteAt(Prefix prefix, DateTimeOffset at);

    /// <inheritdoc cref="RouteAt"/>
    [Alias("graph-at")]
    [ResponseTimeout("00:00:15")]
    Task<PastGraph?> GraphAt(RoutingProtocol protocol, DateTimeOffset at);

    /// <summary>Null if there is no such router.</summary>
    [Alias("describe")]
    Task<RouterView?> Describe();

    /// <summary>What it runs in a cluster, with no secret. Null if there is no such router. A silo of release 0.1.0 lacks it.</summary>
    [Alias("show-configuration")]
    Task<ShownConfiguration?> ShowConfiguration();

    /// <summary>Of its first instance, which is all that release 0.1.0 knows of. Null if there is no such router.</summary>
    [Alias("census")]
    Task<RouterStatistics?> Statistics();

    /// <summary>Of each instance. A silo of release 0.1.0 lacks it.</summary>
    [Alias("statistics")]
    Task<RouterStatistics[]> InstanceStatistics();

    /// <summary>The first page if <paramref name="after"/> is null. Null if there is no such router.</summary>
    /// <remarks>Call it only if <see cref="RouterView.HasPages"/> holds.</remarks>
    [Alias("routes-page")]
    [ResponseTimeout("00:00:15")]
    Task<TablePage<Route>?> RoutesPage(TablePosition? after);

    /// <inheritdoc cref="RoutesPage"/>
    [Alias("database-page")]
    [ResponseTimeout("00:00:15")]
    Task<TablePage<ScopedLsa>?> DatabasePage(TablePosition? after);

    /// <summary>As <see cref="DatabasePage"/>, with only the LSAs that make the areas' graphs.</summary>
    [Alias("topology-page")]
    [ResponseTimeout("00:00:15")]
    Task<TablePage<ScopedLsa>?> TopologyPage(TablePosition? after);

    /// <inheritdoc cref="RoutesPage"/>
    [Alias("announcements-page")]
    [ResponseTimeout("00:00:15")]
    Task<TablePage<SourcedAnnouncement>?> AnnouncementsPage(TablePosition? after);

    /// <summary>Asks one of the router's edges, which only a grain can reach. A silo of release 0.1.0 lacks it.</summary>
    /// <exception cref="EdgeException">The edge is away, or refuses.</exception>
    [Alias("kernel-routes")]
    [ResponseTimeout("00:00:15")]
    Task<KernelRouteView> KernelRoutes(EdgeName edge, WatchKernelRoutes question);

    /// <inheritdoc cref="Routes"/>
    [Alias("topology")]
    Task<ScopedLsa[]> Topology();

    /// <summary>The whole table in one message. It is called only by, or on, a silo of release 0.1.0.</summary>
    /// <exception cref="IOException">The table is too large for that.</exception>
    [Alias("routes")]
    [ResponseTimeout("00:01:00")]
    Task<Route[]> Routes();

    /// <inheritdoc cref="Routes"/>
    [Alias("database")]
    [ResponseTimeout("00:01:00")]
    Task<ScopedLsa[]> Database();
}

/// <param name="Ticket">New for each attempt. Orders under any other are refused, so none overtakes the join.</param>
/// <param name="Progress">Null while the interface is not running.</param>
public sealed record JoinRequest(InterfaceName Name, Guid Ticket, [property: JsonPropertyName("Standing")] InterfaceProgress? Progress)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public RoutingProtocol Protocol { get; init; }
}

public sealed record RouterView(
    string Silo, RouterConfiguration Configuration, ValueList<EdgeLinks> Edges, ValueList<PlannedInterface> Interfaces,
    ValueList<Alarm> Alarms)
{
    public ValueList<NamedRouter> HostNames { get; init; }

    /// <summary>False from a silo of release 0.1.0, which lacks <see cref="IRouterGrain.RoutesPage"/> and its like.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool HasPages { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ValueList<NeighborLoss> Losses { get; init; }
}

public sealed record EdgeLinks(EdgeName Edge, ValueList<Link> Links);
