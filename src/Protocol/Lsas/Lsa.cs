using System.Text.Json;
using System.Text.Json.Serialization;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Lsas;

/// <summary>An LSA's wire bytes, kept once and never changed, with its age beside them.</summary>
[JsonConverter(typeof(LsaConverter))]
public readonly struct Lsa
{
    private readonly byte[] _bytes;

    /// <summary>Takes over <paramref name="bytes"/>, which hold at least a header.</summary>
    public Lsa(byte[] bytes)
        : this(bytes, LsaHeader.ReadAge(bytes))
    {
    }

    private Lsa(byte[] bytes, ushort age)
    {
        _bytes = bytes;
        Age = age;
    }

    public ushort Age { get; }

    public bool IsMaxAge => Age >= LsaHeader.MaxAge;

    public LsaHeader Header => LsaHeader.Read(_bytes) with { Age = Age };

    public LsaKey Key => new((LsaType)_bytes[3], new(_bytes.U32(4)), new(_bytes.U32(8)));

    public OspfOptions Options => (OspfOptions)_bytes[2];

    public int Length => _bytes.Length;

    public ReadOnlySpan<byte> Body => _bytes.AsSpan(LsaHeader.Size);

    public static Lsa Create(LsaKey key, OspfOptions options, LsaSequence sequence, ReadOnlySpan<byte> body)
    {
        var bytes = new byte[LsaHeader.Size + body.Length];
        new LsaHeader(key, sequence, Age: 0, Checksum: 0, checked((ushort)bytes.Length), options).Write(bytes);
        body.CopyTo(bytes.AsSpan(LsaHeader.Size));
        FletcherChecksum.Fill(bytes);
        return new(bytes);
    }

    public Lsa AgedBy(long seconds) => new(_bytes, (ushort)Math.Min(Age + seconds, LsaHeader.MaxAge));

    public void Write(Span<byte> destination)
    {
        _bytes.CopyTo(destination);
        destination.Put16(0, Age);
    }

    /// <summary>RFC 2328 §13.2: whether a route calculation could tell the two apart.</summary>
    public bool SaysTheSameAs(Lsa other) => Options == other.Options && IsMaxAge == other.IsMaxAge && Body.SequenceEqual(other.Body);

    /// <summary>RFC 2328 §13 (1). The views in this folder may be used only on an LSA that passes.</summary>
    public Verdict Check()
    {
        if (!FletcherChecksum.Holds(_bytes))
            return Verdict.BadLsaChecksum;

        var wellFormed = Length % 4 == 0 && Header.Sequence != LsaSequence.Reserved && Key.Type switch
        {
            LsaType.Router => RouterLsa.IsWellFormed(this),
            LsaType.Network => NetworkLsa.IsWellFormed(this),
            LsaType.Summary or LsaType.AsbrSummary => SummaryLsa.IsWellFormed(this),
            LsaType.External or LsaType.Nssa => ExternalLsa.IsWellFormed(this),
            _ => true,
        };
        return wellFormed ? Verdict.Ok : Verdict.MalformedLsa;
    }

    public override string ToString() => $"{Key}, {Header.Sequence}, age {Age}";
}

public sealed class LsaConverter : JsonConverter<Lsa>
{
    public override Lsa Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        new(reader.GetBytesFromBase64());

    public override void Write(Utf8JsonWriter writer, Lsa value, JsonSerializerOptions options)
    {
        var bytes = value.Length <= 256 ? stackalloc byte[value.Length] : new byte[value.Length];
        value.Write(bytes);
        writer.WriteBase64StringValue(bytes);
    }
}
