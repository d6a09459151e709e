using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.V2;

/// <summary>RFC 2328 A.4.</summary>
internal sealed class V2Lsas() : LsaFormat(RoutingProtocol.Ospfv2)
{
    /// <summary>§12.1.2. In an LSA, the bit that Hellos use for an NSSA is the P-bit of type 7.</summary>
    public static OspfOptions InLsa(OspfOptions ofArea) => ofArea & OspfOptions.External;

    public override OspfOptions OptionsIn(ReadOnlySpan<byte> header) => (OspfOptions)header[2];

    public override ushort TypeField(LsaType type, OspfOptions options) => (ushort)(((byte)options << 8) | (byte)type);

    // The type takes 32 bits here and 8 everywhere else; a larger one must not pass for its low byte.
    public override LsaKey ReadRequest(ReadOnlySpan<byte> entry) =>
        KeyIn(entry) with { Type = (LsaType)Math.Min(entry.U32(0), byte.MaxValue) };

    public override bool IsWellFormed(Lsa lsa) => lsa.Key.Type switch
    {
        LsaType.Router => RouterLsa.IsWellFormed(lsa),
        LsaType.Network => NetworkLsa.IsWellFormed(lsa),
        LsaType.Summary or LsaType.AsbrSummary => SummaryLsa.IsWellFormed(lsa),
        LsaType.External or LsaType.Nssa => ExternalLsa.IsWellFormed(lsa),
        _ => true,
    };

    public override LsaDetails DetailsOf(Lsa lsa) => lsa.Key.Type switch
    {
        LsaType.Router => DetailsOf(new RouterLsa(lsa)),
        LsaType.Network when new NetworkLsa(lsa) is var network =>
            new() { Mask = network.Mask, Prefix = network.Prefix, AttachedRouters = network.Attached },
        LsaType.Summary => new() { Mask = new SummaryLsa(lsa).Mask, Prefix = PrefixOf(lsa), Metric = MetricOf(lsa) },
        LsaType.AsbrSummary => new() { Metric = MetricOf(lsa) },
        LsaType.External or LsaType.Nssa => LsaDetails.Of(PrefixOf(lsa), PathOf(lsa)) with { Mask = new ExternalLsa(lsa).Mask },
        LsaType.OpaqueLink or LsaType.OpaqueArea or LsaType.OpaqueAs =>
            LsaDetails.OfTlvs(lsa) with { OpaqueType = OpaqueLsa.TypeOf(lsa.Key), OpaqueId = lsa.Key.Id.Value & 0xFFFFFF },
        _ => new(),
    };

    public override void AddLinks(Lsa router, List<GraphLink> links)
    {
        foreach (var link in new RouterLsa(router).Links)
        {
            if (link.Type is RouterLinkType.PointToPoint or RouterLinkType.Transit or RouterLinkType.Virtual)
                links.Add(new(link.Type, new(link.Id.Value), link.Cost, link.Data.Value));
        }
    }

    public override byte[]? WithCosts(Lsa lsa, Func<GraphLink, ushort?> link, Func<Prefix, ushort, ushort?> prefix)
    {
        if (lsa.Key.Type != LsaType.Router)
            return null;

        List<RouterLink> kept = [];
        foreach (var old in new RouterLsa(lsa).Links)
        {
            var cost = old.Type != RouterLinkType.Stub ? link(new(old.Type, new(old.Id.Value), old.Cost, old.Data.Value))
                : Prefix.FromMask(old.Id, old.Data) is { } stub ? prefix(stub, old.Cost)
                : null;
            if (cost is { } some)
                kept.Add(old with { Cost = some });
        }

        return RouterLsa.Body(new RouterLsa(lsa).Bits, kept);
    }

    public override VertexId NetworkOf(LsaKey network) => new(network.Id.Value);

    /// <summary>A summary-LSA and an external one both begin with the mask.</summary>
    public override Prefix? PrefixOf(Lsa lsa) => new SummaryLsa(lsa).Prefix;

    public override uint MetricOf(Lsa summary) => new SummaryLsa(summary).Metric;

    public override RouterId BoundaryRouterOf(Lsa asbrSummary) => new(asbrSummary.Key.Id.Value);

    public override ExternalPath PathOf(Lsa external)
    {
        var view = new ExternalLsa(external);
        return new(view.IsType2, view.Metric, view.ForwardingAddress, view.Tag, view.Propagates);
    }

    public override IpAddress? OwnerOf(LsaKey key) => key.Type == LsaType.Network ? new(key.Id.Value) : null;

    /// <summary>Appendix E: the network's address, or one with host bits set.</summary>
    public override IEnumerable<LinkStateId> IdsFor(Prefix prefix)
    {
        var address = prefix.Address.ToIpv4();
        yield return address;
        for (var host = ~prefix.Mask.Value; host > 0; host--)
            yield return new(address.Value | host);
    }

    public override LsaContent Summary(OspfOptions options, Prefix prefix, uint metric) =>
        new(InLsa(options), SummaryLsa.Body(prefix.Mask, metric));

    public override LsaContent AsbrSummary(OspfOptions options, RouterId router, uint metric) =>
        new(InLsa(options), SummaryLsa.Body(Ipv4Address.Any, metric));

    public override LsaContent External(LsaType type, Prefix prefix, in ExternalPath path) => new(
        type == LsaType.External ? OspfOptions.External : path.Propagates ? ExternalLsa.PropagateBit : OspfOptions.None,
        ExternalLsa.Body(prefix.Mask, path.IsType2, path.Metric, path.ForwardingAddress.ToIpv4(), path.Tag));

    public override (LsaKey Key, LsaContent Content) Grace(InterfaceIdentity on, uint period, RestartReason reason) =>
        (GraceLsa.KeyOf(on.RouterId), new(InLsa(on.Options), GraceLsa.Body(period, on.Address.Local.ToIpv4(), reason)));

    public override (LsaKey Key, LsaContent Content) Information(OspfOptions options, RouterId router, byte[] body) =>
        (RouterInformation.KeyOf(router), new(InLsa(options), body));

    /// <summary>Its addresses toward other routers, or else its subnets: a router may defend an LSA from before its adjacencies.</summary>
    public override List<string> Whereabouts(Lsa router)
    {
        List<string> addresses = [], subnets = [];
        foreach (var link in new RouterLsa(router).Links)
        {
            if (link.Type is RouterLinkType.Transit)
                addresses.Add($"{link.Data}");
            else if (link.Type is RouterLinkType.PointToPoint or RouterLinkType.Virtual)
                addresses.Add($"{link.Data} (to {link.Id})");
            else if (link.Type is RouterLinkType.Stub && Prefix.FromMask(link.Id, link.Data) is { } subnet)
                subnets.Add($"{subnet}");
        }

        return addresses.Count > 0 ? addresses : subnets;
    }

    protected override LsaType TypeIn(ushort field) => (LsaType)(byte)field;

    private static LsaDetails DetailsOf(RouterLsa router)
    {
        List<RouterLink> links = [];
        foreach (var link in router.Links)
            links.Add(link);
        return new() { Bits = LsaDetails.Flags(router.Bits), Links = links.ToValueList() };
    }
}
