using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Pawl.Interop.Tests.Rig;

public sealed record ListedNeighbor(IpAddress Address, bool? Eligible = null);

/// <param name="Milliseconds">Between packets.</param>
/// <param name="Strict">For Pawl alone.</param>
public sealed record BfdOptions([property: JsonIgnore] int Milliseconds, int Multiplier = 3, bool Strict = false)
{
    public string Interval => $"{Milliseconds}ms";
}

/// <summary>The rarer settings of an interface, under the names that they have in Pawl's configuration. Null leaves one out.</summary>
public sealed record LinkOptions
{
    /// <summary>It takes the place of <see cref="OspfInterface.IsBroadcast"/>.</summary>
    public string? Type { get; init; }

    public ListedNeighbor[]? Neighbors { get; init; }

    public int? PollInterval { get; init; }

    /// <summary>For Pawl alone: BIRD and FRR go by the addresses.</summary>
    public bool? Unnumbered { get; init; }

    /// <summary>For Pawl alone.</summary>
    public string? Address { get; init; }

    /// <summary>Not for FRR.</summary>
    public int? InstanceId { get; init; }

    /// <summary>Not for FRR.</summary>
    public bool? TtlSecurity { get; init; }

    /// <summary>Not for BIRD.</summary>
    public bool? MtuIgnore { get; init; }

    public BfdOptions? Bfd { get; init; }

    /// <summary>So many Hellos in a dead interval of one second. Not for BIRD.</summary>
    [JsonIgnore]
    public int? HelloMultiplier { get; init; }

    public JsonObject ForPawl(object common)
    {
        var fields = JsonSerializer.SerializeToNode(common, Json.Options)!.AsObject();
        if (HelloMultiplier is { } hellos)
            (fields["hello-interval"], fields["dead-interval"]) = ($"{1000 / hellos}ms", 1);
        foreach (var (name, value) in JsonSerializer.SerializeToNode(this, Json.Options)!.AsObject())
            fields[name] = value?.DeepClone();
        return fields;
    }

    /// <summary>What follows the interface's name, up to and including the first statements of its block.</summary>
    public string ForBird(string commonType)
    {
        var neighbors = Neighbors?.Select(neighbor => $"{neighbor.Address}{(neighbor.Eligible == true ? " eligible" : "")};");
        return (InstanceId is null ? "" : $"instance {InstanceId} ")
            + $"{{ type {(Type == "point-to-multipoint" ? "ptmp" : Type ?? commonType)};"
            + (neighbors is null ? "" : $" neighbors {{ {string.Join(' ', neighbors)} }};")
            + (PollInterval is null ? "" : $" poll {PollInterval};")
            + (Bfd is null ? "" : " bfd yes;")
            + (TtlSecurity == true ? " ttl security yes;" : "");
    }

    public string ForFrr(string ospf, string commonType) =>
        $"{ospf} network {Type ?? commonType}" + (MtuIgnore == true ? $"\n {ospf} mtu-ignore" : "");
}
