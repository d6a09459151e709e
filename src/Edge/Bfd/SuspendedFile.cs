using System.Buffers.Binary;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Bfd;
using static Pawl.Edge.Resuming.DiskWrites;

namespace Pawl.Edge.Bfd;

/// <summary>The BFD sessions that an edge has suspended, for the next.</summary>
internal static class SuspendedFile
{
    // The layout, with sizes in bytes: format (1), uptime in s (4), then sessions to the end.
    // A session: link index (4), source port (2), own and remote discriminator (4 each), family (1), local and remote address (16 each).
    private const string Name = "bfd";
    private const byte Format = 2;
    private const int HeaderSize = 5;
    private const int SessionSize = 47;

    /// <summary>The peers have given up by then.</summary>
    private const int LongestWait = 250;

    public static bool IsOn(IResumeDisk? disk) => disk?.Read(Name) is not null;

    /// <summary>They serve one successor: after a crash of that one, the peers are no longer waiting.</summary>
    public static List<SuspendedSession> Take(IResumeDisk? disk)
    {
        List<SuspendedSession> sessions = [];
        if (disk?.Read(Name) is not [Format, _, _, _, _, ..] bytes || !Attempt(() => disk.Delete(Name)))
            return sessions;

        var isFresh = disk.Uptime.TotalSeconds - bytes.U32(1) < LongestWait;
        for (ReadOnlySpan<byte> rest = bytes.AsSpan(HeaderSize); isFresh && rest.Length >= SessionSize; rest = rest[SessionSize..])
        {
            var family = rest[14] == (byte)IpFamily.Ipv6 ? IpFamily.Ipv6 : IpFamily.Ipv4;
            var local = new IpAddress(family, BinaryPrimitives.ReadUInt128BigEndian(rest[15..]));
            var remote = new IpAddress(family, BinaryPrimitives.ReadUInt128BigEndian(rest[31..]));
            sessions.Add(new(new((int)rest.U32(0), local, remote), rest.U16(4), rest.U32(6), rest.U32(10)));
        }

        return sessions;
    }

    public static void Leave(IResumeDisk? disk, IReadOnlyList<SuspendedSession> sessions)
    {
        if (disk is null || sessions.Count == 0)
            return;

        var bytes = new byte[HeaderSize + (sessions.Count * SessionSize)];
        bytes[0] = Format;
        bytes.Put32(1, (uint)disk.Uptime.TotalSeconds);
        foreach (var (index, (peer, port, local, remote)) in sessions.Index())
        {
            var slot = bytes.AsSpan(HeaderSize + (index * SessionSize));
            slot.Put32(0, (uint)peer.LinkIndex);
            slot.Put16(4, port);
            slot.Put32(6, local);
            slot.Put32(10, remote);
            slot[14] = (byte)peer.Local.Family;
            BinaryPrimitives.WriteUInt128BigEndian(slot[15..], peer.Local.Bits);
            BinaryPrimitives.WriteUInt128BigEndian(slot[31..], peer.Remote.Bits);
        }

        Attempt(() => disk.Replace(Name, bytes));
    }
}
