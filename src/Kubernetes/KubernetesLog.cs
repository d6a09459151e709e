using Microsoft.Extensions.Logging;
using Pawl.Protocol.Configuration;

namespace Pawl.Kubernetes;

internal static partial class KubernetesLog
{
    [LoggerMessage(LogLevel.Information, "This silo follows Kubernetes at {Server} for the cluster.")]
    public static partial void Leading(this ILogger logger, string server);

    [LoggerMessage(LogLevel.Warning, "Another silo follows Kubernetes now.")]
    public static partial void Superseded(this ILogger logger);

    [LoggerMessage(LogLevel.Error, "Following Kubernetes failed, and starts over. This is a fault in Pawl.")]
    public static partial void Faulted(this ILogger logger, Exception exception);

    [LoggerMessage(LogLevel.Information, "Accepted the ConfigMap {Name} and its keys: {Count} routers.")]
    public static partial void Declared(this ILogger logger, string name, int count);

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    public static partial void DeclarationWarning(this ILogger logger, string warning);

    [LoggerMessage(LogLevel.Warning, "Deleted router {Router}, since its file, its OspfRouter or its node is gone.")]
    public static partial void RouterUndeclared(this ILogger logger, string router);

    [LoggerMessage(LogLevel.Warning, "The edge {Edge} is away, so the routes there remain. `ip nexthop flush protocol 188` removes them.")]
    public static partial void RoutesRemain(this ILogger logger, EdgeName edge);

    [LoggerMessage(LogLevel.Information, "Router {Router} announces {Count} prefixes for {Source}.")]
    public static partial void Announcing(this ILogger logger, string router, int count, string source);

    [LoggerMessage(LogLevel.Information, "This silo holds the Lease {Name}: it gives out addresses, and writes status and Events.")]
    public static partial void HoldingLease(this ILogger logger, string name);

    [LoggerMessage(LogLevel.Information, "This silo no longer holds the Lease {Name}.")]
    public static partial void LeaseLost(this ILogger logger, string name);

    [LoggerMessage(LogLevel.Information, "Gave {Address} to the Service {Service}.")]
    public static partial void AddressAssigned(this ILogger logger, IpAddress address, string service);
}
