using System.Text.Json;
using System.Text.Json.Nodes;
using Google.Protobuf;
using Pawl.Interfaces;
using Pawl.Interfaces.Edges;
using Pawl.Silo.Tests.Messages;
using Pawl.Transport.Wire;
using Proto = Pawl.Transport.Wire.Proto;

namespace Pawl.Silo.Tests.Releases;

/// <summary>What passes between an edge and a silo: every message of edge.proto.</summary>
internal static class EdgeFormats
{
    private static readonly ByteString Address = ByteString.CopyFrom(10, 0, 0, 1);

    public static IEnumerable<Format> All =>
    [
        Mapped<EdgeRequest, Proto.Call>("call", Proto.Call.Parser, RequestMapping.Read, RequestMapping.Write),
        Mapped<EdgeReply, Proto.Answer>("answer", Proto.Answer.Parser, ReplyMapping.Read, ReplyMapping.Write),
        Frames("from-silo", Proto.FromSilo.Parser, new()
        {
            Frames =
            {
                new Proto.SiloFrame { Introduction = new() { Instance = ByteString.CopyFromUtf8("0123456789abcdef") } },
                new Proto.SiloFrame { Welcome = new() { Version = 1 } },
                new Proto.SiloFrame { Silos = new() { Addresses = { Address }, Port = 2 } },
                new Proto.SiloFrame { Call = new() { Id = 3 } },
                new Proto.SiloFrame { Cancel = 4 },
            },
        }),
        Frames("from-edge", Proto.FromEdge.Parser, new()
        {
            Frames =
            {
                new Proto.EdgeFrame { Greeting = new() { Edge = "edge", LowestVersion = 1, HighestVersion = 2 } },
                new Proto.EdgeFrame { Answer = new() { Id = 3 } },
                new Proto.EdgeFrame { Token = "token" },
            },
        }),
    ];

    private static Format Mapped<T, TWire>(string name, MessageParser<TWire> parser, Func<TWire, T> read, Func<T, TWire> write)
        where TWire : IMessage<TWire> => new(
        name,
        () => Enumerable.Range(0, Samples.Variants).Select(variant => write((T)new Samples(variant).Of(typeof(T))!).ToByteArray()),
        bytes => write(read(parser.ParseFrom(bytes))).ToByteArray(),
        bytes => Parse(parser, bytes))
        {
            Meaning = bytes => JsonSerializer.Serialize(read(parser.ParseFrom(bytes)), MessageJson.Options),
        };

    private static Format Frames<TWire>(string name, MessageParser<TWire> parser, TWire sample)
        where TWire : IMessage<TWire> =>
        new(name, () => [sample.ToByteArray()], bytes => parser.ParseFrom(bytes).ToByteArray(), bytes => Parse(parser, bytes))
        {
            Meaning = bytes => Parse(parser, bytes)!.ToJsonString(),
        };

    private static JsonNode? Parse(MessageParser parser, byte[] bytes)
    {
        var known = parser.WithDiscardUnknownFields(true).ParseFrom(bytes);
        Assert.True(known.CalculateSize() == bytes.Length, "edge.proto has lost a field, or changed its number or type.");
        return JsonNode.Parse(JsonFormatter.Default.Format(known));
    }
}
