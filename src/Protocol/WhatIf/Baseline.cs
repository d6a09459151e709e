using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.WhatIf;

/// <summary>One instance's network as it is now, and what its LSAs show of each router's configuration.</summary>
public sealed class Baseline
{
    private readonly Dictionary<RouterId, BorderRouterModel> _borders = [];

    public Baseline(OwnRouter own, IReadOnlyList<ScopedLsa> database)
    {
        // Where an area is split, the LSAs of the other part are out of date.
        var whole = new Viewpoint(new(own, database.Where(held => held.Lsa.Key.Type.IsOfGraph)), own.Configuration).Inside.Areas;
        bool IsReached(AreaId area, RouterId router) =>
            router == own.Configuration.RouterId || whole.GetValueOrDefault(area)?.Tree.Router(router) is not null;
        Lsas = [.. database.Where(it => it.Lsa.Key.Type != LsaType.Router || IsReached(it.Scope.Area ?? default, it.Lsa.Key.Advertiser))];
        Network = new(own, Lsas);
        Routers = [.. new Viewpoint(Network, own.Configuration).Reached.Append(Self).OrderBy(router => router.Value)];
        foreach (var router in Routers.Where(router => BitsOf(router, RouterBits.AreaBorder).Any()))
            _borders[router] = new(Network, ConfigurationOf(router), isGuessed: router != Self);
        ExternalsByExit = Network.Type5.Prefixes.SelectMany(prefix => Network.Type5[prefix], (prefix, entry) => (prefix, entry))
            .Concat(Network.Type7.Prefixes.SelectMany(prefix => Network.Type7[prefix], (prefix, entry) => (prefix, entry)))
            .ToLookup(it => Exit.Of(it.entry), it => it.prefix);
    }

    public RoutingProtocol Protocol => Network.Protocol;

    public RouterId Self => Network.Own.Configuration.RouterId;

    /// <summary>This router, and those that it reaches inside its areas.</summary>
    public IReadOnlyList<RouterId> Routers { get; }

    /// <summary>The border routers that have areas which this router is not in. Their routes through those are unknown.</summary>
    public IEnumerable<RouterId> BordersToElsewhere => _borders.Where(it => it.Value.HasOtherAreas).Select(it => it.Key);

    /// <summary>The other border routers that seem to have ranges or filters.</summary>
    public IEnumerable<RouterId> BordersThatHide => _borders.Where(it => it.Value.HidesNetworks && it.Key != Self).Select(it => it.Key);

    internal IReadOnlyList<ScopedLsa> Lsas { get; }

    internal ModelNetwork Network { get; }

    internal ILookup<Exit, Prefix> ExternalsByExit { get; }

    internal IReadOnlyDictionary<RouterId, BorderRouterModel> Borders => _borders;

    public bool AreNeighbors(RouterPair pair) => Network.Areas.Any(area => LinkChanges.Between(Network.GraphOf(area), pair).Any());

    public bool ShareLargerLan(RouterPair pair) => Network.Areas.Select(Network.GraphOf)
        .Any(graph => LinkChanges.Between(graph, pair).Any(link => !LinkChanges.IsCable(graph, pair.Near, link)));

    /// <summary>Another router is taken to agree with this one on all that must be the same, and to have no filter and no limit.</summary>
    internal RouterConfiguration ConfigurationOf(RouterId router)
    {
        var own = Network.Own.Configuration;
        if (router == Self)
            return own;

        var translates = BitsOf(router, RouterBits.NssaTranslator).ToHashSet();
        return _borders.GetValueOrDefault(router)?.Configuration ?? new(router, "", [], [.. own.Areas.Select(Plain)])
        {
            Kernel = own.Kernel,
            Rfc1583Compatibility = own.Rfc1583Compatibility,
        };

        AreaConfiguration Plain(AreaConfiguration area) => new(area.Id, [])
        {
            Options = area.Options,
            Translator = translates.Contains(area.Id) ? TranslatorRole.Always : TranslatorRole.Candidate,
        };
    }

    /// <summary>The areas in which a router sets a bit.</summary>
    private IEnumerable<AreaId> BitsOf(RouterId router, RouterBits bit) =>
        Network.Areas.Where(area => Network.GraphOf(area).Router(router)?.Bits.HasFlag(bit) == true);
}
