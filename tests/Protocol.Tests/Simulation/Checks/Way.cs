using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Tests.Simulation.Checks;

/// <param name="Metric">Of a type 2 external, else zero.</param>
/// <param name="Distance">The rest of the cost.</param>
internal sealed record Way(RouteType Type, uint Metric, uint Distance, HashSet<NextHop> Hops, AreaId Area)
{
    /// <summary>An external that RFC 2328 §16.4.1 puts second.</summary>
    public bool IsFar { get; init; }

    public bool IsType2 => Type is RouteType.External2 or RouteType.Nssa2;

    public uint Cost => IsType2 ? Metric : Distance;

    public bool IsConnected => Hops.Any(hop => hop.Address == IpAddress.None);

    /// <summary>The lower, the better.</summary>
    public (int, uint, bool, uint, long) Order => Type switch
    {
        RouteType.IntraArea => (0, 0, false, Distance, -(long)Area.Value),
        RouteType.Discard => (1, 0, false, Distance, -(long)Area.Value),
        RouteType.InterArea => (2, 0, false, Distance, -(long)Area.Value),
        _ => (IsType2 ? 4 : 3, Metric, IsFar, Distance, 0),
    };

    public void OfferTo<TKey>(Dictionary<TKey, Way> best, TKey key)
        where TKey : notnull
    {
        var order = best.TryGetValue(key, out var old) ? Order.CompareTo(old.Order) : -1;
        if (order <= 0)
            best[key] = order < 0 ? this : (Type > best[key].Type ? this : best[key]) with { Hops = [.. Hops, .. best[key].Hops] };
    }

    public Way Plus(uint cost) => this with { Distance = Distance + cost };

    public override string ToString() => $"{Type} at {Cost} by {string.Join(", ", Hops)}";
}
