using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;
using Pawl.Protocol.V3;

namespace Pawl.Protocol.WhatIf;

/// <summary>A copy of one instance's database, in which any router's LSAs can be changed, and changed back.</summary>
internal sealed class ModelNetwork
{
    private readonly Dictionary<AreaId, AreaGraph> _graphs = [];
    private readonly Dictionary<(Scope Scope, LsaKey Key), Lsa?> _replaced = [];

    public ModelNetwork(OwnRouter own, IEnumerable<ScopedLsa> lsas)
    {
        Own = own;
        Database = new(Index);
        foreach (var (scope, lsa) in lsas.Where(held => !held.Lsa.IsMaxAge && held.Lsa.Key.Type.IsTopology))
            Database.Install(scope, lsa, null, default);
    }

    public OwnRouter Own { get; set; }

    public RoutingProtocol Protocol => Own.Configuration.Protocol;

    public IEnumerable<AreaId> Areas => Own.Configuration.Areas.Select(area => area.Id);

    public LinkStateDatabase Database { get; }

    public PrefixIndex Summaries { get; } = new();

    public PrefixIndex Type5 { get; } = new();

    public PrefixIndex Type7 { get; } = new();

    /// <summary>Those whose external LSAs have been changed.</summary>
    public IEnumerable<Prefix> ChangedExternals => _replaced
        .Where(change => change.Key.Key.Type is LsaType.External or LsaType.Nssa)
        .SelectMany(change => new[] { change.Value, Database.Find(change.Key.Scope, change.Key.Key)?.Lsa })
        .Select(lsa => lsa?.Format.PrefixOf(lsa.Value))
        .OfType<Prefix>();

    /// <summary>Every router of an area, with no root: for looking links and prefixes up, and not for a calculation.</summary>
    public AreaGraph GraphOf(AreaId area) => _graphs.GetValueOrDefault(area)
        ?? (_graphs[area] = Protocol.Dialect.GraphOf(new AdvertisedArea(default, new(area, [])), Database));

    public List<DatabaseEntry> LsasOf(RouterId router, Scope scope, LsaType type) =>
        [.. Database.Of(scope, type).Where(entry => entry.Lsa.Key.Advertiser == router && !entry.Lsa.IsMaxAge)];

    /// <summary>Null content withdraws the LSA. False if it is so already.</summary>
    public bool Put(Scope scope, LsaKey key, LsaContent? content)
    {
        var before = Database.Find(scope, key)?.Lsa;
        if (before is { IsMaxAge: false } held ? content?.IsIn(held) == true : content is null)
            return false;

        _replaced.TryAdd((scope, key), before);
        var after = content is null
            ? before!.Value.AgedBy(LsaHeader.MaxAge)
            : Lsa.Create(key, content.Options, LsaSequence.Initial, content.Body, Protocol);
        Database.Install(scope, after, null, default);
        return true;
    }

    /// <summary>Originates an LSA for a prefix that the router has none for, under an ID that is free.</summary>
    public bool Add(Scope scope, LsaType type, RouterId router, Prefix prefix, LsaContent content) => Protocol.Dialect.Lsas.IdsFor(prefix)
        .Select(id => new LsaKey(type, id, router))
        .Where(key => Database.Find(scope, key) is null or { Lsa.IsMaxAge: true })
        .Take(1)
        .Any(key => Put(scope, key, content));

    /// <summary>Changes what a router says of its own links and prefixes in an area. True if that changes anything.</summary>
    /// <inheritdoc cref="LsaFormat.WithCosts" path="/param"/>
    public bool SetCosts(RouterId router, AreaId area, Func<GraphLink, ushort?> link, Func<Prefix, ushort, ushort?> prefix)
    {
        var hasChanged = false;
        foreach (var entry in LsasOf(router, new(area), LsaType.Router).Concat(LsasOf(router, new(area), LsaType.IntraAreaPrefix)))
        {
            if (entry.Lsa.Format.WithCosts(entry.Lsa, link, prefix) is { } body)
                hasChanged |= Put(entry.Scope, entry.Lsa.Key, new(entry.Lsa.Options, body));
        }

        return hasChanged;
    }

    /// <summary>
    /// Puts these in place of this router's LSAs. A network-LSA stays, since another router would become DR and originate its like.
    /// </summary>
    public void ReplaceOwn(List<ScopedLsa> lsas)
    {
        var kept = lsas.Select(held => (held.Scope, held.Lsa.Key)).ToHashSet();
        var self = Own.Configuration.RouterId;
        foreach (var entry in Database.Entries.Where(entry => entry.Lsa.Key.Advertiser == self && !IsOfNetwork(entry.Lsa)).ToList())
        {
            if (!kept.Contains((entry.Scope, entry.Lsa.Key)))
                Put(entry.Scope, entry.Lsa.Key, null);
        }

        foreach (var (scope, lsa) in lsas.Where(held => held.Lsa.Key.Type.IsTopology && !IsOfNetwork(held.Lsa)))
            Put(scope, lsa.Key, new(lsa.Options, lsa.Body.ToArray()));

        static bool IsOfNetwork(Lsa lsa) =>
            (lsa.Key.Type == LsaType.IntraAreaPrefix ? new IntraAreaPrefixLsa(lsa).Referenced : lsa.Key).Type == LsaType.Network;
    }

    public void UndoAll()
    {
        foreach (var ((scope, key), lsa) in _replaced)
            Database.Install(scope, lsa ?? Database.Find(scope, key)!.Lsa.AgedBy(LsaHeader.MaxAge), null, default);
        _replaced.Clear();
    }

    private void Index(DatabaseEntry? before, DatabaseEntry after)
    {
        var type = after.Lsa.Key.Type;
        if (type.IsOfGraph && after.Scope.Area is { } area)
            _graphs.Remove(area);
        if (type switch { LsaType.Summary => Summaries, LsaType.External => Type5, LsaType.Nssa => Type7, _ => null } is not { } index)
            return;
        if (before is { Lsa.IsMaxAge: false } && before.Lsa.Format.PrefixOf(before.Lsa) is { } was)
            index.Remove(was, before);
        if (!after.Lsa.IsMaxAge && after.Lsa.Format.PrefixOf(after.Lsa) is { } prefix)
            index.Add(prefix, after);
    }
}
