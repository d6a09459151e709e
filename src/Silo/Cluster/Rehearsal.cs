using Microsoft.Extensions.Hosting;
using Orleans.Serialization;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;

namespace Pawl.Silo.Cluster;

/// <summary>
/// Writes and reads the messages of flooding once, when the silo starts. The first of each kind has its converters generated and compiled,
/// and otherwise a neighbor would wait for that, on each silo anew.
/// </summary>
internal sealed class Rehearsal(Serializer serializer) : BackgroundService
{
    protected override Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var identity = new InterfaceIdentity(default, new(new("edge"), "link"), default, default, default, false, 0, default);
        var lsa = new Lsa(new byte[LsaHeader.Size]);
        ValueList<FloodedLsa> flood = [new(lsa, default)];
        Rehearse<DatabaseQuery>(new Summarize(identity), new Lookup(identity, [lsa.Key]), new Install(identity, default, [new(lsa, true)]));
        Rehearse<DatabaseAnswer>(new DatabaseSummary(default, [lsa.Header], flood), new Found([lsa]), new Receipts([default]));
        Rehearse(new InterfaceOrders(Stop: false, Spec: null, new(flood, default)));
        Rehearse(new InterfaceReport(identity, default, default, [default], default(DatabaseVersion)));
        return Task.CompletedTask;
    }

    private void Rehearse<T>(params T[] messages)
    {
        foreach (var message in messages)
            serializer.Deserialize<T>(serializer.SerializeToArray(message));
    }
}
