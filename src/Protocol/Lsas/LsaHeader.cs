using System.Text.Json;
using System.Text.Json.Serialization;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Lsas;

/// <summary>RFC 2328 §12.1.6: signed, and linear from <see cref="Initial"/> to <see cref="Max"/>.</summary>
public readonly record struct LsaSequence(int Value)
{
    public static readonly LsaSequence Reserved = new(int.MinValue);
    public static readonly LsaSequence Initial = new(int.MinValue + 1);
    public static readonly LsaSequence Max = new(int.MaxValue);

    public LsaSequence Next() => this == Max ? Initial : new(Value + 1);

    public override string ToString() => $"0x{Value:x8}";
}

/// <summary>RFC 2328 A.4.1: what tells one instance of an LSA from another. The age is in seconds.</summary>
[JsonConverter(typeof(LsaHeaderConverter))]
public readonly record struct LsaHeader
{
    public const int Size = 20;
    public const ushort MaxAge = 3600;
    private const int MaxAgeDiff = 900;

    /// <summary>RFC 1793 §2.2. Pawl does not run demand circuits, and ages such an LSA like any other.</summary>
    private const int DoNotAge = 0x8000;

    private readonly byte _options;

    /// <param name="options">None in OSPFv3, which has them in the bodies.</param>
    public LsaHeader(
        LsaKey key, LsaSequence sequence, ushort age, ushort checksum, ushort length, OspfOptions options,
        RoutingProtocol protocol = RoutingProtocol.Ospfv2)
    {
        Key = key;
        Sequence = sequence;
        Age = age;
        Checksum = checksum;
        Length = length;
        _options = (byte)options;
        Protocol = protocol;
    }

    public LsaKey Key { get; init; }

    public LsaSequence Sequence { get; init; }

    public ushort Age { get; init; }

    public ushort Checksum { get; init; }

    public ushort Length { get; init; }

    public RoutingProtocol Protocol { get; }

    public OspfOptions Options => (OspfOptions)_options;

    public bool IsMaxAge => Age >= MaxAge;

    public static LsaHeader Read(ReadOnlySpan<byte> bytes, RoutingProtocol protocol = RoutingProtocol.Ospfv2)
    {
        var format = protocol.Dialect.Lsas;
        return new(
            format.KeyIn(bytes), new((int)bytes.U32(12)), ReadAge(bytes), bytes.U16(16), bytes.U16(18), format.OptionsIn(bytes), protocol);
    }

    public void Write(Span<byte> bytes)
    {
        bytes.Put16(0, Age);
        bytes.Put16(2, Protocol.Dialect.Lsas.TypeField(Key.Type, Options));
        bytes.Put32(4, Key.Id.Value);
        bytes.Put32(8, Key.Advertiser.Value);
        bytes.Put32(12, (uint)Sequence.Value);
        bytes.Put16(16, Checksum);
        bytes.Put16(18, Length);
    }

    /// <summary>RFC 2328 §13.1: above zero if this instance is the more recent, zero if both are the same instance.</summary>
    public int CompareRecency(in LsaHeader other)
    {
        if (Sequence != other.Sequence)
            return Sequence.Value.CompareTo(other.Sequence.Value);
        if (Checksum != other.Checksum)
            return Checksum.CompareTo(other.Checksum);
        if (IsMaxAge != other.IsMaxAge)
            return IsMaxAge ? 1 : -1;
        return Math.Abs(Age - other.Age) > MaxAgeDiff ? other.Age.CompareTo(Age) : 0;
    }

    /// <summary>The length that the LSA at the start of the bytes claims; zero if they hold no whole header.</summary>
    internal static int LengthIn(ReadOnlySpan<byte> bytes) => bytes.Length < Size ? 0 : bytes.U16(18);

    /// <summary>Between silos, the two highest bits of the age hold an LSA's protocol. No age that Pawl writes has them.</summary>
    internal static void MarkProtocol(Span<byte> bytes, RoutingProtocol protocol) => bytes[0] |= (byte)((int)protocol << 6);

    /// <summary>Undoes <see cref="MarkProtocol"/>.</summary>
    internal static RoutingProtocol TakeProtocol(Span<byte> bytes)
    {
        var protocol = (RoutingProtocol)(bytes[0] >> 6);
        bytes[0] &= 0x3F;
        return protocol;
    }

    internal static ushort ReadAge(ReadOnlySpan<byte> bytes) => (ushort)Math.Min(bytes.U16(0) & ~DoNotAge, MaxAge);
}

public sealed class LsaHeaderConverter : JsonConverter<LsaHeader>
{
    public override LsaHeader Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var bytes = reader.GetBytesFromBase64();
        return LsaHeader.Read(bytes, LsaHeader.TakeProtocol(bytes));
    }

    public override void Write(Utf8JsonWriter writer, LsaHeader value, JsonSerializerOptions options)
    {
        Span<byte> bytes = stackalloc byte[LsaHeader.Size];
        value.Write(bytes);
        LsaHeader.MarkProtocol(bytes, value.Protocol);
        writer.WriteBase64StringValue(bytes);
    }
}
