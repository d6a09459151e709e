using System.Text.Json;
using System.Text.Json.Nodes;
using Pawl.Interfaces;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;

namespace Pawl.Silo.Tests.Releases;

/// <summary>Layouts that have no room for additions: the journal's segments, and the packed lists inside messages.</summary>
internal static class BinaryFormats
{
    private static readonly Lsa Router = Lsa.Create(new(LsaType.Router, new(1), new(1)), default, LsaSequence.Max, new byte[4]).AgedBy(5);
    private static readonly Lsa External = Lsa.Create(new(LsaType.External, new(2), new(3)), default, LsaSequence.Max, new byte[16]);
    private static readonly Lsa LinkLocal = Lsa.Create(new(LsaType.OpaqueLink, new(4), new(5)), default, LsaSequence.Max, new byte[4]);

    private static readonly JournalSegment Segment = new(
        DateTimeOffset.UnixEpoch.AddDays(7),
        new(20),
        [new(new(11), new(12))],
        [
            new(new(new AreaId(6)), Router, new(13), IsOwn: true),
            new(Scope.AutonomousSystem, External, new(14), IsOwn: false),
            new(new(new AreaId(7), "edge/eth0"), LinkLocal, new(15), IsOwn: false),
        ],
        IsSnapshot: true);

    public static IEnumerable<Format> All =>
    [
        new("journal-segment", () => [Segment.ToBytes()], bytes => JournalSegment.Read(bytes)!.ToBytes(), AsText),
        Packed<Arrival>("arrivals", [new(Router, true), new(External, false)]),
        Packed<Receipt>("receipts", [new((Outcome)1, new(300), Router), new((Outcome)2, new(3))]),
        Packed<FloodedLsa>("floods", [new(Router, new(300), new(new(8), new(9))), new(External, new(3), IsChange: true)]),
    ];

    private static JsonNode? AsText(byte[] bytes) => GoldenFile.Escape(bytes);

    private static Format Packed<T>(string name, ValueList<T> sample) => new(
        $"packed/{name}",
        () => [JsonSerializer.SerializeToUtf8Bytes(sample, MessageJson.Options)],
        bytes => JsonSerializer.SerializeToUtf8Bytes(
            JsonSerializer.Deserialize<ValueList<T>>(bytes, MessageJson.Options), MessageJson.Options),
        AsText);
}
