using System.Text.Json;
using System.Text.Json.Nodes;
using Pawl.Edge.Linux.Takeover;
using Pawl.Edge.Witnessing;
using Pawl.Grains.Catalog;
using Pawl.Grains.Counters;
using Pawl.Grains.Formats;
using Pawl.Grains.Interfaces;
using Pawl.Grains.Neighbors;
using Pawl.Grains.Routers;
using Pawl.Grains.Storage;
using Pawl.Kubernetes.Routers;
using Pawl.Silo.Storage;
using Pawl.Silo.Tests.Messages;

namespace Pawl.Silo.Tests.Releases;

/// <summary>The records, seals and files of docs/storage.md.</summary>
internal static class StoredFormats
{
    private static readonly Sealer Sealer = new([.. Enumerable.Range(0, 32).Select(index => (byte)index)]);

    public static IEnumerable<Format> All =>
    [
        Record<CounterRecord>("counter"),
        Record<MarksRecord>("marks"),
        Record<MarkedNeighbors.Listing>("marked-neighbors"),
        Record<CheckpointRecord.Parked>("memento"),
        Record<RouterRecord>("router"),
        Record<CatalogRecord>("catalog"),
        Record<SealedValue>("kubernetes"),
        Record<string>("probe"),
        Record<LocalTrialRecord.Sealed>("trial"),
        Seal<LocalTrial>("trial"),
        Seal<SealedSource>("configuration"),
        Seal<StoredCheckpoint>("memento"),
        Seal<Ledger>("kubernetes"),
        new(
            "resume/takeover",
            () => [InheritedPlace.ToBytes([Sample<InheritedPlace>()])],
            bytes => InheritedPlace.ToBytes(InheritedPlace.Read(bytes)),
            bytes => JsonNode.Parse(bytes)),
        new(
            "witness.json",
            () => [(Sample<WitnessFile>() with { Format = WitnessFile.CurrentFormat }).ToBytes()],
            bytes => WitnessFile.Read("witness.json", bytes).ToBytes(),
            bytes => JsonNode.Parse(bytes)),
    ];

    private static T Sample<T>() => (T)new Samples(0).Of(typeof(T))!;

    private static Format Record<T>(string kind)
        where T : class => new(
        $"record/{kind}",
        () => [RecordSerializer.Instance.Serialize(new StoredRecord<T>(Store.Format, 99, Sample<T>())).ToArray()],
        bytes => RecordSerializer.Instance.Serialize(RecordSerializer.Instance.Deserialize<StoredRecord<T>>(new(bytes))).ToArray(),
        bytes => JsonNode.Parse(bytes));

    private static Format Seal<T>(string purpose)
        where T : class => new(
        $"seal/{purpose}",
        () => [Sealer.Seal(Sample<T>(), purpose)],
        box => Sealer.Seal(Open<T>(box, purpose), purpose),
        box => Open<JsonNode>(box, purpose))
        {
            Meaning = box => Open<JsonNode>(box, purpose).ToJsonString(),
        };

    private static T Open<T>(byte[] box, string purpose)
        where T : class => Sealer.Open<T>(box, purpose) ?? throw new JsonException("The seal does not open.");
}
