using Pawl.Interfaces.Edges;

namespace Pawl.Grains.Scheduling;

/// <summary>A newer activation of the same grain has taken over, as happens to a silo that was frozen or cut off.</summary>
public sealed class SupersededException() : Exception("A newer activation has taken over.");

public static class Faults
{
    /// <summary>The other grain's silo is dead, stopping or slow. The call may have taken effect.</summary>
    /// <remarks>Orleans cancels a call whose look-up was on its way to a silo that has died.</remarks>
    public static bool IsUnreachable(this Exception failure) =>
        failure is OrleansException or TimeoutException or OperationCanceledException;

    /// <summary>The cause in a sentence. Orleans puts addresses, headers and whole stack traces into its messages.</summary>
    public static string Explain(this Exception failure) =>
        failure.IsUnreachable() ? "A silo does not answer; it may be failing over." : failure.Message;

    internal static bool IsSuperseded(this Exception failure) =>
        failure is SupersededException or EdgeRefusedException { Kind: RefusalKind.Fenced };

    /// <summary>Worth another try: a grain, an edge or the store is not there for now.</summary>
    internal static bool IsTransient(this Exception failure) =>
        failure.IsUnreachable() || (failure is IOException or EdgeException && !failure.IsSuperseded());
}
