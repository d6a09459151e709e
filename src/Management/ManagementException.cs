using System.Net;
using Pawl.Grains.Scheduling;

namespace Pawl.Management;

/// <summary>A request that cannot be met. The message is for the operator.</summary>
public sealed class ManagementException(HttpStatusCode status, string message) : Exception(message)
{
    public HttpStatusCode Status => status;

    public static ManagementException Invalid(string message) => new(HttpStatusCode.BadRequest, message);

    public static ManagementException NotFound(string message) => new(HttpStatusCode.NotFound, message);

    /// <summary>Null for an exception that no operator can do anything about.</summary>
    public static ManagementException? From(Exception failure) => failure as ManagementException ?? failure.GetBaseException() switch
    {
        IOException cause => new(HttpStatusCode.ServiceUnavailable, cause.Message),
        _ when failure.IsUnreachable() => new(HttpStatusCode.ServiceUnavailable, $"{failure.Explain()} Try again."),
        _ => null,
    };
}
