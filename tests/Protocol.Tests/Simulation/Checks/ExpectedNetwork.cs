using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Tests.Simulation.Checks;

/// <summary>What a summary or an external says, whatever its Link State ID. One of type 4 names its router as a host.</summary>
/// <param name="Area">Null for type 5.</param>
internal sealed record Claim(RouterId By, LsaType Type, AreaId? Area, Prefix Prefix, uint Metric)
{
    public bool IsType2 { get; init; }

    public IpAddress Forwarding { get; init; }

    public uint Tag { get; init; }

    public bool Propagates { get; init; }

    public static Claim? Of(Lsa lsa, AreaId? area) => (lsa.Key, LsaDetails.Of(lsa)) switch
    {
        ({ Type: LsaType.AsbrSummary } key, { Metric: { } metric } details) =>
            new(key.Advertiser, key.Type, area, new(new(details.BoundaryRouter?.Value ?? key.Id.Value), 32), metric),
        (var key, { Prefix: { } prefix, Metric: { } metric } details) =>
            new(key.Advertiser, key.Type, key.Type == LsaType.External ? null : area, prefix, metric)
            {
                IsType2 = details.MetricType == 2,
                Forwarding = details.ForwardingAddress ?? default,
                Tag = details.Tag ?? 0,
                Propagates = lsa.Options.HasFlag(OspfOptions.Nssa) || details.PrefixOptions?.Contains(PrefixOptions.Propagate) == true,
            },
        _ => null,
    };
}

/// <summary>
/// What every router should say and route under one protocol. All take turns, from what the speakers say, until nobody has anything new.
/// </summary>
internal sealed class ExpectedNetwork
{
    private const int MostRounds = 20;

    private readonly Dictionary<AreaId, Topology> _areas = [];

    public ExpectedNetwork(Network network, RoutingProtocol protocol)
    {
        Network = network;
        Protocol = protocol;
        Speakers = network.Speakers.FindAll(speaker => speaker.Protocol == protocol);
        Routers = network.Routers.Select(router => router[protocol]).Where(router => router.IsUp)
            .ToDictionary(router => router.Id, router => new ExpectedRoutes(this, router));
        List<Claim> spoken = [.. Speakers
            .SelectMany(speaker => speaker.Advertised.Select(lsa => Claim.Of(lsa, speaker.Peer.Area)))
            .OfType<Claim>()
            .Where(claim => claim.Metric != Lsa.Unreachable)];
        for (var round = 0; round < MostRounds; round++)
        {
            List<Claim> heard = [.. spoken, .. Claims];
            foreach (var router in Routers.Values)
                router.Calculate(heard);
            HashSet<Claim> said = [.. Routers.Values.SelectMany(router => ExpectedClaims.Of(router, heard))];
            if (said.SetEquals(Claims))
                return;
            Claims = said;
        }

        Assert.Fail("The expected routes never settle.");
    }

    public Network Network { get; }

    public RoutingProtocol Protocol { get; }

    public List<Speaker> Speakers { get; }

    public Dictionary<RouterId, ExpectedRoutes> Routers { get; }

    public HashSet<Claim> Claims { get; } = [];

    public Topology this[AreaId area] =>
        _areas.GetValueOrDefault(area) ?? (_areas[area] = new(Network, Protocol, other => other == area));
}
