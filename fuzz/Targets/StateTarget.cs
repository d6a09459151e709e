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

/// <summary>Stored state, read and then put to use. The first byte says which kind, and the second of which protocol.</summary>
internal sealed class StateTarget : ITarget
{
    private readonly InterfaceSpec[] _specs = [.. RoutingProtocols.All.Select(protocol => new BorderRouter(protocol).Spec(0))];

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
        foreach (var specimens in Specimens.All)
        {
            var router = new BorderRouter(specimens.Protocol);
            foreach (var lsa in specimens.Lsas())
                router.Hear(0, lsa);
            router.Run(6);
            yield return [(byte)Kind.Journal, (byte)specimens.Protocol, .. router.Snapshot()];
            yield return [(byte)Kind.Checkpoint, (byte)specimens.Protocol, .. Checkpoint(specimens.Protocol)];
        }

        yield return [(byte)Kind.Witness, 0, .. new WitnessFile(1, new() { ["10.255.0.1"] = new(3, new() { ["eth0"] = new(2, 9) }) })
            .ToBytes()];
        yield return Stored(Kind.Marks, new MarksRecord([new([7], [1, null, 3, 4, 5])], Timeline.Epoch, 1));
        yield return Stored(Kind.Counter, new CounterRecord(9));
        yield return Stored(Kind.Router, new RouterRecord(
            1, [1], new(Timeline.Epoch, [7]),
            [.. Specimens.All[..2].Select(each => new StoredAnnouncement("operator", each.Outside, 20, 2, 0))],
            true, new(Specimens.Self, Timeline.Epoch, Timeline.Epoch, [])));
    }

    public void Run(byte[] input)
    {
        if (input is not [var kind, var choice, .. var bytes])
            return;

        var protocol = Specimens.Of(choice).Protocol;
        switch ((Kind)kind)
        {
            case Kind.Journal when JournalSegment.Read(bytes) is { } segment:
                var router = new BorderRouter(protocol, segment);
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
                Resume(_specs[(int)protocol], Unless<JsonException, InterfaceCheckpoint>(
                    () => JsonSerializer.Deserialize<InterfaceCheckpoint>(bytes, MessageJson.Options)));
                break;
        }
    }

    private static byte[] Stored<T>(Kind kind, T value)
        where T : class => [(byte)kind, 0, .. RecordSerializer.Instance.Serialize(new StoredRecord<T>(Store.Format, 1, value)).ToArray()];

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

    private static void Resume(InterfaceSpec spec, InterfaceCheckpoint? checkpoint)
    {
        using var running = new OspfInterface(spec, 2, default, checkpoint);
        running.Tick(default);
        running.Report();
        running.TakeCheckpoint(default);
        running.Describe(new(default, Timeline.Epoch));
    }

    private byte[] Checkpoint(RoutingProtocol protocol)
    {
        var network = new Network(0, protocol);
        var speaker = network.AddSpeaker(network.AddRouter());
        network.Run(5);
        var checkpoint = speaker.Peer.Core!.TakeCheckpoint(default) with { Identity = _specs[(int)protocol].Identity };
        return JsonSerializer.SerializeToUtf8Bytes(checkpoint, MessageJson.Options);
    }
}
