using System.Text.Json.Serialization;
using Pawl.Grains.Formats;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Takeover;

namespace Pawl.Grains.Routers;

/// <param name="Revision">Counts the writes, so that a store that went back shows itself.</param>
/// <param name="Source">The sealed configuration. Null in one process, and once the router is deleted.</param>
/// <param name="Announced">By source, then by prefix.</param>
internal sealed record RouterRecord(
    long Revision = 0,
    byte[]? Source = null,
    Rollback? Rollback = null,
    StoredAnnouncement[]? Announced = null,
    bool Drained = false,
    GracePeriod? Grace = null)
{
    /// <summary>Where it has routes, or may have left some. Null for a router that has run nothing but OSPFv2.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StoredTable[]? Tables { get; init; }

    /// <summary>In a cluster, the last change, if it is pending or was undone.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StoredTrial? Trial { get; init; }

    /// <summary>Null unless it has taken over from another daemon under OSPFv3.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public InheritedId[]? InterfaceIds { get; init; }

    public RouterRecord WithoutRouter() => this with { Source = null, Announced = null, Drained = false, Tables = null, Trial = null };
}

/// <summary>What a cluster stores with a configuration.</summary>
/// <param name="AtOnce">It takes effect without waiting for the store.</param>
internal sealed record RecordChange(Func<RouterRecord, RouterRecord> Make, bool AtOnce = false);

/// <summary>What a graceful restart has asked of the neighbors.</summary>
internal sealed record GracePeriod(RouterId RouterId, DateTimeOffset From, DateTimeOffset Until, StoredRestartNeighbor[] Neighbors);

/// <param name="Secrets">The fingerprints of the secrets that were in use when the store was found to have gone back.</param>
internal sealed record Rollback(DateTimeOffset Since, ulong[] Secrets);

/// <summary>A configuration as it is sealed, apart from the grains' types so that those can change.</summary>
internal sealed record SealedSource(string Path, string Text, SealedSource.Entry[] Secrets)
{
    public static SealedSource Of(ConfigurationSource source) => new(
        source.Path,
        source.Text,
        [.. source.Secrets.Select(secret => new Entry(secret.Reference.Origin == SecretOrigin.File, secret.Reference.Name, secret.Bytes))]);

    public ConfigurationSource ToSource() => new(
        Path,
        Text,
        [.. Secrets.Select(
            entry => new NamedSecret(new(entry.IsFile ? SecretOrigin.File : SecretOrigin.Environment, entry.Name), entry.Bytes))]);

    public override string ToString() => Path;

    internal sealed record Entry(bool IsFile, string Name, byte[] Bytes);
}
