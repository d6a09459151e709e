using System.Text.Json;
using System.Text.Json.Serialization;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Lsas;

/// <summary>An LSA's wire bytes, kept once and never changed, with its age beside them.</summary>
[JsonConverter(typeof(LsaConverter))]
public readonly struct Lsa
{
    /// <summary>LSInfinity: the metric of a destination that cannot be reached.</summary>
    public const uint Unreachable = 0xFFFFFF;

    private readonly byte[] _bytes;

    /// <summary>Takes over <paramref name="bytes"/>, which hold at least a header.</summary>
    public Lsa(byte[] bytes, RoutingProtocol protocol = RoutingProtocol.Ospfv2)
        : this(bytes, LsaHeader.ReadAge(bytes), protocol)
    {
    }

    private Lsa(byte[] bytes, ushort age, RoutingProtocol protocol)
    {
        _bytes = bytes;
        Age = age;
        Protocol = protocol;
    }

    public ushort Age { get; }

    public RoutingProtocol Protocol { get; }

    /// <summary>Reads its body, once it has passed <see cref="Check"/>.</summary>
    public LsaFormat Format => Protocol.Dialect.Lsas;

    public bool IsMaxAge => Age >= LsaHeader.MaxAge;

    public LsaHeader Header => LsaHeader.Read(_bytes, Protocol) with { Age = Age };

    public LsaKey Key => Format.KeyIn(_bytes);

    public OspfOptions Options => Format.OptionsIn(_bytes);

    public int Length => _bytes.Length;

    public ReadOnlySpan<byte> Body => _bytes.AsSpan(LsaHeader.Size);

    /// <summary>Takes over what <see cref="Pack"/> has written.</summary>
    public static Lsa Unpack(byte[] bytes) => new(bytes, LsaHeader.TakeProtocol(bytes));

    public static Lsa Create(
        LsaKey key, OspfOptions options, LsaSequence sequence, ReadOnlySpan<byte> body, RoutingProtocol protocol = RoutingProtocol.Ospfv2)
    {
        var bytes = new byte[LsaHeader.Size + body.Length];
        new LsaHeader(key, sequence, age: 0, checksum: 0, checked((ushort)bytes.Length), options, protocol).Write(bytes);
        body.CopyTo(bytes.AsSpan(LsaHeader.Size));
        FletcherChecksum.Fill(bytes);
        return new(bytes, protocol);
    }

    public Lsa AgedBy(long seconds) => new(_bytes, (ushort)Math.Min(Age + seconds, LsaHeader.MaxAge), Protocol);

    public void Write(Span<byte> destination)
    {
        _bytes.CopyTo(destination);
        destination.Put16(0, Age);
    }

    /// <summary>For messages between silos: the wire bytes, marked with the protocol.</summary>
    public void Pack(Span<byte> destination)
    {
        Write(destination);
        LsaHeader.MarkProtocol(destination, Protocol);
    }

    /// <summary>RFC 2328 §13.2: whether a route calculation could tell the two apart.</summary>
    public bool SaysTheSameAs(Lsa other) => Options == other.Options && IsMaxAge == other.IsMaxAge && Body.SequenceEqual(other.Body);

    /// <summary>RFC 2328 §13 (1). The body may be read only of an LSA that passes.</summary>
    public Verdict Check()
    {
        if (!FletcherChecksum.Holds(_bytes))
            return Verdict.BadLsaChecksum;

        var wellFormed = Length % 4 == 0 && Header.Sequence != LsaSequence.Reserved && Format.IsWellFormed(this);
        return wellFormed ? Verdict.Ok : Verdict.MalformedLsa;
    }

    public override string ToString() => $"{Key}, {Header.Sequence}, age {Age}";
}

public sealed class LsaConverter : JsonConverter<Lsa>
{
    public override Lsa Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        Lsa.Unpack(reader.GetBytesFromBase64());

    public override void Write(Utf8JsonWriter writer, Lsa value, JsonSerializerOptions options)
    {
        var bytes = value.Length <= 256 ? stackalloc byte[value.Length] : new byte[value.Length];
        value.Pack(bytes);
        writer.WriteBase64StringValue(bytes);
    }
}
