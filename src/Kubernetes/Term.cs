using Microsoft.Extensions.Logging;
using Pawl.Grains;
using Pawl.Grains.Storage;
using Pawl.Management;
using Pawl.Protocol.Alarms;

namespace Pawl.Kubernetes;

/// <summary>Work that the leading silo does after each change, to bring Pawl in line with Kubernetes.</summary>
internal interface IReconciler
{
    /// <summary>False if something is left to try again.</summary>
    /// <param name="audit">Trust nothing that earlier rounds have learned.</param>
    Task<bool> Reconcile(bool audit, CancellationToken cancellation);
}

/// <summary>What the reconcilers work with while this silo leads. Its alarms end with it, since the next leader raises its own.</summary>
internal sealed record Term(
    KubernetesSettings Settings,
    ClaimedRecord<Ledger> Record,
    IRouterCatalog Catalog,
    Commands Commands,
    IGrainFactory Grains,
    SiloAlarms Alarms,
    TimeProvider Time,
    ILogger Logger) : IDisposable
{
    private const int Shown = 3;

    private readonly Dictionary<(AlarmKind Kind, string Subject), string?> _raised = [];

    /// <summary>Raises one alarm for all the troubles, or clears it if there are none.</summary>
    public void Alarm(AlarmKind kind, string subject, IReadOnlyList<string> troubles, string before = "", string after = "")
    {
        var more = troubles.Count > Shown ? $" There are {troubles.Count - Shown} more." : "";
        var message = troubles.Count == 0 ? null : $"{before}{string.Join(' ', troubles.Take(Shown))}{more}{after}".ReplaceLineEndings(" ");
        lock (_raised)
        {
            // Only the raising of an alarm is logged, and whoever edits the ConfigMap must see each refusal.
            if (kind == AlarmKind.ReloadFailed && _raised.GetValueOrDefault((kind, subject)) != message)
                Alarms.Set(kind, null, subject);
            _raised[(kind, subject)] = message;
            Alarms.Set(kind, message, subject);
        }
    }

    public void Dispose()
    {
        lock (_raised)
        {
            foreach (var (kind, subject) in _raised.Keys)
                Alarms.Set(kind, null, subject);
        }
    }
}
