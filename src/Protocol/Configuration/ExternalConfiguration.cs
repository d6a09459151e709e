namespace Pawl.Protocol.Configuration;

/// <summary>What an external LSA says of its prefix (RFC 2328 A.4.5).</summary>
/// <param name="MetricType">1 or 2.</param>
public sealed record ExternalMetric(uint Metric = 20, int MetricType = 2, uint Tag = 0)
{
    public static readonly ExternalMetric Default = new();
}

/// <summary>With neither gateways nor <paramref name="Blackhole"/>, it is advertised and not installed.</summary>
/// <param name="Advertised">Null if it is only installed.</param>
public sealed record StaticRoute(Prefix Prefix, ValueList<IpAddress> Gateways, bool Blackhole, ExternalMetric? Advertised);

public sealed record Redistribution(ExternalMetric Metric, PrefixFilter Filter = default);

/// <param name="Always">Advertise it even if the router has no default route of its own.</param>
public sealed record DefaultRoute(ExternalMetric Metric, bool Always)
{
    /// <summary>The instances that advertise it; null for all.</summary>
    public ValueList<RoutingProtocol>? Protocols { get; init; }
}

/// <summary>What a router brings into OSPF from outside. A source that is null is not redistributed.</summary>
public sealed record ExternalConfiguration
{
    public ValueList<StaticRoute> Static { get; init; }

    public Redistribution? Connected { get; init; }

    public Redistribution? Kernel { get; init; }

    public DefaultRoute? DefaultRoute { get; init; }

    /// <summary>What may be announced at run time.</summary>
    public PrefixFilter Announced { get; init; }

    /// <summary>Whether the router needs to be told the routes of its edges' kernels, or at least of their default routes.</summary>
    public bool NeedsKernelRoutes() => Kernel is not null || DefaultRoute is not null;

    internal ExternalConfiguration For(RoutingProtocol protocol) => this with
    {
        Static = [.. Static.Where(route => route.Prefix.Family == protocol.Family)],
        DefaultRoute = DefaultRoute?.Protocols?.Contains(protocol) == false ? null : DefaultRoute,
    };

    public bool HasSources() =>
        Connected is not null || Kernel is not null || DefaultRoute is not null || Static.Any(route => route.Advertised is not null);
}

/// <summary>RFC 6987.</summary>
/// <param name="OnStart">For how many seconds after its start the router asks not to be used for transit.</param>
public sealed record StubRouterSettings(uint OnStart = 0, bool Always = false);
