using Microsoft.Extensions.Logging;
using Pawl.Grains.Formats;
using Pawl.Grains.Storage;
using Pawl.Grains.Telemetry;
using Pawl.Interfaces.Edges;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.History;
using Pawl.Protocol.Interfaces;

namespace Pawl.Grains.Interfaces;

/// <summary>What the parts of one interface grain share.</summary>
/// <param name="Label">What log lines and alarms call the interface.</param>
internal sealed record InterfaceScope(
    InterfaceKey Key, string Label, Deployment Deployment, IGrainFactory Grains, Store Store, TimeProvider Time, ILogger Logger)
{
    private readonly string _checkpointPurpose = StoredCheckpoint.SealPurpose(Key);

    public IEdge Edge { get; } = Deployment.Edge(Key.Router, Key.Name.Edge);

    public IRouterGrain Router { get; } = Grains.GetGrain<IRouterGrain>(Key.Router);

    public InterfaceNotes Notes { get; } = new(Key.Name.ToString());

    public AlarmSet Alarms => field ??= new((alarm, isRaised) =>
    {
        Logger.AlarmChanged(alarm, isRaised);
        Notes.AlarmChanged(alarm, isRaised, Time.GetUtcNow());
    });

    public InterfaceTrace Trace { get; } = new(Deployment.NamesRouters ? Key.Router : null, Key);

    public PortClaim Claim(InterfaceIdentity identity, uint bootCount) =>
        new(identity.RouterId, Key.Name.Link, bootCount) { Protocol = Key.Protocol };

    /// <summary>Null in a lab, which keeps no checkpoints.</summary>
    public byte[]? Seal(InterfaceCheckpoint checkpoint) =>
        Deployment.CheckpointSealer?.SealJson(CheckpointWriter.Write(checkpoint), _checkpointPurpose);

    /// <summary>Null unless it is a checkpoint of this interface.</summary>
    public InterfaceCheckpoint? Unseal(ReadOnlySpan<byte> box) =>
        Deployment.CheckpointSealer?.Open<StoredCheckpoint>(box, _checkpointPurpose)?.ToCheckpoint();

    /// <summary>Raises an alarm about this interface, or clears it if <paramref name="message"/> is null.</summary>
    public void Alarm(AlarmKind kind, string? message) =>
        Alarms.Set(kind, message is null ? null : $"{Label}: {message}", Time.GetUtcNow());

    public void ClearAlarms() => Alarms.Clear(subject: "");
}
