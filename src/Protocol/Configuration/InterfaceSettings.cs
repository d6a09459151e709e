using System.Text.Json.Serialization;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Bfd;

namespace Pawl.Protocol.Configuration;

public enum NetworkType
{
    Broadcast,
    PointToPoint,
    Nbma,
    PointToMultipoint,
}

public static class NetworkTypes
{
    /// <summary>Whether the network has a Designated Router (RFC 2328 §7.3).</summary>
    public static bool Elects(this NetworkType type) => type is NetworkType.Broadcast or NetworkType.Nbma;
}

/// <summary>RFC 5082: a packet that arrives with a TTL of 255 has crossed no router.</summary>
public enum TtlSecurity
{
    Off,

    /// <summary>The first step in turning it on without a break, and the last in turning it off.</summary>
    SendOnly,
    On,
}

/// <summary>RFC 2328 C.5 and C.6.</summary>
/// <param name="Eligible">On an NBMA network: it may become Designated Router.</param>
/// <param name="Cost">On a point-to-multipoint network: of the link to it, in place of the interface's.</param>
public sealed record ConfiguredNeighbor(IpAddress Address, bool Eligible = true, ushort? Cost = null);

/// <summary>RFC 2328 C.3. The intervals and the delay are in seconds.</summary>
public sealed record InterfaceSettings
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public string? Description { get; init; }

    public NetworkType Type { get; init; }

    /// <summary>The file has no <c>type</c>, so that it is broadcast.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool HasDefaultType { get; init; }

    /// <summary><c>type: auto</c>: point-to-point on a device with the flag POINTOPOINT, and else broadcast.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool TypeFollowsDevice { get; init; }

    /// <summary>OSPF leaves the link alone, although a pattern or <c>networks</c> would choose it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Ignore { get; init; }

    /// <summary>Each address is advertised by itself, and not its subnet. Null leaves that to whether the device is the loopback.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool? Loopback { get; init; }

    /// <summary>Of an address that is advertised by itself. Null is 0 on a loopback, and <see cref="Cost"/> elsewhere.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ushort? HostCost { get; init; }

    /// <summary>Its addresses are advertised, and no packet is sent or heard.</summary>
    public bool Passive { get; init; }

    /// <summary>Point-to-point only: the link has no subnet, and its address may be another interface's too.</summary>
    public bool Unnumbered { get; init; }

    /// <summary>Which of the link's addresses OSPF runs on; null for the first that has a subnet or a peer.</summary>
    public IpAddress? Address { get; init; }

    /// <summary>Point-to-multipoint only: Hellos go to each neighbor's address, as they do on an NBMA network.</summary>
    public bool NonBroadcast { get; init; }

    public ValueList<ConfiguredNeighbor> Neighbors { get; init; }

    /// <summary>Between Hellos to a configured neighbor that is Down.</summary>
    public uint PollInterval { get; init; } = 40;

    /// <summary>RFC 6549.</summary>
    public byte Instance { get; init; }

    /// <summary>A neighbor may have a larger MTU.</summary>
    public bool MtuIgnore { get; init; }

    public TtlSecurity TtlSecurity { get; init; }

    public ushort Cost { get; init; } = 10;

    /// <summary>In bit/s. Unless it is null, the cost is this over the link's speed.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ulong? ReferenceBandwidth { get; init; }

    public byte Priority { get; init; } = 1;

    /// <summary>As Hellos carry it: zero if there is a <see cref="FastHello"/>.</summary>
    public ushort HelloInterval { get; init; } = 10;

    /// <summary>A Hello interval of under a second; else null.</summary>
    public TimeSpan? FastHello { get; init; }

    public uint DeadInterval { get; init; } = 40;

    public ushort RetransmitInterval { get; init; } = 5;

    public ushort TransmitDelay { get; init; } = 1;

    /// <summary>Null if BFD is off.</summary>
    public BfdSettings? Bfd { get; init; }

    public required AuthenticationSettings Authentication { get; init; }

    public TimeSpan BetweenHellos() => FastHello ?? TimeSpan.FromSeconds(HelloInterval);

    /// <summary>With the cost that <see cref="ReferenceBandwidth"/> gives, rounded to the nearest as FRR does.</summary>
    /// <param name="speed">In bit/s.</param>
    public InterfaceSettings AtSpeed(ulong speed) => ReferenceBandwidth is { } reference
        ? this with { Cost = (ushort)Math.Clamp((reference + (speed / 2)) / speed, 1, ushort.MaxValue) }
        : this;
}
