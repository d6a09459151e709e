using Pawl.Edge.Linux.Native;
using Pawl.Edge.Linux.Netlink;

namespace Pawl.Edge.Linux.Links;

/// <summary>A link's sysctls of one family, as netlink describes them: <c>struct netconfmsg</c> and its attributes.</summary>
/// <param name="Forwarding">Null, like the filter, in a notification that concerns another sysctl.</param>
internal readonly record struct KernelNetconf(int LinkIndex, uint? Forwarding, uint? ReversePathFilter)
{
    /// <summary>The index of <c>conf.all</c>.</summary>
    public const int All = -1;

    private const int HeaderSize = 4;
    private const ushort IndexAttribute = 1;
    private const ushort ForwardingAttribute = 2;
    private const ushort FilterAttribute = 3;

    public static void RequestAll(NetlinkWriter writer, IpFamily family) =>
        writer.Begin(MessageType.GetNetconf, MessageFlags.Dump, HeaderSize)[0] = KernelFamily.Of(family).Domain;

    public static KernelNetconf? Read(NetlinkMessage message)
    {
        if (message.Type != MessageType.NewNetconf || message.Family is null || message.Body.Length < HeaderSize)
            return null;

        var attributes = new NetlinkAttributes(message.Body[HeaderSize..]);
        return attributes.Number(IndexAttribute) is { } index
            ? new((int)index, attributes.Number(ForwardingAttribute), attributes.Number(FilterAttribute))
            : null;
    }

    public KernelNetconf Over(KernelNetconf older) =>
        new(LinkIndex, Forwarding ?? older.Forwarding, ReversePathFilter ?? older.ReversePathFilter);
}
