using System.Text.Json.Serialization;

namespace Pawl.Interfaces.Edges;

/// <summary>
/// An edge as grains see it, in this process or at the end of a stream. It only ever answers: packets and link events come back as
/// replies to requests that wait for them. So they go to whichever silo asked, and an edge has no way to speak for another.
/// </summary>
public interface IEdge
{
    /// <exception cref="EdgeUnavailableException">The edge is not connected, or went away. The request may have taken effect.</exception>
    Task<EdgeReply> Call(EdgeRequest request, CancellationToken cancellation);
}

[JsonDerivedType(typeof(WatchLinks), "watch-links")]
[JsonDerivedType(typeof(GetHighWaterMarks), "testify")]
[JsonDerivedType(typeof(Attach), "attach")]
[JsonDerivedType(typeof(Receive), "receive")]
[JsonDerivedType(typeof(Transmit), "transmit")]
[JsonDerivedType(typeof(Detach), "detach")]
[JsonDerivedType(typeof(InstallRoutes), "install-routes")]
[JsonDerivedType(typeof(DescribeEdge), "describe")]
[JsonDerivedType(typeof(WatchKernelRoutes), "watch-kernel-routes")]
[JsonDerivedType(typeof(WatchConflicts), "watch-conflicts")]
[JsonDerivedType(typeof(WatchBfd), "watch-bfd")]
public abstract record EdgeRequest
{
    /// <summary>The span that the request belongs to, as a W3C traceparent. Null unless it is traced.</summary>
    public string? Trace { get; init; }
}

/// <summary>A request that is answered with <typeparamref name="TReply"/> or with a <see cref="Refusal"/>.</summary>
public abstract record EdgeRequest<TReply> : EdgeRequest
    where TReply : EdgeReply;

[JsonDerivedType(typeof(Refusal), "refusal")]
[JsonDerivedType(typeof(LinkView), "links")]
[JsonDerivedType(typeof(HighWaterMarks), "testimony")]
[JsonDerivedType(typeof(Attached), "attached")]
[JsonDerivedType(typeof(Inbound), "inbound")]
[JsonDerivedType(typeof(Transmitted), "transmitted")]
[JsonDerivedType(typeof(Detached), "detached")]
[JsonDerivedType(typeof(RoutesInstalled), "routes-installed")]
[JsonDerivedType(typeof(EdgeStatus), "status")]
[JsonDerivedType(typeof(KernelRouteView), "kernel-routes")]
[JsonDerivedType(typeof(ConflictView), "conflicts")]
[JsonDerivedType(typeof(BfdView), "bfd")]
public abstract record EdgeReply
{
    /// <summary>The edge's span for the news in this reply, as a W3C traceparent. Null unless it is traced.</summary>
    public string? Trace { get; init; }
}

public enum RefusalKind
{
    /// <summary>The edge could not do it now. The message says why.</summary>
    Failed,

    /// <summary>A newer activation has taken over. The caller must stop.</summary>
    Fenced,

    /// <summary>The edge does not have what the request builds on: attach again, or restart the routes.</summary>
    StartOver,
}

public sealed record Refusal(RefusalKind Kind, string Message) : EdgeReply;

/// <summary>The edge could not be reached, or refused.</summary>
public class EdgeException(string message, Exception? inner = null) : Exception(message, inner);

public sealed class EdgeUnavailableException(string message, Exception? inner = null) : EdgeException(message, inner);

public sealed class EdgeRefusedException(Refusal refusal) : EdgeException(refusal.Message)
{
    public RefusalKind Kind => refusal.Kind;
}

public static class EdgeCalls
{
    /// <exception cref="EdgeException">The edge could not be reached, or refused.</exception>
    public static async Task<TReply> Ask<TReply>(this IEdge edge, EdgeRequest<TReply> request, CancellationToken cancellation)
        where TReply : EdgeReply => await edge.Call(request, cancellation) switch
        {
            TReply reply => reply,
            Refusal refusal => throw new EdgeRefusedException(refusal),
            var other => throw new EdgeException($"The edge answered {request.GetType().Name} with {other.GetType().Name}."),
        };
}
