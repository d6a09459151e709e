using Pawl.Interfaces.Edges;
using Pawl.Protocol.Packets;
using static Pawl.Edge.Resuming.DiskWrites;

namespace Pawl.Edge.Resuming;

/// <summary>
/// One port's checkpoint on the disk, for the next edge. It is written before the packets that it accounts for leave, so it is never
/// behind what a neighbor has seen. For one thread at a time.
/// </summary>
public sealed class CheckpointFile(IResumeDisk disk, RouterId router, string port)
{
    // The layout, with sizes in bytes: format (1), epoch (4), uptime of the last Hello in ms (8), dead interval in s (4), length (4),
    // then the sealed checkpoint. A write that was cut short breaks the seal.
    private const byte Format = 1;
    private const int HeaderSize = 21;
    private const string Extension = ".checkpoint";

    private readonly string _name = $"{router}-{Uri.EscapeDataString(port)}{Extension}";
    private (TimeSpan At, uint DeadInterval) _hello;

    /// <summary>Until when a successor would take what is on the disk.</summary>
    private TimeSpan _freshUntil;

    /// <summary>What the last process has left, for every port.</summary>
    public static List<LeftCheckpoint> All(IResumeDisk disk) =>
    [
        .. from name in disk.Names()
           where name.EndsWith(Extension, StringComparison.Ordinal)
           let content = Content.Read(disk.Read(name))
           where content is not null
           let port = Uri.UnescapeDataString(name[(name.IndexOf('-') + 1)..^Extension.Length])
           select new LeftCheckpoint(port, content.Sealed, disk.Uptime - content.HelloAt, disk.Uptime < content.FreshUntil),
    ];

    /// <summary>Removes the checkpoints that no neighbor waits for any more. The links of many may be gone for good.</summary>
    public static void RemoveExpired(IResumeDisk disk)
    {
        foreach (var name in disk.Names().Where(name => name.EndsWith(Extension, StringComparison.Ordinal)))
        {
            if (Content.Read(disk.Read(name)) is not { } content || disk.Uptime - content.FreshUntil > TimeSpan.FromHours(1))
                Attempt(() => disk.Delete(name));
        }
    }

    /// <summary>
    /// Call before the witness records an attachment. A checkpoint of an older epoch than the witness has is stale: an edge that keeps
    /// none has served the link since.
    /// </summary>
    public void Claim(uint epoch, uint witnessedEpoch)
    {
        if (Content.Read(disk.Read(_name)) is not { } content)
            return;
        if (content.Epoch < witnessedEpoch)
            Discard();
        else if (epoch > content.Epoch)
            Attempt(() => disk.Write(_name, (content with { Epoch = epoch }).ToBytes()));
    }

    /// <summary>Empty unless there is one for this epoch, and the neighbors still wait.</summary>
    public ReadOnlyMemory<byte> Recall(uint epoch)
    {
        if (Content.Read(disk.Read(_name)) is not { } content || content.Epoch != epoch || disk.Uptime >= content.FreshUntil)
            return default;

        _hello = (content.HelloAt, content.DeadInterval);
        _freshUntil = content.FreshUntil;
        return content.Sealed;
    }

    /// <summary>False if the disk keeps an older one that a successor would take. Nothing but Hellos may leave then.</summary>
    /// <param name="leaving">The packets that are about to be sent.</param>
    public bool Save(uint epoch, ReadOnlySpan<byte> checkpoint, ReadOnlySpan<Datagram> leaving)
    {
        foreach (var datagram in leaving)
        {
            var packet = datagram.Payload.Span;
            if (PacketHeader.TryRead(packet, out var header) && header.Type == PacketType.Hello && header.ReadBody(packet) is Hello hello)
                _hello = (disk.Uptime, hello.DeadInterval);
        }

        var content = new Content(epoch, _hello.At, _hello.DeadInterval, checkpoint.ToArray());
        if (!Attempt(() => disk.Write(_name, content.ToBytes())))
            return Discard() || disk.Uptime >= _freshUntil;
        _freshUntil = content.FreshUntil;
        return true;
    }

    public bool Discard() => Attempt(() => disk.Delete(_name));

    private sealed record Content(uint Epoch, TimeSpan HelloAt, uint DeadInterval, byte[] Sealed)
    {
        public TimeSpan FreshUntil => HelloAt + TimeSpan.FromSeconds(DeadInterval);

        public static Content? Read(ReadOnlySpan<byte> bytes) =>
            bytes.Length > HeaderSize && bytes[0] == Format && bytes.U64(5) < 1L << 48 && bytes.U32(17) is > 0 and var length
            && length <= bytes.Length - HeaderSize
                ? new(bytes.U32(1), TimeSpan.FromMilliseconds((long)bytes.U64(5)), bytes.U32(13), [.. bytes.Slice(HeaderSize, (int)length)])
                : null;

        public byte[] ToBytes()
        {
            var bytes = new byte[HeaderSize + Sealed.Length];
            bytes[0] = Format;
            bytes.Put32(1, Epoch);
            bytes.Put64(5, (ulong)HelloAt.TotalMilliseconds);
            bytes.Put32(13, DeadInterval);
            bytes.Put32(17, (uint)Sealed.Length);
            Sealed.CopyTo(bytes, HeaderSize);
            return bytes;
        }
    }
}
