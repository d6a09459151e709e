using System.Text.Json.Serialization;

namespace Pawl.Protocol.Packets;

/// <summary>What follows the OSPF header, decoded.</summary>
[JsonDerivedType(typeof(Hello), "hello")]
[JsonDerivedType(typeof(DatabaseDescription), "description")]
[JsonDerivedType(typeof(LinkStateRequest), "request")]
[JsonDerivedType(typeof(LinkStateUpdate), "update")]
[JsonDerivedType(typeof(LinkStateAck), "ack")]
public abstract record PacketBody([property: JsonIgnore] PacketType Type)
{
    protected delegate T ItemReader<T>(ReadOnlySpan<byte> bytes);

    /// <summary>Null if the bytes are malformed.</summary>
    public static PacketBody? Read(PacketType type, ReadOnlySpan<byte> body) => type switch
    {
        PacketType.Hello => Hello.Read(body),
        PacketType.DatabaseDescription => DatabaseDescription.Read(body),
        PacketType.LinkStateRequest => LinkStateRequest.Read(body),
        PacketType.LinkStateUpdate => LinkStateUpdate.Read(body),
        PacketType.LinkStateAck => LinkStateAck.Read(body),
        _ => null,
    };

    public abstract int Size();

    public abstract void Write(Span<byte> body);

    /// <summary>The items of one size that fill the body after its fixed part, or null if they do not fill it exactly.</summary>
    protected static ValueList<T>? ReadItems<T>(ReadOnlySpan<byte> body, int fixedSize, int itemSize, ItemReader<T> read)
    {
        if (body.Length < fixedSize || (body.Length - fixedSize) % itemSize != 0)
            return null;

        var items = new T[(body.Length - fixedSize) / itemSize];
        for (var i = 0; i < items.Length; i++)
            items[i] = read(body[(fixedSize + (i * itemSize))..]);
        return new ValueList<T>(items);
    }
}
