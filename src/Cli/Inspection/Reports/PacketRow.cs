using System.Text.Json.Serialization;
using Pawl.Cli.Output;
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

    public Ipv4Address Source => finding.Packet.Source;

    public Ipv4Address Destination => finding.Packet.Destination;

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public RouterId? RouterId => finding.Header?.RouterId;

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public PacketType? Type => finding.Header is { } header && Enum.IsDefined(header.Type) ? header.Type : null;

    public Verdict Verdict => finding.Judgement.Verdict;

    public string? Hint => finding.Judgement.Hint;

    public AreaId? Area => finding.Header?.Area;

    public byte? Instance => finding.Header?.Instance;

    public ushort? Length => finding.Header?.Length;

    public string? Mode => finding.Header?.Mode.Name();

    public uint? KeyId => finding.Trailer?.KeyId.Value;

    /// <summary>The algorithm that the digest's length implies.</summary>
    public Algorithm? Algorithm =>
        finding.Trailer is { } trailer && NearMisses.AlgorithmOf(trailer.DigestLength) is var algorithm and not 0 ? algorithm : null;

    public uint? BootCount => finding.Header?.Mode == AuthenticationMode.Extended ? finding.Trailer?.Sequence.BootCount : null;

    public uint? Sequence => finding.Trailer?.Sequence.Counter;

    public HelloRow? Hello => finding.Body is Hello hello ? new(hello) : null;

    public DescriptionRow? Description => finding.Body is DatabaseDescription description ? new(description) : null;

    /// <summary>The LSAs that the packet describes, requests, carries or acknowledges.</summary>
    public IEnumerable<LsaRow>? Lsas => finding.Body switch
    {
        DatabaseDescription description => description.Headers.Select(LsaRow.Of),
        LinkStateRequest request => request.Keys.Select(key => new LsaRow(key.Type.Name(), key.Id, key.Advertiser)),
        LinkStateUpdate update => update.Lsas.Select(LsaRow.Of),
        LinkStateAck ack => ack.Headers.Select(LsaRow.Of),
        _ => null,
    };
}

internal sealed class HelloRow(Hello hello)
{
    public Ipv4Address Mask => hello.Mask;

    public ushort HelloInterval => hello.HelloInterval;

    public uint DeadInterval => hello.DeadInterval;

    public byte Options => (byte)hello.Options;

    public byte Priority => hello.Priority;

    public NeighborId Designated => hello.Designated;

    public NeighborId Backup => hello.Backup;

    public ValueList<RouterId> Neighbors => hello.Neighbors;
}

internal sealed class DescriptionRow(DatabaseDescription description)
{
    private static readonly DescriptionBits[] AllBits = [DescriptionBits.Initial, DescriptionBits.More, DescriptionBits.Master];

    public ushort Mtu => description.Mtu;

    public byte Options => (byte)description.Options;

    public IEnumerable<string> Bits => AllBits.Where(bit => description.Bits.HasFlag(bit)).Select(bit => bit.Name());

    public uint Sequence => description.Sequence;
}

internal sealed record LsaRow(string Type, LinkStateId Id, RouterId Advertiser)
{
    public string? Sequence { get; private init; }

    public ushort? Age { get; private init; }

    public byte? Options { get; private init; }

    public string? Checksum { get; private init; }

    public ushort? Length { get; private init; }

    public Verdict? Verdict { get; private init; }

    public LsaDetails? Details { get; private init; }

    public static LsaRow Of(LsaHeader header) => new(header.Key.Type.Name(), header.Key.Id, header.Key.Advertiser)
    {
        Sequence = header.Sequence.ToString(),
        Age = header.Age,
        Options = (byte)header.Options,
        Checksum = $"0x{header.Checksum:x4}",
        Length = header.Length,
    };

    public static LsaRow Of(Lsa lsa)
    {
        // Opaque bodies are always read with bounds checks, so they are safe to decode even if the LSA's check failed.
        var verdict = lsa.Check();
        var readable = verdict == Protocol.Packets.Verdict.Ok || lsa.Key.Type is >= LsaType.OpaqueLink and <= LsaType.OpaqueAs;
        return Of(lsa.Header) with { Verdict = verdict, Details = readable ? LsaDetails.Of(lsa) : null };
    }
}
