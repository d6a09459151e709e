using Pawl.Protocol.Neighbors;

namespace Pawl.Interfaces.Grains;

/// <summary>One neighbor, as one activation of an interface knows it. Its key is a <see cref="NeighborGrainKey"/>.</summary>
[Alias("neighbor")]
public interface INeighborGrain : IGrainWithStringKey
{
    /// <summary>It waits out a failover of the router.</summary>
    [Alias("call")]
    [ResponseTimeout("00:01:00")]
    Task<NeighborReply> Call(NeighborCall call);

    /// <summary>The interface is moving or ending: store the marks, and go.</summary>
    [Alias("rest")]
    Task SaveAndEnd();
}

/// <param name="Activation">
/// Of the interface. An interface that moves gets new neighbor grains beside it, which find the old ones' marks under
/// <see cref="RecordName"/>.
/// </param>
public readonly record struct NeighborGrainKey(Guid Activation, NeighborKey Neighbor, InterfaceKey Interface)
{
    public string RecordName => $"{Neighbor.RouterId}/{Neighbor.Address}/{Interface}";

    public static NeighborGrainKey Parse(string key) => key.Split('/', 4) is [var activation, var router, var address, var rest]
        ? new(Guid.Parse(activation), new(TextValue.Parse<RouterId>(router), IpAddress.Parse(address)), InterfaceKey.Parse(rest))
        : throw new FormatException($"'{key}' is no neighbor's key.");

    public override string ToString() => $"{Activation:N}/{RecordName}";
}
