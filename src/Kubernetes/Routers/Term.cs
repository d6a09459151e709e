using Microsoft.Extensions.Logging;
using Pawl.Grains.Storage;
using Pawl.Management;

namespace Pawl.Kubernetes.Routers;

/// <summary>What the <see cref="RouterReconciler"/> works with while this silo leads.</summary>
internal sealed record Term(
    KubernetesSettings Settings,
    ClaimedRecord<Ledger> Record,
    IRouterCatalog Catalog,
    Commands Commands,
    IGrainFactory Grains,
    AlarmGroup Alarms,
    TimeProvider Time,
    ILogger Logger);
