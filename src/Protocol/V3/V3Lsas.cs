using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.V3;

/// <summary>RFC 5340 A.4. Its inter-area-prefix-LSAs and inter-area-router-LSAs go by their names in OSPFv2: summaries.</summary>
internal sealed class V3Lsas(RoutingProtocol protocol) : LsaFormat(protocol)
{
    private const int AreaScope = 0x2000;
    private const int AsScope = 0x4000;

    public override OspfOptions OptionsIn(ReadOnlySpan<byte> header) => OspfOptions.None;

    public override ushort TypeField(LsaType type, OspfOptions options) =>
        (ushort)((int)type | (type >= LsaType.Unknown ? 0 : type == LsaType.External ? AsScope : AreaScope));

    public override bool IsWellFormed(Lsa lsa) => lsa.Key.Type switch
    {
        LsaType.Router => V3RouterLsa.IsWellFormed(lsa),
        LsaType.Network => NetworkLsa.IsWellFormed(lsa),
        LsaType.Summary => lsa.Body.Length >= 4 && PrefixField.SizeIn(lsa.Body[4..]) is not null,
        LsaType.AsbrSummary => lsa.Body.Length >= 12,
        LsaType.External or LsaType.Nssa => V3ExternalLsa.IsWellFormed(lsa),
        LsaType.Link => LinkLsa.IsWellFormed(lsa),
        LsaType.IntraAreaPrefix => IntraAreaPrefixLsa.IsWellFormed(lsa),
        _ => true,
    };

    public override LsaDetails DetailsOf(Lsa lsa) => lsa.Key.Type switch
    {
        LsaType.Router => DetailsOf(new V3RouterLsa(lsa)),
        LsaType.Network => new() { Options = OptionsOf(lsa), AttachedRouters = new NetworkLsa(lsa).Attached },
        LsaType.Summary when FieldOf(lsa) is var field =>
            new() { Prefix = field.Prefix, PrefixOptions = LsaDetails.Flags(field.Options), Metric = MetricOf(lsa) },
        LsaType.AsbrSummary => new() { Options = OptionsOf(lsa), BoundaryRouter = BoundaryRouterOf(lsa), Metric = MetricOf(lsa) },
        LsaType.External or LsaType.Nssa when FieldOf(lsa) is var field && PathOf(lsa) is var path => LsaDetails.Of(field.Prefix, path) with
        {
            PrefixOptions = LsaDetails.Flags(field.Options),
            ForwardingAddress = path.ForwardingAddress.IsUnspecified ? null : path.ForwardingAddress,
        },
        LsaType.Link when new LinkLsa(lsa) is var link => new()
        {
            Options = OptionsOf(lsa),
            Priority = link.Priority,
            InterfaceAddress = link.Address,
            Prefixes = DetailsOf(link.Prefixes, hasMetric: false),
        },
        LsaType.IntraAreaPrefix when new IntraAreaPrefixLsa(lsa) is var listed => new()
        {
            ReferencedType = listed.Referenced.Type.Named,
            ReferencedId = listed.Referenced.Id,
            Prefixes = DetailsOf(listed.Prefixes, hasMetric: true),
        },
        LsaType.Grace or LsaType.RouterInformation => LsaDetails.OfTlvs(lsa),
        var unknown => new() { LsType = $"0x{TypeField(unknown, default):x4}" },
    };

    public override void AddLinks(Lsa router, List<GraphLink> links)
    {
        var view = new V3RouterLsa(router);
        for (var i = 0; i < view.Count; i++)
        {
            if (view[i] is { Type: RouterLinkType.PointToPoint or RouterLinkType.Transit or RouterLinkType.Virtual } link)
                links.Add(link);
        }
    }

    public override byte[]? WithCosts(Lsa lsa, Func<GraphLink, ushort?> link, Func<Prefix, ushort, ushort?> prefix)
    {
        if (lsa.Key.Type == LsaType.Router)
        {
            List<GraphLink> links = [];
            AddLinks(lsa, links);
            var kept = from old in links let cost = link(old) where cost is not null select old with { Cost = cost.Value };
            return V3RouterLsa.Body(new V3RouterLsa(lsa).Bits, new V3RouterLsa(lsa).Options, [.. kept]);
        }

        if (lsa.Key.Type != LsaType.IntraAreaPrefix || new IntraAreaPrefixLsa(lsa) is not { Referenced.Type: LsaType.Router } own)
            return null;
        var fields =
            from old in own.Prefixes
            let cost = old.Prefix is { } named ? prefix(named, old.Metric) : null
            where cost is not null
            select old with { Metric = cost.Value };
        return IntraAreaPrefixLsa.Body(own.Referenced, [.. fields]);
    }

