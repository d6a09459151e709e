using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Pawl.Grains;
using Pawl.Grains.Storage;

namespace Pawl.Kubernetes.Routers;

/// <summary>This silo's copy of the ledger. It stays as it was while Redis is away, or has lost the record.</summary>
internal sealed class LedgerCopy(
    Store store, Deployment deployment, TimeProvider time, IHostApplicationLifetime lifetime, ILoggerFactory logs)
    : ControllerService(lifetime, time, logs)
{
    private static readonly TimeSpan ReadInterval = TimeSpan.FromSeconds(2);

    private volatile Ledger _value = new();

    public Ledger Value => _value;

    protected override async Task Serve(CancellationToken stopping)
    {
        var record = Ledger.In(store, deployment);
        while (true)
        {
            _value = await record.Peek() ?? _value;
            await Task.Delay(ReadInterval, Time, stopping);
        }
    }
}
