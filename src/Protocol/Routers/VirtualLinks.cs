using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Routers;

/// <summary>The virtual links whose far end can be reached.</summary>
internal sealed class VirtualLinks(AttachmentTable attachments, LinkStateDatabase database)
{
    private Dictionary<InterfaceName, VirtualPath> _paths = [];

    public IReadOnlyDictionary<InterfaceName, VirtualPath> Paths => _paths;

    /// <summary>True if a path has changed.</summary>
    /// <param name="calculated">Null makes it build the transit areas' trees itself.</param>
    public bool FindPaths(RouterConfiguration router, InternalRoutes? calculated)
    {
        Dictionary<InterfaceName, VirtualPath> paths = [];
        foreach (var area in router.Areas.Where(area => area.VirtualLinks.Count > 0))
        {
            var dialect = router.Protocol.Dialect;
            var members = attachments.In(area.Id).ToList();
            var root = dialect.Describe(router.RouterId, area, members, database);
            var tree = calculated?.Areas.GetValueOrDefault(area.Id)?.Tree ?? new(dialect.GraphOf(root, database));
            foreach (var link in area.VirtualLinks)
            {
                var name = area.NameOf(link);
                var near = members.Where(member => member.Spec is not null && member.Name.Edge == name.Edge)
                    .SelectMany(root.VirtualEndsOn, (member, address) => (member.Name, address))
                    .ToLookup(own => own.Name, own => own.address);
                var before = _paths.TryGetValue(name, out var known) ? [known.Source] : Advertised(router.RouterId, link.Id);
                if (VirtualPath.To(link.Id, tree, near, before) is { } path)
                    paths[name] = path;
            }
        }

        var changed = paths.Count != _paths.Count || paths.Any(path => path.Value != _paths.GetValueOrDefault(path.Key));
        _paths = paths;
        return changed;
    }

    /// <summary>
    /// The source addresses that the router-LSA in the database gives for a virtual link. After a failover they come from the journal.
    /// OSPFv3 gives none, and needs none: its source does not depend on the path.
    /// </summary>
    private IEnumerable<IpAddress> Advertised(RouterId self, RouterId peer) =>
        (database.Find(new(AreaId.Backbone), LsaKey.OfRouter(self)) is { } own ? LsaDetails.Of(own.Lsa).Links ?? [] : [])
            .Where(link => link.Type == RouterLinkType.Virtual && link.Id.Value == peer.Value)
            .Select(IpAddress (link) => link.Data);
}
