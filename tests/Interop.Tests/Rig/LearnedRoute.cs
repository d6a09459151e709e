namespace Pawl.Interop.Tests.Rig;

/// <summary>An OSPF route in the terms that Pawl and BIRD share. BIRD does not tell an NSSA's externals from others.</summary>
/// <param name="NextHops">Each as <c>ADDRESS on DEVICE</c>, or the device alone; sorted.</param>
public sealed record LearnedRoute(string Prefix, string Type, long Cost, string NextHops)
{
    public static LearnedRoute Of(string prefix, string type, long cost, IEnumerable<NextHopRow> hops) => new(
        prefix,
        type.Replace("nssa", "external"),
        cost,
        string.Join(", ", hops.Select(hop => hop.Address is null ? hop.Interface : $"{hop.Address} on {hop.Interface}").Order()));

    public static async Task<LearnedRoute[]> Read(Router router) => router is Bird bird
        ? await bird.Routes()
        : [.. (await ((PawlRouter)router).Routes())
            .Where(row => row.Type is not ("discard" or "static"))
            .Select(row => Of(row.Prefix, row.Type, row.Cost, row.NextHops))];

    /// <summary>Waits until Pawl or BIRD has such a route.</summary>
    public static Task Appears(Router router, string prefix, string type, long cost) => Wait.Until(
        () => Read(router),
        routes => routes.Any(route => (route.Prefix, route.Type, route.Cost) == (prefix, type, cost)),
        what: $"{router.Node.Id} to have {prefix} as {type} at {cost}");

    public override string ToString() => $"{Prefix} {Type} at {Cost} by {NextHops}";
}