    public override VertexId NetworkOf(LsaKey network) => new(network.Advertiser.Value, network.Id.Value);

    public override Prefix? PrefixOf(Lsa lsa) => FieldOf(lsa).Unicast;

    public override uint MetricOf(Lsa summary) => summary.Body.U32(summary.Key.Type == LsaType.Summary ? 0 : 4) & Lsa.Unreachable;

    public override RouterId BoundaryRouterOf(Lsa asbrSummary) => new(asbrSummary.Body.U32(8));

    public override ExternalPath PathOf(Lsa external) => V3ExternalLsa.PathOf(external);

    /// <summary>
    /// Any number would do. A hash gives a prefix the same one after a restart, with nothing stored. Zero is the default route's, as in
    /// OSPFv2, since the limit on externals knows that route by it.
    /// </summary>
    public override IEnumerable<LinkStateId> IdsFor(Prefix prefix)
    {
        if (prefix.Length == 0)
            yield return default;
        for (var id = HashOf(prefix); ; id++)
        {
            if (id != 0)
                yield return new(id);
        }
    }

    public override LsaContent Summary(OspfOptions options, Prefix prefix, uint metric)
    {
        var body = PrefixField.After(4, [new(prefix)]);
        body.Put32(0, Math.Min(metric, Lsa.Unreachable));
        return new(OspfOptions.None, body);
    }

    public override LsaContent AsbrSummary(OspfOptions options, RouterId router, uint metric)
    {
        var body = new byte[12];
        V3Options.Write(body, 0, options | V3Options.Of(Protocol));
        body.Put32(4, Math.Min(metric, Lsa.Unreachable));
        body.Put32(8, router.Value);
        return new(OspfOptions.None, body);
    }

    public override LsaContent External(LsaType type, Prefix prefix, in ExternalPath path) =>
        new(OspfOptions.None, V3ExternalLsa.Body(prefix, path));

    public override (LsaKey Key, LsaContent Content) Grace(InterfaceIdentity on, uint period, RestartReason reason) =>
        (new(LsaType.Grace, new(on.InterfaceId), on.RouterId), new(OspfOptions.None, GraceLsa.Body(period, null, reason)));

    public override (LsaKey Key, LsaContent Content) Information(OspfOptions options, RouterId router, byte[] body) =>
        (new(LsaType.RouterInformation, default, router), new(OspfOptions.None, body));

    public override List<string> Whereabouts(Lsa router)
    {
        List<GraphLink> links = [];
        AddLinks(router, links);
        return links.ConvertAll(link => $"a link {(link.IsTransit ? "whose DR is" : "to")} {new RouterId(link.To.Id)}");
    }

    protected override LsaType TypeIn(ushort field) => field switch
    {
        (>= AreaScope + 1 and <= AreaScope + 4) or AreaScope + 7 or AsScope + 5 => (LsaType)(byte)field,
        _ => (LsaType)(LsaTypes.OnlyV3 | field),
    };

    private static uint HashOf(Prefix prefix)
    {
        Span<byte> bytes = stackalloc byte[17];
        prefix.Address.Write(bytes);
        bytes[16] = prefix.Length;
        return StableHash.Of(bytes);
    }

    /// <summary>Summary, external and NSSA LSAs all have their prefix after one word.</summary>
    private static PrefixField FieldOf(Lsa lsa) => PrefixField.Read(lsa.Body[4..], lsa.Protocol.Family);

    private static ValueList<OspfOptions> OptionsOf(Lsa lsa) => LsaDetails.Flags(V3Options.Read(lsa.Body));

    private static ValueList<PrefixDetails> DetailsOf(List<PrefixField> fields, bool hasMetric) =>
    [
        .. from field in fields
           where field.Prefix is not null
           select new PrefixDetails(field.Prefix.GetValueOrDefault(), hasMetric ? field.Metric : null, LsaDetails.Flags(field.Options)),
    ];

    private static LsaDetails DetailsOf(V3RouterLsa router) => new()
    {
        Bits = LsaDetails.Flags(router.Bits),
        Options = LsaDetails.Flags(router.Options),
        Links = Enumerable.Range(0, router.Count).Select(index => router[index])
            .Select(link => new RouterLink(link.Type, new(link.To.Id), new(link.Near), link.Cost) { NeighborInterface = new(link.Far) })
            .ToValueList(),
    };
}
