namespace Pawl.Protocol.Bfd;

/// <summary>RFC 5880 §4.1, with the numbers that it has on the wire.</summary>
public enum BfdState : byte
{
    AdminDown,
    Down,
    Init,
    Up,
}

/// <summary>RFC 5880 §4.1: why a session last changed state. Pawl sends only these.</summary>
public enum BfdDiagnostic : byte
{
    None = 0,
    DetectionTimeExpired = 1,
    NeighborSignaledDown = 3,
    AdministrativelyDown = 7,
}

[Flags]
public enum BfdBits : byte
{
    None = 0,
    Multipoint = 0x01,
    Demand = 0x02,
    Authenticated = 0x04,
    ControlPlaneIndependent = 0x08,
    Final = 0x10,
    Poll = 0x20,
}

/// <summary>A control packet (RFC 5880 §4.1). Its Required Min Echo RX Interval is always zero: Pawl loops no echo back.</summary>
public readonly record struct BfdPacket(
    BfdDiagnostic Diagnostic,
    BfdState State,
    BfdBits Bits,
    byte Multiplier,
    uint MyDiscriminator,
    uint YourDiscriminator,
    TimeSpan DesiredMinTx,
    TimeSpan RequiredMinRx)
{
    public const int Size = 24;

    /// <summary>RFC 5881 §4.</summary>
    public const ushort Port = 3784;

    /// <summary>RFC 5881 §5: a packet that arrives with less has crossed a router.</summary>
    public const byte Ttl = 255;

    private const int Version = 1;

    /// <summary>Null if §6.8.6 discards it whatever session it is for.</summary>
    public static BfdPacket? Read(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < Size || bytes[0] >> 5 != Version || bytes[3] < Size || bytes[3] > bytes.Length)
            return null;

        var packet = new BfdPacket(
            (BfdDiagnostic)(bytes[0] & 0x1F),
            (BfdState)(bytes[1] >> 6),
            (BfdBits)(bytes[1] & 0x3F),
            bytes[2],
            bytes.U32(4),
            bytes.U32(8),
            TimeSpan.FromMicroseconds(bytes.U32(12)),
            TimeSpan.FromMicroseconds(bytes.U32(16)));
        var namesItsSession = packet.YourDiscriminator != 0 || packet.State <= BfdState.Down;
        return packet is { Multiplier: > 0, MyDiscriminator: > 0 } && !packet.Has(BfdBits.Multipoint) && namesItsSession ? packet : null;
    }

    public bool Has(BfdBits bit) => (Bits & bit) != 0;

    public void Write(Span<byte> bytes)
    {
        bytes[0] = (byte)((Version << 5) | (int)Diagnostic);
        bytes[1] = (byte)(((int)State << 6) | (int)Bits);
        bytes[2] = Multiplier;
        bytes[3] = Size;
        bytes.Put32(4, MyDiscriminator);
        bytes.Put32(8, YourDiscriminator);
        bytes.Put32(12, (uint)(DesiredMinTx.Ticks / TimeSpan.TicksPerMicrosecond));
        bytes.Put32(16, (uint)(RequiredMinRx.Ticks / TimeSpan.TicksPerMicrosecond));
        bytes.Put32(20, 0);
    }
}
