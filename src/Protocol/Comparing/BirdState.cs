using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routers;
using Pawl.Protocol.V2;
using Pawl.Protocol.V3;
using static Pawl.Protocol.Comparing.ShownText;

namespace Pawl.Protocol.Comparing;

/// <summary>
/// Makes LSAs of <c>show ospf state all</c>, which is all that BIRD shows of their bodies. It leaves out link-state IDs, routers' bits and
/// their addresses on links. Those that a calculation needs are inferred, or taken from the neighbors, and the others are made up.
/// </summary>
internal sealed class BirdState
{
    /// <summary>For the end of a link whose interface ID nothing refers to.</summary>
    private const uint AnyInterface = 1;

    private const int MostLinks = 3000;

    private readonly RoutingProtocol _protocol;
    private readonly List<OldNeighbor> _neighbors;
    private readonly ValueList<Link> _links;
    private readonly List<(AreaId? Area, ShownText Node)> _routers = [];
    private readonly Dictionary<(AreaId Area, string Name), (RouterId Dr, uint Id, ShownText Node)> _networks = [];
    private readonly HashSet<(Scope, LsaKey)> _keys = [];
    private readonly HashSet<(Scope, RouterId, string)> _said = [];

    public BirdState(
        RoutingProtocol protocol, ShownText state, List<OldInterface> interfaces, List<OldNeighbor> neighbors, ValueList<Link> links)
    {
        _protocol = protocol;
        _neighbors = neighbors;
        _links = links;
        var sections = state.Blocks("(area |other ASBRs)")
            .ConvertAll(section => (Area: section.Find(@"\Aarea (\S+)") is { } id ? To<AreaId>(id) : (AreaId?)null, Text: section));
        _routers.AddRange(sections.SelectMany(it => it.Text.Blocks("\t(router|network) ").Where(IsRouter), (it, node) => (it.Area, node)));
        Self = _routers.Where(it => it.Node.Has("^\t\tdistance 0$")).Select(RouterId? (it) => IdOf(it.Node)).FirstOrDefault()
            ?? throw new InvalidDataException("`show ospf state all` does not show the router itself. Ask again when it has settled.");

        foreach (var (area, text) in sections.Where(section => section.Area is not null))
        {
            foreach (var network in text.Blocks("\t(router|network) ").Where(node => !IsRouter(node)))
                AddNetwork(area!.Value, network);
        }

        var borders = _routers.Where(it => it.Node.Has("^\t\tx(network|router) ")).Select(it => IdOf(it.Node)).ToHashSet();
        var boundaries = _routers.Where(it => it.Node.Has("^\t\t(external|nssa-ext) ")).Select(it => IdOf(it.Node))
            .Concat(state.All(@"^\t\txrouter (\S+)").Select(row => To<RouterId>(row[0]))).ToHashSet();
        var virtualEnds = _routers.Where(it => it.Node.Has("^\t\tvlink ")).Select(it => IdOf(it.Node)).ToHashSet();
        foreach (var (area, node) in _routers)
        {
            var id = IdOf(node);
            var bits = (borders.Contains(id) ? RouterBits.AreaBorder : 0) | (boundaries.Contains(id) ? RouterBits.AsBoundary : 0)
                | (area != AreaId.Backbone && IsTransitOf(id, area, virtualEnds) ? RouterBits.VirtualLinkEnd : 0);
            if (area is { } known)
                AddRouter(known, id, bits, node);
            AddRoutes(area, id, node);
        }

        Neighbors = neighbors.ConvertAll(neighbor => Introduce(neighbor, interfaces.Find(it => it.Name == neighbor.Interface)));
    }

    public RouterId Self { get; }

    public List<ScopedLsa> Lsas { get; } = [];

    /// <summary>With the interface IDs that the LSAs have for them.</summary>
    public List<OldNeighbor> Neighbors { get; }

    private bool IsV2 => _protocol == RoutingProtocol.Ospfv2;

    private LsaFormat Format => _protocol.Dialect.Lsas;

    private OspfOptions Options => OspfOptions.External | (IsV2 ? 0 : V3Options.Of(_protocol));

    private static bool IsRouter(ShownText node) => node.Has(@"\A\trouter ");

    private static RouterId IdOf(ShownText router) => router.Value<RouterId>(@"\A\trouter (\S+)");

