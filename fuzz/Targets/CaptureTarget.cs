using Pawl.Cli;
using Pawl.Cli.Inspection;
using Pawl.Cli.Inspection.Captures;
using Pawl.Cli.Inspection.Reports;
using Pawl.Cli.Tests.Inspection;

namespace Pawl.Fuzz.Targets;

/// <summary>A capture through <c>pawl inspect</c>, to text or to JSON as its length is odd or even.</summary>
internal sealed class CaptureTarget : ITarget
{
    public IEnumerable<byte[]> Seeds() => Ipv4Seeds(Specimens.All[0]).Concat(Specimens.All[1..].SelectMany(Ipv6Seeds));

    public void Run(byte[] input)
    {
        using var keys = new KeyRing([Specimens.Modes[^1].Chain]);
        using var output = new ReportOutput(TextWriter.Null, () => { });
        using var source = new CaptureSource(new MemoryStream(input), beforeWaiting: output.Flush);
        IReport report = input.Length % 2 == 0 ? new JsonReport(output) : new TextReport(output, true);
        var progress = new Progress(new Terminal(TextWriter.Null, TextWriter.Null, () => Stream.Null), TimeProvider.System);
        var inspection = new CaptureInspection(new(keys, false), report, progress);
        try
        {
            inspection.Run(source, CancellationToken.None);
        }
        catch (CaptureException)
        {
            return;
        }

        Assert.All(inspection.Warnings(), Assert.NotEmpty);
    }

    private static byte[][] Signed(Specimens specimens) =>
        [.. specimens.Bodies().Select((body, i) => specimens.Sign(body, specimens.OwnModes[(i + 3) % specimens.OwnModes.Length]))];

    private static IEnumerable<byte[]> Ipv6Seeds(Specimens specimens)
    {
        var packets = Signed(specimens);
        var source = $"{specimens.Source}";
        var inner = Frames.Options(packets[0]);
        yield return CaptureWriter.Pcap(CaptureWriter.Raw, packets.Select(packet => Frames.Ipv6(packet, source: source)));
        yield return CaptureWriter.Pcap(CaptureWriter.Ethernet, Frames.Ethernet(Frames.Ipv6(inner, next: 0, source), 0x86DD));
        yield return CaptureWriter.Pcap(CaptureWriter.Raw, Frames.Ipv6Fragment(inner, ..24, 60), Frames.Ipv6Fragment(inner, 24.., 60));
        yield return CaptureWriter.Pcap(
            CaptureWriter.Raw,
            Frames.Ipv6(Frames.Ah(packets[1]), next: 51, source),
            Frames.Ipv6(Frames.Routed(packets[1], "ff02::5"), next: 43, source),
            Frames.Ipv6(new byte[16], next: 50));
    }

    private static IEnumerable<byte[]> Ipv4Seeds(Specimens specimens)
    {
        var packets = Signed(specimens);
        var ip = Frames.Ip(packets[0], "10.0.1.2");
        yield return CaptureWriter.Of(packets);
        yield return CaptureWriter.Gzip(CaptureWriter.Of(packets[0]));
        yield return CaptureWriter.Pcap(CaptureWriter.Ethernet, Frames.Ethernet(ip, 0x0800, (0x8100, 7)), Frames.Ethernet(ip));
        yield return CaptureWriter.Pcap(CaptureWriter.Cooked, Frames.Cooked(ip));
        yield return CaptureWriter.Pcap(CaptureWriter.Cooked2, Frames.Cooked2(ip));
        yield return CaptureWriter.Pcap(CaptureWriter.Raw, Frames.Fragment(packets[0], ..24), Frames.Fragment(packets[0], 24..));
        foreach (var writer in (CaptureWriter[])[new(), new(bigEndian: true)])
        {
            yield return
            [
                .. writer.Section(), .. writer.Interface(CaptureWriter.Raw, "eth0", 6, 1),
                .. writer.Packet(ip), .. writer.SimplePacket(ip), .. writer.ObsoletePacket(ip),
            ];
        }
    }
}
