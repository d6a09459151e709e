using Google.Protobuf;
using Google.Protobuf.Reflection;
using Grpc.Core;

namespace Pawl.Transport.Wire;

/// <summary>The one method of edge.proto, and the limits that both ends keep.</summary>
public static class EdgeProtocol
{
    public const int DefaultPort = 7474;
    public const uint LowestVersion = 1;
    public const uint HighestVersion = 1;

    /// <summary>Room for 512 packets of the largest size that IP allows.</summary>
    public const int MaxFrameSize = 34 << 20;

    public const int MaxMessageSize = MaxFrameSize + 16;

    /// <summary>Unanswered calls on one stream. An interface has about two.</summary>
    public const int MaxCalls = 16_384;

    public const int MaxSilos = 256;

    /// <summary>The reason with which a silo ends its streams when it is told to stop.</summary>
    public const string Stopping = "the silo is stopping";

    /// <summary>
    /// The most protobuf messages nested in one gRPC message. Two bytes on the wire can make an object of a hundred, so a limit on bytes
    /// alone does not protect a silo's memory.
    /// </summary>
    public const int MaxObjects = 262_144;

    /// <summary>
    /// The shortest keep-alive that Kestrel and HttpClient allow. Both round each wait up, so a dead peer is noticed in about four seconds.
    /// </summary>
    public static readonly TimeSpan PingDelay = TimeSpan.FromSeconds(1);

    public static readonly TimeSpan PingTimeout = TimeSpan.FromSeconds(1);

    /// <summary>Long, because a process that has just started on a loaded machine is slow, and starting over is no faster.</summary>
    public static readonly TimeSpan GreetingTimeout = TimeSpan.FromSeconds(10);

    /// <summary>The method is declared by hand, because a generated stub could not count a message's objects before parsing it.</summary>
    public static readonly Method<Proto.FromEdge, Proto.FromSilo> Open = new(
        MethodType.DuplexStreaming,
        "pawl.edge.Uplink",
        "Open",
        new(Write, context => ReadFromEdge(context.PayloadAsNewBuffer())),
        new(Write, context => Proto.FromSilo.Parser.ParseFrom(context.PayloadAsReadOnlySequence())));

    private static void Write(IMessage message, SerializationContext context)
    {
        context.SetPayloadLength(message.CalculateSize());
        message.WriteTo(context.GetBufferWriter());
        context.Complete();
    }

    private static Proto.FromEdge ReadFromEdge(byte[] bytes)
    {
        using var input = new CodedInputStream(bytes);
        var budget = MaxObjects;
        CountObjects(input, bytes, 0, Proto.FromEdge.Descriptor, ref budget);
        return Proto.FromEdge.Parser.WithDiscardUnknownFields(true).ParseFrom(bytes);
    }

    // No message of edge.proto contains itself, so the depth is bounded.
    private static void CountObjects(CodedInputStream input, byte[] bytes, int start, MessageDescriptor type, ref int budget)
    {
        while (input.ReadTag() is not 0 and var tag)
        {
            if (WireFormat.GetTagWireType(tag) != WireFormat.WireType.LengthDelimited
                || type.FindFieldByNumber(WireFormat.GetTagFieldNumber(tag)) is not { FieldType: FieldType.Message } field)
            {
                input.SkipLastField();
                continue;
            }

            Checked.Require(--budget >= 0, "a message with too many parts");
            var header = start + (int)input.Position;
            input.SkipLastField();
            var body = header;
            var end = start + (int)input.Position;
            while (bytes[body++] >= 0x80)
                continue;
            using var inner = new CodedInputStream(bytes, body, end - body);
            CountObjects(inner, bytes, body - (int)inner.Position, field.MessageType, ref budget);
        }
    }
}