    /// <summary>Both ends of one of the router's virtual links are in the area.</summary>
    private bool IsTransitOf(RouterId router, AreaId? area, HashSet<RouterId> virtualEnds) => virtualEnds.Contains(router)
        && _routers.Where(it => IdOf(it.Node) == router).SelectMany(it => it.Node.All(@"^\t\tvlink (\S+)"))
            .Any(peer => _routers.Exists(it => it.Area == area && IdOf(it.Node) == To<RouterId>(peer[0])));

    private Prefix PrefixOf(string text) =>
        To<Prefix>(text) is var prefix && prefix.Family == _protocol.Family ? prefix : throw Unreadable(text);

    private void Add(Scope scope, LsaKey key, LsaContent content)
    {
        if (_keys.Add((scope, key)))
            Lsas.Add(new(scope, Lsa.Create(key, content.Options, LsaSequence.Initial, content.Body, _protocol)));
    }

    /// <summary>Only the addresses of this router and of its neighbors matter to a calculation.</summary>
    private uint AddressOn(Prefix subnet, RouterId router)
    {
        var known = router == Self
            ? _links.SelectMany(link => link.Addresses).Select(own => own.Local)
            : _neighbors.Where(neighbor => neighbor.Key.RouterId == router).Select(neighbor => neighbor.Key.Address);
        return known.Where(subnet.Contains).FirstOrDefault(subnet.Address).ToIpv4().Value;
    }

    private void AddNetwork(AreaId area, ShownText node)
    {
        var name = node.Get(@"\A\tnetwork (\S+)");
        var dr = node.Value<RouterId>(IsV2 ? @"^\t\tdr (\S+)" : @"\[([\d.]+)-");
        var id = IsV2 ? AddressOn(PrefixOf(name), dr) : unchecked((uint)Signed(node.Get(@"\[[\d.]+-(-?\d+)\]")));
        _networks[(area, name)] = (dr, id, node);

        var key = new LsaKey(LsaType.Network, new(id), dr);
        var attached = node.All(@"^\t\trouter (\S+)").Take(MostLinks).Select(row => To<RouterId>(row[0]));
        Add(new(area), key, new(OspfOptions.None, NetworkLsa.Body(IsV2 ? PrefixOf(name).Mask : default, [.. attached])));
        AddPrefixes(area, key, node.All(@"^\t\taddress (\S+)").Select(row => new PrefixField(PrefixOf(row[0]))));

        static long Signed(string text) => text.StartsWith('-') ? -(long)ToNumber(text[1..]) : ToNumber(text);
    }

    private void AddPrefixes(AreaId area, LsaKey owner, IEnumerable<PrefixField> prefixes)
    {
        foreach (var fields in prefixes.Chunk(IntraAreaPrefixLsa.MaxPrefixes))
        {
            var key = new LsaKey(LsaType.IntraAreaPrefix, new((uint)Lsas.Count), owner.Advertiser);
            Add(new(area), key, new(OspfOptions.None, IntraAreaPrefixLsa.Body(owner, fields)));
        }
    }

    private void AddRouter(AreaId area, RouterId id, RouterBits bits, ShownText node)
    {
        List<GraphLink> links = [];
        foreach (var row in node.All(@"^\t\t(router|vlink|network) (\S+) metric (\d+)"))
        {
            var cost = ToCost(row[2]);
            if (row[0] != "network")
            {
                var type = row[0] == "vlink" ? RouterLinkType.Virtual : RouterLinkType.PointToPoint;
                links.Add(new(type, To<RouterId>(row[1]), cost, AnyInterface));
            }
            else if (_networks.TryGetValue((area, row[1]), out var network))
            {
                var near = IsV2 ? AddressOn(PrefixOf(row[1]), id) : network.Dr == id ? network.Id : AnyInterface;
                var to = IsV2 ? new(network.Id) : new VertexId(network.Dr.Value, network.Id);
                links.Add(new(RouterLinkType.Transit, to, cost, near, to.Interface));
            }
        }

        var stubs = node.All(@"^\t\tstubnet (\S+) metric (\d+)").ConvertAll(row => (Prefix: PrefixOf(row[0]), Cost: ToCost(row[1])));
        if (IsV2 ? links.Count + stubs.Count > RouterLsa.MaxLinks : links.Count > V3RouterLsa.MaxLinks)
            throw new InvalidDataException($"Router {id} has more links than an LSA holds.");
        if (IsV2)
        {
            var all = links.Select(link => new RouterLink(link.Type, new(link.To.Id), new(link.Near), link.Cost))
                .Concat(stubs.Select(stub => RouterLink.Stub(stub.Prefix, stub.Cost)));
            Add(new(area), LsaKey.OfRouter(id), new(Options, RouterLsa.Body(bits, [.. all])));
            return;
        }

        var key = new LsaKey(LsaType.Router, default, id);
        Add(new(area), key, new(OspfOptions.None, V3RouterLsa.Body(bits, Options, links)));
        AddPrefixes(area, key, stubs.Select(it =>
            new PrefixField(it.Prefix, it is { Prefix.IsHost: true, Cost: 0 } ? PrefixOptions.LocalAddress : 0, it.Cost)));
    }

