using System.Runtime.InteropServices;

namespace Pawl.Edge.Linux.Netlink;

/// <summary>Builds one datagram of requests, each numbered one above the last.</summary>
internal sealed class NetlinkWriter
{
    private byte[] _buffer = new byte[1024];
    private int _start;
    private int _length;

    /// <summary>The number of the latest request.</summary>
    public uint Sequence { get; private set; }

    public ReadOnlySpan<byte> Written => _buffer.AsSpan(0, _length);

    public void Clear() => _length = 0;

    /// <summary>Starts a request, and returns its zeroed fixed header, to be filled before any attribute is added.</summary>
    public Span<byte> Begin(MessageType type, int flags, int headerSize)
    {
        _start = _length;
        var message = Extend(NetlinkMessage.HeaderSize + headerSize);
        MemoryMarshal.Write(message[4..], type);
        MemoryMarshal.Write(message[6..], (ushort)(flags | MessageFlags.Request));
        MemoryMarshal.Write(message[8..], ++Sequence);
        return message[NetlinkMessage.HeaderSize..];
    }

    /// <summary>Adds an attribute, and returns its zeroed value.</summary>
    public Span<byte> Reserve(ushort type, int size)
    {
        var attribute = Extend(NetlinkAttributes.HeaderSize + size);
        MemoryMarshal.Write(attribute, checked((ushort)attribute.Length));
        MemoryMarshal.Write(attribute[2..], type);
        return attribute[NetlinkAttributes.HeaderSize..];
    }

    public void Add(ushort type, uint value) => MemoryMarshal.Write(Reserve(type, sizeof(uint)), value);

    public void Add(ushort type, IpAddress value) => value.Write(Reserve(type, value.Width / 8));

    private Span<byte> Extend(int size)
    {
        var end = _length + NetlinkMessage.Align(size);
        if (end > _buffer.Length)
            Array.Resize(ref _buffer, end * 2);

        var added = _buffer.AsSpan(_length..end);
        added.Clear();
        _length = end;
        MemoryMarshal.Write(_buffer.AsSpan(_start), end - _start);
        return added[..size];
    }
}
