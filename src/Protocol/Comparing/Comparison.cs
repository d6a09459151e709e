using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;
using Pawl.Protocol.Takeover;

namespace Pawl.Protocol.Comparing;

public enum ComparedKind
{
    Setting,
    Advertisement,
    Route,
}

public enum Agreement
{
    Same,

    /// <summary>It differs in a way that changes no path.</summary>
    Harmless,
    Different,
}

/// <summary>A row of <c>pawl compare</c>. Scripts depend on these names.</summary>
/// <param name="Old">Null if only Pawl has it, as <paramref name="Pawl"/> is if only the old router does.</param>
public sealed record Compared(RoutingProtocol Protocol, ComparedKind Kind, string What, string? Old, string? Pawl, Agreement Agreement);

/// <param name="Routes">The other programs' routes in the table and family of one instance.</param>
/// <param name="Redistributable">Those that <c>redistribute.kernel</c> would be offered once the old router's OSPF has ended.</param>
public sealed record HostView(ValueList<Link> Links, List<HostTableRoute> Routes, ValueList<HostRoute> Redistributable);

/// <summary>Sets what one instance of Pawl would do beside what the old router does.</summary>
public sealed class Comparison
{
    private readonly RouterConfiguration _configuration;
    private readonly OldRouter _old;
    private readonly HostView _host;

    /// <param name="configuration">That of the old router's protocol.</param>
    public Comparison(RouterConfiguration configuration, OldRouter old, HostView host)
    {
        _configuration = configuration;
        _old = old;
        _host = host;

        // Under another router ID nothing else would agree, and that would hide the other differences.
        Setting("router ID", old.Id, configuration.RouterId);
        var standIn = new StandIn(configuration with { RouterId = old.Id }, old, host);
        var speaking = standIn.Interfaces.Where(plan => plan.Spec is { Virtual: null }).ToList();
        LinksWithBfd = [.. speaking.Where(plan => plan.Settings.Bfd is not null).Select(plan => plan.Name.Link)];
        CompareSettings(speaking);
        CompareAdvertisements(standIn);
        CompareRoutes(standIn.TakeRoutes());
    }

    public List<Compared> Rows { get; } = [];

    /// <summary>Those on which Pawl's file has BFD, and so most likely the old router too.</summary>
    public List<string> LinksWithBfd { get; }

    /// <summary>The prefixes that the old daemon's other protocols route, and that Pawl would not.</summary>
    public List<Prefix> OfOtherProtocols { get; } = [];

    /// <summary>Whether a kernel route comes from the old router's OSPF.</summary>
    public static bool IsOf(OldRouter old, Prefix prefix, byte protocol) =>
        old.Routes is null ? protocol == HostTableRoute.Frr : protocol == HostTableRoute.Bird && old.Routes.Contains(prefix);

    private static string? Describe(IEnumerable<Advertisement> said) =>
        said.Any() ? string.Join(", ", said.Select(it => it.How).Order(StringComparer.Ordinal)) : null;

    private static string Seconds(TimeSpan length) => length.Milliseconds == 0 ? $"{length.TotalSeconds:0} s" : "under a second";

    private void Add(ComparedKind kind, string what, string? old, string? pawl, bool isHarmless = false) => Rows.Add(
        new(_old.Protocol, kind, what, old, pawl, old == pawl ? Agreement.Same : isHarmless ? Agreement.Harmless : Agreement.Different));

    private void Setting(string what, object? old, object? pawl) => Add(ComparedKind.Setting, what, old?.ToString(), pawl?.ToString());

    private void CompareSettings(List<InterfacePlan> plans)
    {
        foreach (var area in _configuration.Areas.Where(area => _old.Areas.ContainsKey(area.Id)))
            Setting($"type of area {area.Id}", _old.Areas[area.Id].Name(), area.Type.Name());

        var names = _old.Interfaces.Select(it => it.Name).Union(plans.Select(plan => plan.Name.Link));
        foreach (var name in names.Order(StringComparer.Ordinal))
        {
            // FRR and BIRD speak OSPFv2 from each subnet of a link, and Pawl from one.
            var olds = _old.Interfaces.FindAll(it => it.Name == name);
            var plan = plans.Find(it => it.Name.Link == name);
            var areas = olds.Count == 0 ? null : string.Join(" and ", olds.Select(it => $"in area {it.Area}"));
            Setting($"{name}: speaks OSPF", areas, plan is null ? null : $"in area {plan.Area}");
            if (olds is not [var old, ..] || plan is not { Settings: var settings, Spec.Identity: var identity })
                continue;

            Setting($"{name}: type", old.Type?.Name() ?? "another", identity.Type.Name());
            Setting($"{name}: hello-interval", Seconds(old.Hello), Seconds(settings.BetweenHellos()));
            Setting($"{name}: dead-interval", $"{old.Dead} s", $"{settings.DeadInterval} s");
            if (identity.Type.Elects())
                Setting($"{name}: priority", old.Priority, settings.Priority);
            if (old.Instance is { } instance)
                Setting($"{name}: instance", instance, identity.Instance);
            if (old.IgnoresMtu)
                Setting($"{name}: mtu-ignore", "true", settings.MtuIgnore ? "true" : "false");
        }
    }

