namespace Pawl.Cli.Inspection.Captures;

/// <summary>One record of a capture. <paramref name="Bytes"/> last only until the next is read.</summary>
/// <param name="Number">The frame's number, from 1, as Wireshark counts.</param>
/// <param name="IsCut">The snap length kept less than was on the wire.</param>
internal readonly record struct Frame(
    long Number, DateTimeOffset? Time, LinkType LinkType, CapturePoint CapturePoint, ReadOnlyMemory<byte> Bytes, bool IsCut)
{
    /// <summary>Converts a capture's timestamp. Null if it is outside the range of <see cref="DateTimeOffset"/>.</summary>
    public static DateTimeOffset? TimeOf(Int128 ticksSince1970)
    {
        var ticks = ticksSince1970 + DateTimeOffset.UnixEpoch.Ticks;
        return ticks < 0 || ticks > DateTimeOffset.MaxValue.Ticks ? null : new DateTimeOffset((long)ticks, TimeSpan.Zero);
    }
}

/// <summary>
/// The packet type of Linux cooked v1. That format names no interface, so this is all that tells two copies of a packet apart.
/// </summary>
internal enum CookedDirection
{
    Received,
    ForAnotherHost,
    Sent,
}

/// <summary>Where a frame was captured, as far as the file tells. Each capture point is treated as one interface of a router.</summary>
/// <param name="Interface">The interface id of pcapng.</param>
/// <param name="Name">The name that pcapng gives it, which tells one section's interface 0 from another's.</param>
/// <param name="IfIndex">From Linux cooked v2.</param>
/// <param name="Vlans">The VLAN ids, twelve bits each.</param>
internal readonly record struct CapturePoint(int Interface, string? Name, uint? IfIndex, CookedDirection? Direction, ulong Vlans)
{
    /// <summary>Whether frames from several interfaces may share this capture point, as in Linux cooked v1.</summary>
    public bool IsAmbiguous => Direction is not null;
}
