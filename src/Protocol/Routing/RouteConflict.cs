namespace Pawl.Protocol.Routing;

public enum ConflictKind
{
    /// <summary>Pawl's route is not in the kernel.</summary>
    Missing,

    /// <summary>Another program's route has a better metric, and leads elsewhere.</summary>
    Hidden,

    /// <summary>Another program's route has a better metric, and one of the same gateways.</summary>
    Duplicate,

    /// <summary>Pawl's route has a better metric than one that the host was given.</summary>
    Displacing,
}

/// <summary>What stands between one of Pawl's routes and the other routes of a kernel.</summary>
/// <param name="Detail">A clause: why it is missing, or which other route there is.</param>
public sealed record RouteConflict(Prefix Prefix, ConflictKind Kind, string Detail)
{
    /// <summary>The most that an edge lists. If it lists so many, there may be more.</summary>
    public const int MaxCount = 4096;

    /// <summary>The cause and the remedy.</summary>
    public string Explain() => Kind switch
    {
        ConflictKind.Missing => $"It is not installed: {Detail}.",
        ConflictKind.Hidden => $"The kernel prefers {Detail}. Remove that route, or lower `kernel.metric`. To keep that one, {Filter()}",
        ConflictKind.Duplicate => $"The kernel prefers {Detail}, which leads the same way.",
        _ => $"It displaces {Detail}. To keep that one, {Filter()} To keep Pawl's, remove that route or make it `proto static`.",
    };

    private string Filter() => $"set `kernel: {{filter: [{{deny: {Prefix}, max-length: {Prefix.Length}}}]}}`.";
}
