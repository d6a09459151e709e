using System.Diagnostics.Metrics;
using Microsoft.Extensions.DependencyInjection;
using Pawl.Grains;
using Pawl.Interfaces.Telemetry;
using Pawl.Silo.Hosting;

namespace Pawl.Silo.Telemetry;

/// <summary>The metrics of what runs on this silo.</summary>
public sealed class SiloMetrics : IDisposable
{
    private readonly Meter _meter = Instruments.NewMeter();

    public SiloMetrics(SiloHost host)
    {
        var roster = host.Services.GetRequiredService<Roster>();
        _meter.CreateObservableGauge("pawl.silo.interfaces", () => roster.Interfaces.Keys.Count, null, "Interfaces that run on this silo.");
    }

    public void Dispose() => _meter.Dispose();
}
