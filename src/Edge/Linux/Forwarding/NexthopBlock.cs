using Pawl.Protocol.Configuration;

namespace Pawl.Edge.Linux.Forwarding;

/// <summary>
/// The nexthop ids of one table, metric and family: two set bits, a 12-bit tag and an 18-bit serial number. A nexthop object has
/// no field for its owner, so the id is how a restarted Pawl knows its own. The formula must stay the same between versions.
/// </summary>
internal readonly record struct NexthopBlock(uint First)
{
    public const uint Size = 1 << 18;
    public const uint Mask = ~(Size - 1);

    /// <summary>The bits that the ids of all blocks have set.</summary>
    public const uint Marker = 0xC000_0000;

    // 257 is odd, so tables that differ only in number or only in metric, by less than 4,096, never share a tag.
    public static NexthopBlock For(KernelSettings settings)
    {
        // Half of the way round, as far as can be from the IPv4 blocks of nearby tables and metrics.
        var offset = settings.Instance.Family == IpFamily.Ipv6 ? Tags(settings) / 2 : 0;
        return new(Marker + ((settings.Table + (257 * settings.Metric) + offset) % Tags(settings) * Size));
    }

    /// <summary>Where a Pawl with this table and metric may have left objects, under whichever protocol number.</summary>
    public static bool MayHold(KernelSettings settings, uint id) =>
        For(settings with { Protocol = KernelSettings.OspfProtocol }).Contains(id) || For(settings with { Protocol = 0 }).Contains(id);

    /// <summary>Whether the id is that of some Pawl's object, whatever its table and its protocol number.</summary>
    public static bool IsPawls(uint id) => (id & Marker) == Marker;

    public bool Contains(uint id) => (id & Mask) == First;

    public uint At(uint serial) => First + (serial % Size);

    /// <summary>Zebra takes an id with either of the tag's top two bits for one of its own EVPN nexthops, and skips it.</summary>
    private static uint Tags(KernelSettings settings) => settings.IsSeenByZebra() ? 1024u : 4096u;
}
