using System.Collections.Concurrent;
using System.Net;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace Pawl.Interop.Tests.Telemetry;

internal sealed record Span(string Service, string Name, string Trace, string Id, string Parent);

internal sealed record LogLine(string Service, string Text, string Trace);

/// <summary>An OTLP receiver on a node: gRPC on port 4317, and HTTP on 4318. The field numbers are those of opentelemetry-proto.</summary>
internal sealed class Collector : IAsyncDisposable
{
    private readonly WebApplication _server;

    private Collector(Node node)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore()
            .UseSockets(sockets => sockets.CreateBoundListenSocket = endPoint =>
            {
                var socket = Inside.Socket(node);
                socket.Bind(endPoint);
                return socket;
            })
            .ConfigureKestrel(kestrel =>
            {
                kestrel.Listen(IPAddress.Any, 4317, listener => listener.Protocols = HttpProtocols.Http2);
                kestrel.Listen(IPAddress.Any, 4318);
            });
        _server = builder.Build();
        _server.Run(Take);
    }

    public ConcurrentQueue<Span> Spans { get; } = [];

    public ConcurrentQueue<LogLine> Logs { get; } = [];

    /// <summary>Each as <c>SERVICE NAME</c>.</summary>
    public ConcurrentDictionary<string, bool> Metrics { get; } = [];

    public static async Task<Collector> Start(Node node)
    {
        var collector = new Collector(node);
        await collector._server.StartAsync();
        return collector;
    }

    /// <summary>Each span with its ancestors, from the root down, as <c>SERVICE NAME &gt; SERVICE NAME</c>.</summary>
    public HashSet<string> Lineages()
    {
        var spans = Spans.ToDictionary(span => (span.Trace, span.Id));
        string Lineage(Span span) => (span.Parent == "" ? "" : spans.TryGetValue((span.Trace, span.Parent), out var parent)
            ? $"{Lineage(parent)} > " : "? > ") + $"{span.Service} {span.Name}";
        return [.. spans.Values.Select(Lineage)];
    }

    public ValueTask DisposeAsync() => _server.DisposeAsync();

    /// <summary>The length-delimited fields with this number in a protobuf message.</summary>
    private static IEnumerable<byte[]> Fields(byte[] message, int number)
    {
        using var reader = new BinaryReader(new MemoryStream(message));
        while (reader.BaseStream.Position < message.Length)
        {
            var tag = reader.Read7BitEncodedInt();
            if ((tag & 7) == 0)
            {
                reader.Read7BitEncodedInt64();
                continue;
            }

            var bytes = reader.ReadBytes((tag & 7) switch { 1 => 8, 5 => 4, _ => reader.Read7BitEncodedInt() });
            if (tag >> 3 == number)
                yield return bytes;
        }
    }

    private static byte[] Field(byte[] message, params int[] path) =>
        path.Aggregate(message, (outer, number) => Fields(outer, number).FirstOrDefault([]));

    private static string Text(byte[] message, params int[] path) => Encoding.UTF8.GetString(Field(message, path));

    private static string Hex(byte[] message, int number) => Convert.ToHexStringLower(Field(message, number));

    private async Task Take(HttpContext http)
    {
        using var body = new MemoryStream();
        await http.Request.Body.CopyToAsync(body);
        var (isGrpc, path) = (http.Request.ContentType == "application/grpc", http.Request.Path.Value!);

        // All three signals nest alike: resources, then scopes, then items.
        foreach (var resource in Fields(body.ToArray()[(isGrpc ? 5 : 0)..], 1))
        {
            var service = Text(Fields(Field(resource, 1), 1).First(attribute => Text(attribute, 1) == "service.name"), 2, 1);
            foreach (var item in Fields(resource, 2).SelectMany(scope => Fields(scope, 2)))
            {
                if (path.Contains("trace"))
                    Spans.Enqueue(new(service, Text(item, 5), Hex(item, 1), Hex(item, 2), Hex(item, 4)));
                else if (path.Contains("logs"))
                    Logs.Enqueue(new(service, Text(item, 5, 1), Hex(item, 9)));
                else
                    Metrics[$"{service} {Text(item, 1)}"] = true;
            }
        }

        http.Response.ContentType = http.Request.ContentType;
        if (!isGrpc)
            return;
        await http.Response.Body.WriteAsync(new byte[5]);
        http.Response.AppendTrailer("grpc-status", "0");
    }
}
