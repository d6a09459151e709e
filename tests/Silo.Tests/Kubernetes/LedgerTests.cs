using System.Text;
using Microsoft.Extensions.Logging.Abstractions;
using Orleans.Storage;
using Pawl.Grains;
using Pawl.Grains.Scheduling;
using Pawl.Grains.Storage;
using Pawl.Kubernetes.Routers;
using Pawl.Silo.Storage;

namespace Pawl.Silo.Tests.Kubernetes;

public sealed class LedgerTests
{
    private static readonly DateTimeOffset Now = DateTimeOffset.UnixEpoch.AddYears(56);

    private static readonly Ledger Full = new(
        new(new([new("one.yaml", [.. "router-id: 10.0.0.1"u8])]), new([new("up.key", [.. "open-sesame!"u8])])),
        [new("one", new(1), [new("node-1")], new("node-1"))]);

    private readonly OneRecord _storage = new();

    [Fact]
    public async Task The_next_leader_gets_the_ledger_and_the_last_can_do_nothing_more_even_if_its_clock_is_ahead()
    {
        var (first, second) = (Open(), Open());
        Assert.Null(await first.Claim(Now));
        await first.Write(Full);
        await first.Confirm();

        Assert.Equal(Full, await second.Claim(Now.AddHours(-1)));

        await Assert.ThrowsAsync<SupersededException>(first.Confirm);
        await Assert.ThrowsAsync<SupersededException>(() => first.Write(new()));
        await second.Confirm();
        Assert.Equal(Full, await Open().Claim(Now));
    }

    [Fact]
    public async Task The_store_sees_no_key_and_another_sealing_key_opens_nothing()
    {
        var record = Open();
        await record.Claim(Now);

        await record.Write(Full);

        Assert.DoesNotContain(Convert.ToBase64String("open-sesame!"u8), Encoding.UTF8.GetString(_storage.Stored!));
        Assert.Null(await Open(sealingKey: 2).Claim(Now));
    }

    private ClaimedRecord<Ledger> Open(byte sealingKey = 1) => new(
        new(_storage, new SiloAlarms(TimeProvider.System, NullLogger<SiloAlarms>.Instance)),
        new([.. Enumerable.Repeat(sealingKey, 32)]),
        "kubernetes",
        "ledger");

    /// <summary>Compare-and-swap, as Redis does it for the silos.</summary>
    private sealed class OneRecord : IGrainStorage
    {
        private string? _tag;

        public BinaryData? Stored { get; private set; }

        public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
        {
            if (Stored is not null)
                grainState.State = RecordSerializer.Instance.Deserialize<T>(Stored);
            (grainState.ETag, grainState.RecordExists) = (_tag, Stored is not null);
            return Task.CompletedTask;
        }

        public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
        {
            if (grainState.ETag != _tag)
                throw new InconsistentStateException();
            (Stored, grainState.ETag) = (RecordSerializer.Instance.Serialize(grainState.State), _tag = $"{Guid.NewGuid()}");
            return Task.CompletedTask;
        }

        public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => throw new NotSupportedException();
    }
}
