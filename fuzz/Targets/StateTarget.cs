using System.Text.Json;
using Pawl.Edge.Witnessing;
using Pawl.Grains.Counters;
using Pawl.Grains.Neighbors;
using Pawl.Grains.Routers;
using Pawl.Grains.Storage;
using Pawl.Interfaces;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;
using Pawl.Silo.Storage;

namespace Pawl.Fuzz.Targets;

/// <summary>Stored state, read and then put to use. The first byte says which kind.</summary>
internal sealed class StateTarget : ITarget
{
    private readonly InterfaceSpec _spec = new BorderRouter().Spec(0);

    private enum Kind : byte
    {
        Journal,
        Witness,
        Marks,
        Router,
        Counter,
        Checkpoint,
    }

    public IEnumerable<byte[]> Seeds()
    {
        var router = new BorderRouter();
        foreach (var lsa in Specimens.Lsas())
            router.Hear(0, lsa);
        router.Run(6);
        yield return [(byte)Kind.Journal, .. router.Snapshot()];
        yield return [(byte)Kind.Witness, .. new WitnessFile(1, new() { ["10.255.0.1"] = new(3, new() { ["eth0"] = new(2, 9) }) })
            .ToBytes()];
        yield return Stored(Kind.Marks, new MarksRecord([new([7], [1, null, 3, 4, 5])], Timeline.Epoch, 1));
        yield return Stored(Kind.Counter, new CounterRecord(9));
        yield return Stored(Kind.Router, new RouterRecord(
            1, [1], new(Timeline.Epoch, [7]), [new("operator", Prefix.Parse("10.1.0.0/16"), 20, 2, 0)], true,
            new(Specimens.Self, Timeline.Epoch, Timeline.Epoch, [])));

        var network = new Network();
        var speaker = network.AddSpeaker(network.AddRouter());
        network.Run(5);
        var checkpoint = speaker.Peer.Core!.TakeCheckpoint(default) with { Identity = _spec.Identity };
        yield return [(byte)Kind.Checkpoint, .. JsonSerializer.SerializeToUtf8Bytes(checkpoint, MessageJson.Options)];
    }

    public void Run(byte[] input)
    {
        if (input is not [var kind, .. var bytes])
            return;

        switch ((Kind)kind)
        {
            case Kind.Journal when JournalSegment.Read(bytes) is { } segment:
                var router = new BorderRouter(segment);
                router.Run(12);
                Assert.NotNull(JournalSegment.Read(router.Snapshot()));
                break;
            case Kind.Witness when Unless<InvalidDataException, WitnessFile>(() => WitnessFile.Read("witness.json", bytes)) is { } file:
                Assert.All(WitnessFile.Read("witness.json", file.ToBytes()).Routers.Values, witnessed => Assert.NotNull(witnessed.Links));
                break;
            case Kind.Marks when Read<MarksRecord>(bytes) is { } record:
                var marks = new ReplayMarks(record.ToMarks());
                foreach (var type in Enum.GetValues<PacketType>())
                    marks.Advance(type, new(new(4), default, new(7)), neighborIsUp: false);
                MarksRecord.Of(marks.ToStored());
                break;
            case Kind.Router when Read<RouterRecord>(bytes) is { } record:
                Assert.True(StoredAnnouncement.InForce(record.Announced).Count() <= (record.Announced?.Length ?? 0));
                StoredAnnouncement.After(record.Announced, new("operator", [], Replace: false));
                break;
            case Kind.Counter when Read<CounterRecord>(bytes) is { } record:
                Assert.False(
                    NumberBlock.After(new(record.Highest), 1, SendSequence.BlockSize, startOver: false)?.Last.Value <= record.Highest);
                break;
            case Kind.Checkpoint:
                Resume(Unless<JsonException, InterfaceCheckpoint>(
                    () => JsonSerializer.Deserialize<InterfaceCheckpoint>(bytes, MessageJson.Options)));
                break;
        }
    }

    private static byte[] Stored<T>(Kind kind, T value)
        where T : class => [(byte)kind, .. RecordSerializer.Instance.Serialize(new StoredRecord<T>(Store.Format, 1, value)).ToArray()];

    private static T? Read<T>(byte[] bytes)
        where T : class => Unless<IOException, T>(() => RecordSerializer.Instance.Deserialize<StoredRecord<T>>(new(bytes)).Value);

    private static T? Unless<TRefusal, T>(Func<T?> read)
        where TRefusal : Exception
        where T : class
    {
        try
        {
            return read();
        }
        catch (TRefusal)
        {
            return null;
        }
    }

    private void Resume(InterfaceCheckpoint? checkpoint)
    {
        using var running = new OspfInterface(_spec, 2, default, checkpoint);
        running.Tick(default);
        running.Report();
        running.TakeCheckpoint(default);
        running.Describe(new(default, Timeline.Epoch));
    }
}
