using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routers;

namespace Pawl.Protocol.Origination;

/// <summary>This router's part of one area's graph: its router-LSA (RFC 2328 §12.4.1) and its network-LSAs (§12.4.2).</summary>
internal sealed class OwnTopology
{
    private readonly List<OwnLink> _links = [];
    private readonly Dictionary<(Scope Scope, LsaKey Key), LsaContent> _lsas = [];

    public OwnTopology(RouterId self, AreaId area, OspfOptions options, IEnumerable<Attachment> attachments)
    {
        (Area, Self) = (area, self);
        foreach (var attachment in attachments.OrderBy(attachment => attachment.Name.ToString(), StringComparer.Ordinal))
        {
            var own = new InterfaceLinks(attachment);
            _links.AddRange(own.Links);
            if (own.Network is var (key, body))
                _lsas[(new(area), key)] = new(options, body);
        }

        // Should the links ever outgrow an LSA, those that carry traffic matter more than the stubs.
        var advertised = _links.Select(own => own.Link).Distinct()
            .OrderBy(link => link.Type == RouterLinkType.Stub)
            .Take(RouterLsa.MaxLinks);
        _lsas[(new(area), LsaKey.OfRouter(self))] = new(options, RouterLsa.Body(RouterBits.None, [.. advertised]));
    }

    public AreaId Area { get; }

    public RouterId Self { get; }

    public IReadOnlyList<OwnLink> Links => _links;

    public IReadOnlyDictionary<(Scope Scope, LsaKey Key), LsaContent> Lsas => _lsas;
}
