using System.Runtime.InteropServices;
using Pawl.Edge.Linux.Native;

namespace Pawl.Edge.Linux.Netlink;

/// <param name="Detail">The kernel's own explanation, where it gave one.</param>
internal readonly record struct NetlinkError(int Number, string? Detail)
{
    private const ushort DetailAttribute = 1;

    /// <summary>Null unless the message reports a failure: a refused request, or the end of a dump that failed.</summary>
    public static NetlinkError? Read(NetlinkMessage message)
    {
        if (message.Type is not (MessageType.Error or MessageType.Done) || !MemoryMarshal.TryRead(message.Body, out int code) || code >= 0)
            return null;

        var rest = message.Body[sizeof(int)..];
        var explained = message.Type == MessageType.Error && (message.Flags & MessageFlags.Capped) != 0
            && rest.Length >= NetlinkMessage.HeaderSize;
        return new(-code, explained ? new NetlinkAttributes(rest[NetlinkMessage.HeaderSize..]).Text(DetailAttribute) : null);
    }

    public override string ToString() => Detail ?? Errno.Describe(Number);
}
