using System.Diagnostics;
using Orleans.Storage;
using Pawl.Grains.Telemetry;
using Pawl.Protocol.Alarms;

namespace Pawl.Grains.Storage;

/// <summary>What every record is stored in. docs/storage.md describes the formats.</summary>
/// <param name="Owner">The epoch or boot count of the activation that wrote it.</param>
public sealed record StoredRecord<T>(int Format, long Owner, T? Value)
    where T : class
{
    /// <summary>Orleans makes one of these for a record that does not exist.</summary>
    public StoredRecord()
        : this(0, 0, null)
    {
    }
}

/// <summary>A store whose writes reach replicas, any of which may take its place.</summary>
public interface IReplicatedStore
{
    /// <summary>True when a replica has every write so far; false if there are no replicas.</summary>
    /// <exception cref="IOException">No replica confirmed in time.</exception>
    Task<bool> Confirm();
}

/// <summary>The grain storage, with every failure turned into an <see cref="IOException"/> and an alarm.</summary>
public sealed class Store(IGrainStorage storage, SiloAlarms alarms, IReplicatedStore? replicas = null)
{
    internal const int Format = 1;

    /// <summary>The last that this silo heard of the store was a failure.</summary>
    public bool IsFailing { get; private set; }

    internal SiloAlarms Alarms => alarms;

    internal IReplicatedStore? Replicas => replicas;

    /// <summary>Whether the store could give a boot count now.</summary>
    public async Task<bool> Probe()
    {
        try
        {
            var record = new Record<string>(this, "probe", "store");
            await record.Read();
            await record.TryWrite("");
            await (replicas?.Confirm() ?? Task.CompletedTask);
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }

    /// <summary>Reads a record that is always small, to learn whether the store answers.</summary>
    internal Task Ping() => new Record<string>(this, "probe", "store").Read();

    internal async Task Read<T>(string kind, string key, GrainState<StoredRecord<T>> state)
        where T : class
    {
        try
        {
            await storage.ReadStateAsync(kind, GrainId.Create(kind, key), state);
            if (state is { RecordExists: true, State.Format: not Format })
                throw new IOException($"The record {kind}/{key} has format {state.State.Format}, from a later release of Pawl.");
        }
        catch (Exception failure)
        {
            throw Failed(failure);
        }
    }

    /// <summary>False if the record has changed since it was read.</summary>
    internal async Task<bool> TryWrite<T>(string kind, string key, GrainState<StoredRecord<T>> state)
        where T : class
    {
        try
        {
            var began = Stopwatch.GetTimestamp();
            await storage.WriteStateAsync(kind, GrainId.Create(kind, key), state);
            IsFailing = false;
            GrainMetrics.StoreTime.Record(Stopwatch.GetElapsedTime(began).TotalSeconds);
            alarms.Set(AlarmKind.StoreUnavailable, null);
            return true;
        }
        catch (InconsistentStateException)
        {
            return false;
        }
        catch (Exception failure)
        {
            throw Failed(failure);
        }
    }

    private IOException Failed(Exception failure)
    {
        // A provider's own exception would not cross between silos, and the client library's text runs to a page.
        var reason = failure is IOException ? failure.Message : $"The store does not answer ({failure.GetType().Name}).";
        IsFailing = true;
        alarms.Set(AlarmKind.StoreUnavailable, $"{reason} Running adjacencies go on; whatever needs a new boot count waits.");
        return new(reason);
    }
}
