using Pawl.Cli;
using Pawl.Cli.Inspection;
using Pawl.Cli.Inspection.Captures;
using Pawl.Cli.Inspection.Reports;
using Pawl.Cli.Tests.Inspection;

namespace Pawl.Fuzz.Targets;

/// <summary>A capture through <c>pawl inspect</c>, to text or to JSON as its length is odd or even.</summary>
internal sealed class CaptureTarget : ITarget
{
    public IEnumerable<byte[]> Seeds()
    {
        var packets = Specimens.Bodies().Select((body, i) => Specimens.Sign(body, Specimens.Modes[(i + 2) % 4])).ToArray();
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
}
