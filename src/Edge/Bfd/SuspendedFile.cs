using Pawl.Interfaces.Edges;
using Pawl.Protocol.Bfd;
using static Pawl.Edge.Resuming.DiskWrites;

namespace Pawl.Edge.Bfd;

/// <summary>The BFD sessions that an edge has suspended, for the next.</summary>
internal static class SuspendedFile
{
    // The layout, with sizes in bytes: format (1), uptime in s (4), then sessions to the end.
    // A session: link index (4), local and remote address (4 each), source port (2), local and remote discriminator (4 each).
    private const string Name = "bfd";
    private const byte Format = 1;
    private const int HeaderSize = 5;
    private const int SessionSize = 22;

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
            sessions.Add(new(new((int)rest.U32(0), new(rest.U32(4)), new(rest.U32(8))), rest.U16(12), rest.U32(14), rest.U32(18)));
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
            slot.Put32(4, peer.Local.ToIpv4().Value);
            slot.Put32(8, peer.Remote.ToIpv4().Value);
            slot.Put16(12, port);
            slot.Put32(14, local);
            slot.Put32(18, remote);
        }

        Attempt(() => disk.Replace(Name, bytes));
    }
}
