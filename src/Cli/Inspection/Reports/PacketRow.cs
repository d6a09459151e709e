using System.Text.Json.Serialization;
using Pawl.Cli.Output;
using Pawl.Protocol;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;

namespace Pawl.Cli.Inspection.Reports;

/// <summary>A finding under the names that scripts see. The authentication field is left out: it may be a password.</summary>
internal sealed class PacketRow(Finding finding)
{
    public long Frame => finding.Packet.Frame.Number;

    public DateTime? Time => finding.Packet.Frame.Time?.UtcDateTime;

    public string? Interface => finding.Packet.Frame.CapturePoint.Name is { } name ? Printable.Text(name) : null;

    public uint? Ifindex => finding.Packet.Frame.CapturePoint.IfIndex;

    /// <summary>Left out for OSPFv2, whose rows are as release 0.1.0 wrote them.</summary>
    public RoutingProtocol? Protocol => IsV3 ? finding.Protocol : null;

    public IpAddress Source => finding.Packet.Source;

    public IpAddress Destination => finding.Packet.Destination;

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public RouterId? RouterId => finding.Header?.RouterId;

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public PacketType? Type => finding.Header is { } header && Enum.IsDefined(header.Type) ? header.Type : null;

    public Verdict Verdict => finding.Judgement.Verdict;

    public string? Hint => finding.Judgement.Hint;

    public AreaId? Area => finding.Header?.Area;

    public byte? Instance => finding.Header?.Instance;

    public ushort? Length => finding.Header?.Length;

    /// <summary>OSPFv3's <c>cryptographic</c> and <c>extended</c> look alike.</summary>
    public string? Mode => IsV3 && finding.Header?.Mode == AuthenticationMode.Extended ? "trailer" : finding.Header?.Mode.Name();

    public string? Ipsec => finding.Packet.HasAh ? "ah" : null;

    public uint? KeyId => finding.Trailer?.KeyId.Value;

    /// <summary>The algorithm that the digest's length implies.</summary>
    public Algorithm? Algorithm =>
        finding.Trailer is { } trailer && NearMisses.AlgorithmOf(trailer.DigestLength) is var algorithm and not 0 ? algorithm : null;

    public uint? BootCount => finding.Header?.Mode == AuthenticationMode.Extended ? finding.Trailer?.Sequence.BootCount : null;

    public uint? Sequence => finding.Trailer?.Sequence.Counter;

    public HelloRow? Hello => finding.Body is Hello hello ? new(hello, V3OptionsAt(4)) : null;

    public DescriptionRow? Description => finding.Body is DatabaseDescription description ? new(description, V3OptionsAt(0)) : null;

    /// <summary>The LSAs that the packet describes, requests, carries or acknowledges.</summary>
    public IEnumerable<LsaRow>? Lsas => finding.Body switch
    {
        DatabaseDescription description => description.Headers.Select(header => LsaRow.Of(header, finding.Protocol)),
        LinkStateRequest request => request.Keys.Select(key => LsaRow.Of(key, finding.Protocol)),
        LinkStateUpdate update => update.Lsas.Select(LsaRow.Of),
        LinkStateAck ack => ack.Headers.Select(header => LsaRow.Of(header, finding.Protocol)),
        _ => null,
    };

    private bool IsV3 => finding.Protocol != RoutingProtocol.Ospfv2;

    /// <summary>The 24 bits as on the wire, from a word of the body. The codec keeps only those that it knows.</summary>
    private uint? V3OptionsAt(int offset) => IsV3 ? finding.Header?.BodyOf(finding.Packet.Payload.Span).U32(offset) & 0xFFFFFF : null;
}

internal sealed class HelloRow(Hello hello, uint? v3Options)
{
    public Ipv4Address? Mask => v3Options is null ? hello.Mask : null;

    public uint? InterfaceId => v3Options is null ? null : hello.InterfaceId;

    public ushort HelloInterval => hello.HelloInterval;

    public uint DeadInterval => hello.DeadInterval;

    public uint Options => v3Options ?? (byte)hello.Options;

    public byte Priority => hello.Priority;

    public NeighborId Designated => hello.Designated;

    public NeighborId Backup => hello.Backup;

    public ValueList<RouterId> Neighbors => hello.Neighbors;
}

internal sealed class DescriptionRow(DatabaseDescription description, uint? v3Options)
{
    private static readonly DescriptionBits[] AllBits = [DescriptionBits.Initial, DescriptionBits.More, DescriptionBits.Master];

    public ushort Mtu => description.Mtu;

    public uint Options => v3Options ?? (byte)description.Options;

    public IEnumerable<string> Bits => AllBits.Where(bit => description.Bits.HasFlag(bit)).Select(bit => bit.Name());

    public uint Sequence => description.Sequence;
}

internal sealed record LsaRow(string Type, LinkStateId Id, RouterId Advertiser)
{
    /// <summary>OSPFv3's, with its U-bit and flooding scope.</summary>
    public string? LsType { get; private init; }

    public string? Sequence { get; private init; }

    public ushort? Age { get; private init; }

    public byte? Options { get; private init; }

    public string? Checksum { get; private init; }

    public ushort? Length { get; private init; }

    public Verdict? Verdict { get; private init; }

    public LsaDetails? Details { get; private init; }

    public static LsaRow Of(LsaKey key, RoutingProtocol protocol) => protocol == RoutingProtocol.Ospfv2
        ? new(key.Type.Name(), key.Id, key.Advertiser)
        : new(key.Type.Named.Name(), key.Id, key.Advertiser) { LsType = $"0x{protocol.Dialect.Lsas.TypeField(key.Type, default):x4}" };

    public static LsaRow Of(LsaHeader header, RoutingProtocol protocol) => Of(header.Key, protocol) with
    {
        Sequence = header.Sequence.ToString(),
        Age = header.Age,
        Options = protocol == RoutingProtocol.Ospfv2 ? (byte)header.Options : null,
        Checksum = $"0x{header.Checksum:x4}",
        Length = header.Length,
    };

    public static LsaRow Of(Lsa lsa)
    {
        // Opaque bodies are always read with bounds checks, so they are safe to decode even if the LSA's check failed.
        var verdict = lsa.Check();
        var readable = verdict == Pawl.Protocol.Packets.Verdict.Ok || lsa.Key.Type is >= LsaType.OpaqueLink and <= LsaType.OpaqueAs;
        return Of(lsa.Header, lsa.Protocol) with { Verdict = verdict, Details = readable ? LsaDetails.Of(lsa) : null };
    }
}
