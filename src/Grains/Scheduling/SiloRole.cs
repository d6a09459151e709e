using Pawl.Protocol.Configuration;

namespace Pawl.Grains.Scheduling;

/// <summary>
/// What the other silos must know of a silo before they can call it. It is written into the silo's name in the membership table, as
/// words such as <c>beside=node1 follower</c>. Unknown words, such as the name that Orleans gives by default, are skipped.
/// </summary>
/// <param name="Edge">The edge on the silo's own host.</param>
/// <param name="IsFollower">It is never the one that leads for Kubernetes.</param>
public readonly record struct SiloRole(EdgeName? Edge, bool IsFollower)
{
    private const string Beside = "beside=";
    private const string Follower = "follower";

    public static SiloRole Parse(string? name)
    {
        var words = name?.Split(' ') ?? [];
        var edge = Array.Find(words, word => word.StartsWith(Beside, StringComparison.Ordinal))?[Beside.Length..];
        return new(edge is null ? null : new EdgeName(edge), words.Contains(Follower));
    }

    /// <summary>Null if there is nothing to say.</summary>
    public string? ToName() => this == default ? null : $"{(Edge is null ? "" : Beside + Edge)} {(IsFollower ? Follower : "")}".Trim();
}
