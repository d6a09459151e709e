using System.Runtime.InteropServices;
using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Routing;

/// <summary>RFC 2328 §16.4. It keeps the LSAs by prefix and no routes, so one changed LSA costs one prefix's work (§16.6).</summary>
internal sealed class ExternalRoutes
{
    private readonly Dictionary<Prefix, Lsa[]> _byPrefix = [];

    /// <summary>The way to each exit that an LSA has named. Thousands of prefixes share a few.</summary>
    private readonly Dictionary<(RouterId Boundary, Ipv4Address Forwarding), Offer?> _exits = [];
    private InternalRoutes? _inside;
    private HashSet<Ipv4Address> _ownAddresses = [];

    public Dictionary<Prefix, Lsa[]>.KeyCollection Prefixes => _byPrefix.Keys;

    public void Add(Prefix prefix, Lsa lsa)
    {
        ref var lsas = ref CollectionsMarshal.GetValueRefOrAddDefault(_byPrefix, prefix, out _);
        lsas = lsas is null ? [lsa] : [.. lsas, lsa];
    }

    public void Remove(Prefix prefix, LsaKey key)
    {
        if (_byPrefix.Remove(prefix, out var lsas) && (lsas.Length > 1 || lsas[0].Key != key))
            _byPrefix[prefix] = Array.FindAll(lsas, lsa => lsa.Key != key);
    }

    /// <summary>Takes new internal routes. False if every exit is as it was, so that no external route has changed.</summary>
    public bool Rebase(InternalRoutes inside, HashSet<Ipv4Address> ownAddresses)
    {
        (_inside, _ownAddresses) = (inside, ownAddresses);
        if (_exits.Count <= (2 * _byPrefix.Count) + 64 && _exits.All(exit => exit.Value == Resolve(exit.Key.Boundary, exit.Key.Forwarding)))
            return false;
        _exits.Clear();
        return true;
    }

    public (Offer Offer, uint InternalCost)? Best(Prefix prefix)
    {
        (Offer Offer, uint InternalCost)? best = null;
        foreach (var lsa in _byPrefix.GetValueOrDefault(prefix, []))
        {
            var external = new ExternalLsa(lsa);
            var way = (lsa.Key.Advertiser, external.ForwardingAddress);
            ref var known = ref CollectionsMarshal.GetValueRefOrAddDefault(_exits, way, out var exists);
            if ((exists ? known : known = Resolve(lsa.Key.Advertiser, external.ForwardingAddress)) is not { } exit)
                continue;

            var offer = external.IsType2
                ? new Offer(RouteType.External2, exit.Cost, exit.Paths, Type2Cost: external.Metric, Tag: external.Tag)
                : new Offer(RouteType.External1, exit.Cost + external.Metric, exit.Paths, Tag: external.Tag);
            var winner = offer.Or(best?.Offer);
            best = (winner, best is { } standing && winner == standing.Offer ? standing.InternalCost : exit.Cost);
        }

        return best;
    }

    /// <summary>Step 3. This router's own LSAs end here too: it has no route to itself.</summary>
    private Offer? Resolve(RouterId boundary, Ipv4Address forwarding)
    {
        if (_inside?.ToBoundaryRouter(boundary) is not { } toBoundary)
            return null;
        if (forwarding == Ipv4Address.Any)
            return toBoundary with { Paths = new([new(FateKind.BoundaryRouter, default, boundary.Value)], toBoundary.Paths.NextHops) };
        if (_ownAddresses.Contains(forwarding) || _inside.LongestMatch(forwarding) is not { } toAddress)
            return null;

        var hops = ShortestPathTree.Through(toAddress.Paths.NextHops, forwarding);
        return toAddress with { Paths = new([new(FateKind.ForwardingAddress, default, forwarding.Value)], hops) };
    }
}
