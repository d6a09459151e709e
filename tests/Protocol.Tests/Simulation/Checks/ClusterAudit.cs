using Pawl.Grains.Counters;
using Pawl.Grains.Interfaces;
using Pawl.Grains.Neighbors;
using Pawl.Grains.Routers;
using Pawl.Grains.Storage;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation.Outside;

namespace Pawl.Protocol.Tests.Simulation.Checks;

/// <summary>
/// Watches one router's grains and its store from outside, by the calls that are answered and the records that are written.
/// </summary>
internal sealed class ClusterAudit
{
    private readonly SimulatedRouter _router;
    private readonly SimulatedCluster _cluster;
    private bool _owesRollbackAlarm;

    public ClusterAudit(SimulatedRouter router, SimulatedCluster cluster)
    {
        _router = router;
        _cluster = cluster;
        cluster.Runtime.Served += CheckNeighborCall;
        cluster.Runtime.Unregistered += NoteLoss;
        cluster.Store.Writing += CheckWrite;
        cluster.Store.RolledBack += NoteRollback;
    }

    /// <summary>The store has gone back, and so may have forgotten which protocols the router has run.</summary>
    public bool HasRolledBack { get; private set; }

    /// <summary>What must no longer be so once the router has been left alone.</summary>
    public IEnumerable<string> Faults()
    {
        if (_owesRollbackAlarm && _router.Configuration.ChainsInUse().Any() && !_router.Alarms.Contains(AlarmKind.StoreRolledBack))
            yield return $"The store of {_router} went back, and no alarm says so.";
        foreach (var twin in _cluster.Runtime.Activations.Where(IsWorking).GroupBy(it => it.Name).Where(twins => twins.Count() > 1))
            yield return $"{twin.Key} runs twice.";
    }

    private static bool IsWorking(Activation activation) =>
        activation.Grain is RouterGrain { Cores.Count: > 0 } or InterfaceGrain { Core.State: not Protocol.Interfaces.InterfaceState.Down };

    private static long? OwnerOf(object? record) => record switch
    {
        StoredRecord<MarksRecord> marks => marks.Owner,
        StoredRecord<RouterRecord> router => router.Owner,
        _ => null,
    };

    private Port? PortOf(InterfaceKey key) => _router.AllPorts.Find(port => port.Name == key.Name && port.Protocol == key.Protocol);

    private void CheckWrite(string name, object? before, object after)
    {
        if (OwnerOf(after) < OwnerOf(before) && !_router.HasChangedItsId)
            Assert.Fail($"Activation {OwnerOf(after)} wrote over the record {name} of its successor {OwnerOf(before)}.");

        // Once the boot count has leapt past the witnesses, nothing shows any more that the store had gone back.
        if (name == $"counter/{_router.Id}" && after is StoredRecord<CounterRecord> { Value.Highest: var highest })
        {
            var stored = (before as StoredRecord<CounterRecord>)?.Value?.Highest ?? 0;
            var witnessed = _router.Edges.Min(edge => edge.Audit.WitnessedBootCount(_router.Id));

            // The repair of one flush may land just after a second, which it then hides. docs/cluster.md lists that as not survived.
            _owesRollbackAlarm |= stored < witnessed && highest > witnessed && !_cluster.Store.IsWriteFromBeforeRollback;
        }
    }

    private void NoteRollback()
    {
        _owesRollbackAlarm = false;
        HasRolledBack = true;
        _router.AllPorts.ForEach(port => port.Audit.StoreRolledBack());
    }

    private void NoteLoss(Activation activation)
    {
        if (activation.Name.Contract == typeof(IInterfaceGrain))
            PortOf(InterfaceKey.Parse(activation.Name.Key))?.Audit.ProcessLost();
    }

    private void CheckNeighborCall(GrainCall call, Task outcome)
    {
        if (outcome is not Task<NeighborReply> { IsCompletedSuccessfully: true, Result: var reply })
            return;

        var request = (NeighborCall)call.Arguments[0]!;
        var isExtended = request.Context.Mode == AuthenticationMode.Extended
            || request.Packets.Any(packet => packet.Strength == Strength.Extended);
        if (!isExtended && reply.Changes.Count + reply.Help.Count == 0)
            return;

        // Nothing that a superseded activation accepts can reach the network or the router.
        var key = NeighborGrainKey.Parse(call.Target.Key);
        if (PortOf(key.Interface) is not { } port || port.Activation?.Silo != call.SentTo!.Silo)
            return;

        port.Note(key.Neighbor, reply);
        if (!_cluster.Store.IsHealthy)
            port.Audit.StoreIsLate(_router.Time.Now);
        if (isExtended)
            port.Audit.Check(port, key.Neighbor, request, reply, _router.Time.Now);
    }
}