    private void CompareAdvertisements(StandIn standIn)
    {
        var olds = Advertisements.Of(_old.Database, _old.Id, showsPBit: !_old.IsPieced);
        var pawls = Advertisements.Of(standIn.Database, _old.Id, showsPBit: !_old.IsPieced);

        // ospf6d gives a loopback's address a cost, where RFC 5340 §4.4.3.9 asks for none. Every path to it is dearer by the same.
        var isOspf6d = _old is { Protocol: RoutingProtocol.Ospfv3, IsPieced: false };
        var loopbacks = _host.Links.Where(link => link.IsLoopback && isOspf6d).SelectMany(link => link.Ipv6Addresses)
            .Select(Prefix? (own) => Prefix.Host(own.Local)).ToHashSet();
        foreach (var what in olds.Concat(pawls).Select(said => said.Key).Distinct().Order(StringComparer.Ordinal))
        {
            var isHarmless = olds[what].Any() && pawls[what].Any(said => loopbacks.Contains(said.Prefix));
            Add(ComparedKind.Advertisement, what, Describe(olds[what]), Describe(pawls[what]), isHarmless);
        }
    }

    /// <summary>The kernel's best route to each prefix now, and its best with Pawl's in place of the old OSPF's.</summary>
    private void CompareRoutes(Dictionary<Prefix, ValueList<NextHop>> pawls)
    {
        var table = _host.Routes.OrderBy(route => route.Metric).ToLookup(route => route.Prefix);
        var olds = _host.Routes.Where(route => IsOf(_old, route.Prefix, route.Protocol) && !route.IsOnLink).Select(route => route.Prefix);
        var metric = _configuration.Kernel is { Metric: 0, Instance.Family: IpFamily.Ipv6 } ? 1024 : _configuration.Kernel.Metric;
        foreach (var prefix in olds.Union(pawls.Keys).Order())
        {
            var before = table[prefix].Select(ValueList<NextHop>? (route) => route.NextHops).FirstOrDefault();
            var rival = table[prefix].Where(route => !IsOf(_old, prefix, route.Protocol)).Cast<HostTableRoute?>().FirstOrDefault();

            // A static route of the old daemon's gives way to Pawl's, as it goes with that daemon.
            var wins = pawls.TryGetValue(prefix, out var hops) && (rival is not { } other || metric < other.Metric || IsOfDaemon(other));
            Add(ComparedKind.Route, prefix.ToString(), Describe(before), Describe(wins ? hops : rival?.NextHops));
        }

        OfOtherProtocols.AddRange(_host.Routes
            .Where(route => IsOfDaemon(route) && !route.IsOnLink && !IsOf(_old, route.Prefix, route.Protocol))
            .Where(route => !pawls.ContainsKey(route.Prefix))
            .Select(route => route.Prefix));
    }

    /// <summary>FRR's daemons have the numbers from 186, for BGP, to 198. Its static routes have 196.</summary>
    private bool IsOfDaemon(HostTableRoute route) =>
        _old.IsPieced ? route.Protocol == HostTableRoute.Bird : route.Protocol is >= 186 and <= 198;

    private string? Describe(ValueList<NextHop>? hops)
    {
        var showsGateways = _old is not { IsPieced: true, Protocol: RoutingProtocol.Ospfv3Ipv4 };
        return hops is not { } some ? null
            : some.Count == 0 ? "discard"
            : string.Join(", ", some.Select(Hop).Order(StringComparer.Ordinal));

        string Hop(NextHop hop) => showsGateways && !hop.Address.IsUnspecified ? $"{hop.Address} {hop.Interface}" : $"{hop.Interface}";
    }
}
