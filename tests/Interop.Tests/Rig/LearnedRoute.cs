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

    public static async Task<LearnedRoute[]> Read(Router router, RoutingProtocol protocol = RoutingProtocol.Ospfv2) => router is Bird bird
        ? await bird.Routes(protocol)
        : [.. (await ((PawlRouter)router).Routes())
            .Where(row => row.Type is not ("discard" or "static") && row.Protocol == protocol.Name())
            .Select(row => Of(row.Prefix, row.Type, row.Cost, row.NextHops))];

    /// <summary>Waits until Pawl or BIRD has such a route, by default under each of its protocols.</summary>
    public static async Task Appears(Router router, string prefix, string type, long cost, RoutingProtocol[]? protocols = null)
    {
        foreach (var protocol in (protocols ?? router.Node.Protocols).Where(protocol => protocol.Family.Has(prefix)))
        {
            var twin = protocol.Family.Twin(prefix);
            await Wait.Until(
                () => Read(router, protocol),
                routes => routes.Any(route => (route.Prefix, route.Type, route.Cost) == (twin, type, cost)),
                what: $"{router.Node.Id} to have {twin} as {type} at {cost} under {protocol.Name()}");
        }
    }

    public override string ToString() => $"{Prefix} {Type} at {Cost} by {NextHops}";
}