    /// <summary>Summaries and externals. BIRD repeats an external under each area that its router is in.</summary>
    private void AddRoutes(AreaId? area, RouterId router, ShownText node)
    {
        foreach (var row in node.All(@"^\t\t(xnetwork|xrouter|external|nssa-ext) (\S+) metric(2?) (\d+)(?: via (\S+))?(?: tag (\w+))?"))
        {
            var scope = new Scope(row[0] == "external" ? null : area);
            var metric = ToNumber(row[3]);
            if (!_said.Add((scope, router, string.Join(' ', row))))
                continue;
            if (row[0] == "xrouter")
            {
                var boundary = To<RouterId>(row[1]);
                Add(scope, new(LsaType.AsbrSummary, new(boundary.Value), router), Format.AsbrSummary(Options, boundary, metric));
                continue;
            }

            var type = row[0] switch { "xnetwork" => LsaType.Summary, "external" => LsaType.External, _ => LsaType.Nssa };
            var prefix = PrefixOf(row[1]);
            var via = row[4] is "" ? IpAddress.None : To<IpAddress>(row[4]);
            if (row[4] is not "" && via.Family != _protocol.Family)
                throw Unreadable(row[4]);

            // RFC 3101 §2.3: with the P-bit it must have a forwarding address. BIRD does not show the bit.
            var path = new ExternalPath(
                row[2] == "2", metric, via, row[5] is "" ? 0 : ToHex(row[5]), type == LsaType.Nssa && row[4] is not "");
            var key = Format.IdsFor(prefix).Select(id => new LsaKey(type, id, router)).FirstOrDefault(it => !_keys.Contains((scope, it)));
            if (key != default)
                Add(scope, key, type == LsaType.Summary ? Format.Summary(Options, prefix, metric) : Format.External(type, prefix, path));
        }
    }

    /// <summary>Gives an OSPFv3 neighbor its interface ID and its link-LSA, with the prefixes of the network that it is on.</summary>
    private OldNeighbor Introduce(OldNeighbor neighbor, OldInterface? on)
    {
        if (IsV2 || on is null)
            return neighbor;

        var id = neighbor.Key.RouterId;
        var link = _links.FirstOrDefault(it => it.Name == on.Name);
        var subnets = (link?.AddressesOf(_protocol.Family) ?? []).Select(own => own.Network).ToList();
        var here = _neighbors.Where(it => it.Interface == on.Name).Select(it => it.Key.RouterId).Append(Self).ToList();
        var (dr, network, node) = _networks
            .Where(it => it.Key.Area == on.Area && on.Type?.Elects() == true && here.Contains(it.Value.Dr))
            .Select(it => it.Value)
            .Where(it => here.TrueForAll(router => it.Node.All(@"^\t\trouter (\S+)").Exists(row => row[0] == router.ToString())))
            .Where(it => it.Dr != Self || it.Id == link?.Index)
            .OrderByDescending(it => PrefixesOf(it.Node).Intersect(subnets).Count())
            .FirstOrDefault((default, 0, new("")));
        var interfaceId = dr == id ? network : AnyInterface;

        // Under RFC 5838 the gateway is an IPv4 address, which BIRD does not show. The comparison then goes by the link alone.
        var gateway = _protocol.Family == IpFamily.Ipv6 ? neighbor.Key.Address : new IpAddress(id.Value);
        var body = LinkLsa.Body(
            1, Options, gateway, [.. PrefixesOf(node).Take(IntraAreaPrefixLsa.MaxPrefixes).Select(it => new PrefixField(it))]);
        Add(new(on.Area, on.Name), new(LsaType.Link, new(interfaceId), id), new(OspfOptions.None, body));
        return neighbor with { InterfaceId = interfaceId };

        IEnumerable<Prefix> PrefixesOf(ShownText text) => text.All(@"^\t\taddress (\S+)").Select(row => PrefixOf(row[0]));
    }
}
