using Pawl.Protocol.Authentication;

namespace Pawl.Protocol.Configuration;

public enum NetworkType
{
    Broadcast,
    PointToPoint,
}

/// <summary>RFC 2328 C.3. The intervals and the delay are in seconds.</summary>
public sealed record InterfaceSettings
{
    public NetworkType Type { get; init; }

    /// <summary>Its addresses are advertised, and no packet is sent or heard.</summary>
    public bool Passive { get; init; }

    /// <summary>Point-to-point only: the link has no subnet, and its address may be another interface's too.</summary>
    public bool Unnumbered { get; init; }

    public ushort Cost { get; init; } = 10;

    public byte Priority { get; init; } = 1;

    public ushort HelloInterval { get; init; } = 10;

    public uint DeadInterval { get; init; } = 40;

    public ushort RetransmitInterval { get; init; } = 5;

    public ushort TransmitDelay { get; init; } = 1;

    public required AuthenticationSettings Authentication { get; init; }
}
