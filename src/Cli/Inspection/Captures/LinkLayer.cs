namespace Pawl.Cli.Inspection.Captures;

/// <summary>The LINKTYPE numbers of pcap and pcapng that Pawl reads.</summary>
internal enum LinkType : ushort
{
    BsdLoopback = 0,
    Ethernet = 1,

    /// <summary>Old writers stored their own platform's number for raw IP.</summary>
    RawOnLinux = 12,
    RawOnOpenBsd = 14,
    Raw = 101,
    OpenBsdLoopback = 108,
    LinuxCooked = 113,
    Ipv4 = 228,
    Ipv6 = 229,
    LinuxCooked2 = 276,
}

/// <summary>Finds the IP packet in a frame, and what the link header says of where it was seen.</summary>
internal static class LinkLayer
{
    private const ushort Ipv4EtherType = 0x0800;
    private const ushort Ipv6EtherType = 0x86DD;

    /// <summary>The frame without its link header, or null if it holds something else.</summary>
    public static Frame? Unwrap(in Frame frame)
    {
        var bytes = frame.Bytes.Span;
        return frame.LinkType switch
        {
            LinkType.Raw or LinkType.RawOnLinux or LinkType.RawOnOpenBsd or LinkType.Ipv4 or LinkType.Ipv6 => frame,

            // The family is in the byte order of the machine that captured, which need not be the file's.
            LinkType.BsdLoopback or LinkType.OpenBsdLoopback => bytes switch
            {
                [var family, 0, 0, 0, ..] when IsIp(family) => frame with { Bytes = frame.Bytes[4..] },
                [0, 0, 0, var family, ..] when IsIp(family) => frame with { Bytes = frame.Bytes[4..] },
                _ => null,
            },
            LinkType.Ethernet when bytes.Length >= 14 => PastTags(frame, frame.CapturePoint, bytes.U16(12), 14),
            LinkType.LinuxCooked when bytes.Length >= 16 =>
                PastTags(frame, frame.CapturePoint with { Direction = DirectionOf(bytes.U16(0)) }, bytes.U16(14), 16),
            LinkType.LinuxCooked2 when bytes.Length >= 20 =>
                PastTags(frame, frame.CapturePoint with { IfIndex = bytes.U32(4) }, bytes.U16(0), 20),
            _ => null,
        };
    }

    /// <summary>AF_INET, and AF_INET6 of Windows, of NetBSD and OpenBSD, of FreeBSD, and of macOS.</summary>
    private static bool IsIp(byte family) => family is 2 or 23 or 24 or 28 or 30;

    /// <summary>Unicast, broadcast and multicast reach one interface, so they count as one.</summary>
    private static CookedDirection DirectionOf(ushort packetType) => packetType switch
    {
        3 => CookedDirection.ForAnotherHost,
        4 => CookedDirection.Sent,
        _ => CookedDirection.Received,
    };

    private static Frame? PastTags(in Frame frame, CapturePoint point, ushort etherType, int at)
    {
        var bytes = frame.Bytes.Span;

        // 802.1Q, 802.1ad, and the number that stacked tags had before it.
        for (; etherType is 0x8100 or 0x88A8 or 0x9100 && at + 4 <= bytes.Length; at += 4)
        {
            point = point with { Vlans = (point.Vlans << 12) | (bytes.U16(at) & 0xFFFu) };
            etherType = bytes.U16(at + 2);
        }

        var version = at < bytes.Length ? bytes[at] >> 4 : 0;
        return (etherType, version) is (Ipv4EtherType, 4) or (Ipv6EtherType, 6)
            ? frame with { CapturePoint = point, Bytes = frame.Bytes[at..] }
            : null;
    }
}
