using Pawl.Protocol.Configuration;

namespace Pawl.Edge.Linux.Forwarding;

/// <summary>
/// The nexthop ids of one table and metric: two set bits, a 12-bit tag and an 18-bit serial number. A nexthop object has no
/// field for its owner, so the id is how a restarted Pawl knows its own. The formula must stay the same between versions.
/// </summary>
internal readonly record struct NexthopBlock(uint First)
{
    public const uint Size = 1 << 18;
    public const uint Mask = ~(Size - 1);

    // 257 is odd, so tables that differ only in number or only in metric, by less than 4,096, never share a tag.
    public static NexthopBlock For(KernelSettings settings) =>
        new(0xC000_0000 + ((settings.Table + (257 * settings.Metric)) % 4096 * Size));

    public bool Contains(uint id) => (id & Mask) == First;

    public uint At(uint serial) => First + (serial % Size);
}
