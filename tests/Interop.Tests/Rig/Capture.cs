using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Pawl.Interop.Tests.Rig;

/// <summary>The OSPF packets on one interface, as tcpdump writes them to a file.</summary>
public sealed class Capture(Node node, string device, Child tcpdump, string path)
{
    private const int FileHeaderSize = 24;
    private const int RecordHeaderSize = 16;

    /// <summary>RFC 3692: an IP protocol for experiments, which no router listens to.</summary>
    private const byte MarkerProtocol = 253;

    private uint _markers;

    public string Path => path;

    public static Task<Capture> Start(Node node, Link link) => Start(node, link.Name);

    public static async Task<Capture> Start(Node node, string device)
    {
        var path = node.PathOf($"{device}-{node.Bed.Children.Count}.pcap");

        // In immediate mode each packet takes a slot of the snapshot length, so a short one lets the buffer hold a burst.
        var tcpdump = node.Start(
            "tcpdump", "-i", device, "-w", path, "-U", "--immediate-mode", "-s", "2000", "-B", "32768", "-Z", "root",
            $"ip proto 89 or ip6 proto 89 or ip proto {MarkerProtocol}");
        await tcpdump.Says("listening on");
        return new(node, device, tcpdump, path);
    }

    /// <summary>What the file holds so far.</summary>
    public Packet[] Packets() => [.. Read().Where(packet => packet.Protocol == Packet.Ospf)];

    public Packet[] From(Node sender) => [.. Packets().Where(packet => packet.IsFrom(sender))];

    /// <summary>Waits until what the node has sent meets a condition.</summary>
    public Task<Packet[]> Until(Node sender, Func<Packet[], bool> holds, [CallerArgumentExpression(nameof(holds))] string what = "") =>
        Wait.Until(() => From(sender), holds, what: $"packets from {sender.Id} with {what}");

    /// <summary>Lets protocol time pass: waits for so many further Hellos of the node's first protocol.</summary>
    public Task Hellos(Node sender, int count)
    {
        var target = From(sender).Count(IsHello) + count;
        return Until(sender, packets => packets.Count(IsHello) >= target, $"{count} more Hellos");

        bool IsHello(Packet packet) => packet.Type == PacketType.Hello && packet.IsOf(sender.Protocols[0]);
    }

    /// <summary>Sends a marker and waits for it, so that whatever passed before is in the file.</summary>
    public async Task CatchUp()
    {
        var marker = new Ipv4Address(Ipv4Address.Parse("192.0.2.0").Value + ++_markers);
        Injector.Send(node, device, [new(marker, Ipv4Address.Parse("224.0.0.254"), [0]) { Protocol = MarkerProtocol }]);
        await Wait.Until(Read, packets => packets.Any(packet => packet.Source == marker), what: "the capture's marker");
    }

    public async Task Stop() => Assert.Contains("\n0 packets dropped by kernel", (await tcpdump.Stop(Signal.Terminate)).Expect(0).Error);

    /// <summary>One line for each frame that matches a display filter.</summary>
    public async Task<string[]> Tshark(string filter, params string[] options) =>
        (await Child.Run(["tshark", "-n", "-r", path, "-o", "ip.check_checksum:TRUE", "-Y", filter, .. options]))
        .Split('\n', StringSplitOptions.RemoveEmptyEntries);

    private List<Packet> Read()
    {
        using var stream = new MemoryStream();
        using (var growing = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite))
            growing.CopyTo(stream);
        var file = stream.ToArray().AsSpan();
        if (file.Length < FileHeaderSize)
            return [];

        // tcpdump writes in the host's byte order. The link types are Ethernet, and Linux cooked v1 and v2.
        var linkHeaderSize = MemoryMarshal.Read<int>(file[20..]) switch { 1 => 14, 113 => 16, _ => 20 };
        var packets = new List<Packet>();
        for (var rest = file[FileHeaderSize..]; rest.Length >= RecordHeaderSize;)
        {
            var record = MemoryMarshal.Cast<byte, int>(rest[..RecordHeaderSize]);
            var end = RecordHeaderSize + record[2];
            if (end > rest.Length)
                break;
            var time = DateTime.UnixEpoch.AddSeconds((uint)record[0]).AddMicroseconds(record[1]);
            packets.Add(Packet.Read(rest[(RecordHeaderSize + linkHeaderSize)..end]) with { Time = time });
            rest = rest[end..];
        }

        return packets;
    }
}
