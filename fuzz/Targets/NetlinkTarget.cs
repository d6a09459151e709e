using Pawl.Edge.Linux.Forwarding;
using Pawl.Edge.Linux.Links;
using Pawl.Edge.Linux.Netlink;

namespace Pawl.Fuzz.Targets;

/// <summary>A netlink datagram, each message of which goes to every reader.</summary>
internal sealed class NetlinkTarget : ITarget
{
    private const uint MainTable = 254;

    public IEnumerable<byte[]> Seeds()
    {
        yield return Written(writer => KernelRoute.Write(writer, new(RouteAction.Create, Prefix.Parse("10.1.0.0/16"), 7), new()));
        yield return Written(writer => KernelNexthop.Create(writer, new(7, new(2, Specimens.PeerAddress, OnLink: true), [])));
        yield return Written(writer => KernelRoute.Write(writer, new(RouteAction.Create, Prefix.Parse("2001:db8::/32"), 7), new()));
        yield return Written(writer => KernelNexthop.Create(writer, new(7, new(2, IpAddress.Parse("fe80::2"), OnLink: false), [])));
        yield return Written(writer =>
        {
            ((byte[])[10, 64]).CopyTo(writer.Begin(MessageType.NewAddress, 0, 8));
            writer.Add(1, IpAddress.Parse("fe80::1"));
            writer.Reserve(6, 16);
            writer.Begin(MessageType.NewNetconf, 0, 4)[0] = 10;
            writer.Add(1, uint.MaxValue);
            writer.Add(2, 1);
        });
        yield return Written(writer => KernelNexthop.Create(writer, new(8, default, [6, 7])));
        yield return Written(writer =>
        {
            writer.Begin(MessageType.NewLink, 0, 16);
            "eth0"u8.CopyTo(writer.Reserve(3, 5));
            writer.Add(4, 1500);
            ((byte[])[2, 24]).CopyTo(writer.Begin(MessageType.NewAddress, 0, 8));
            writer.Add(2, Specimens.PeerAddress);
        });
        yield return Written(writer =>
        {
            writer.Begin(MessageType.Error, MessageFlags.Capped, 20)[..4].Fill(0xFF);
            "refused"u8.CopyTo(writer.Reserve(1, 8));
        });
    }

    public void Run(byte[] input)
    {
        var inventory = new LinkInventory();
        var foreign = new ForeignTable([]);
        for (ReadOnlySpan<byte> rest = input; NetlinkMessage.TryTake(ref rest, out var message);)
        {
            inventory.Note(message);
            KernelAddress.Read(message);
            KernelRoute.Read(message);
            KernelNexthop.Read(message);
            foreign.TryApply(message, MainTable, []);
            KernelNetconf.Read(message);
            if (NetlinkError.Read(message) is { } error)
                Assert.NotNull(error.ToString());
        }

        inventory.Snapshot();
    }

    private static byte[] Written(Action<NetlinkWriter> write)
    {
        var writer = new NetlinkWriter();
        write(writer);
        return writer.Written.ToArray();
    }
}
