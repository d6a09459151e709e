using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routers;

namespace Pawl.Protocol.Origination;

/// <summary>
/// A snapshot of the router's own links in each area, and of the roles that follow from them, such as area border router.
/// </summary>
internal sealed class LocalTopology
{
    public LocalTopology(RouterConfiguration configuration, AttachmentTable attachments, LinkStateDatabase database, bool isStubRouter)
        : this(
            configuration,
            [.. configuration.Areas.Select(area =>
                configuration.Protocol.Dialect.Describe(configuration.RouterId, area, attachments.In(area.Id), database))],
            attachments.OwnAddresses,
            isStubRouter)
    {
    }

    public LocalTopology(RouterConfiguration configuration, List<LocalArea> areas, HashSet<IpAddress> ownAddresses, bool isStubRouter)
    {
        Configuration = configuration;
        OwnAddresses = ownAddresses;
        IsStubRouter = isStubRouter;
        Areas = areas;
        var backbone = Areas.FirstOrDefault(area => area is { Area.Value: 0, IsAttached: true });
        IsBorder = backbone is not null && Areas.Count(area => area.IsAttached) > 1;
        HasBackboneNeighbor = backbone?.Links.Count > 0;
        Crossed = [.. (backbone?.Links ?? []).Select(own => VirtualLinkName.Read(own.Hop.Interface.Link)?.Transit).OfType<AreaId>()];
    }

    public RouterConfiguration Configuration { get; }

    public RouterId Self => Configuration.RouterId;

    public Dialect Dialect => Configuration.Protocol.Dialect;

    public IReadOnlyList<LocalArea> Areas { get; }

    public HashSet<IpAddress> OwnAddresses { get; }

    /// <summary>RFC 3509 §2.1, in Cisco's reading: attached to the backbone and to another area.</summary>
    public bool IsBorder { get; }

    /// <summary>RFC 3509 §2.1, an active backbone connection.</summary>
    public bool HasBackboneNeighbor { get; }

    public bool IsStubRouter { get; }

    /// <summary>The areas that this router's Full virtual links cross: their transit areas.</summary>
    public HashSet<AreaId> Crossed { get; }

    public bool SaysTheSameAs(LocalTopology other) =>
        ReferenceEquals(Configuration, other.Configuration) && IsStubRouter == other.IsStubRouter
        && OwnAddresses.SetEquals(other.OwnAddresses) && Areas.Zip(other.Areas).All(pair => pair.First.SaysTheSameAs(pair.Second));

    /// <summary>
    /// The metric to advertise in a summary or an external. A stub router adds MaxLinkMetric, as if the route crossed one of its links.
    /// </summary>
    public uint Advertised(uint metric) => Math.Min(metric + (IsStubRouter ? StubRouter.MaxLinkMetric : 0u), Lsa.Unreachable - 1);

    /// <summary>
    /// The router information LSAs (RFC 7770). There is one for each area, because AS-scoped LSAs do not enter stub areas.
    /// </summary>
    public IEnumerable<(Scope Scope, LsaKey Key, LsaContent Content)> Information()
    {
        var body = RouterInformation.Body(Configuration.Name, Configuration.GracefulRestart.OnStop, Configuration.GracefulRestart.Helper);
        return
            from area in Areas
            where Configuration.AdvertiseName
            let lsa = Dialect.Lsas.Information(area.Settings.Options, Self, body)
            select (new Scope(area.Area), lsa.Key, lsa.Content);
    }

    /// <summary>The LSAs that describe its links and their networks.</summary>
    public IEnumerable<(Scope Scope, LsaKey Key, LsaContent Content)> Lsas(bool hasExternals)
    {
        // RFC 3101 §3.1: an NSSA's border router is a boundary router, since it may translate and gives the NSSA a default.
        var isBoundary = hasExternals || (IsBorder && Areas.Any(area => area is { IsAttached: true, Settings.Type: AreaType.Nssa }));
        return Areas.SelectMany(area => area.Lsas(
            (IsBorder ? RouterBits.AreaBorder : 0)
                | (Crossed.Contains(area.Area) ? RouterBits.VirtualLinkEnd : 0)
                | (isBoundary && area.Settings.Type != AreaType.Stub ? RouterBits.AsBoundary : 0)
                | (IsBorder && area.Settings is { Type: AreaType.Nssa, Translator: TranslatorRole.Always } ? RouterBits.NssaTranslator : 0),
            IsStubRouter));
    }
}
