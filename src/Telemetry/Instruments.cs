using System.Diagnostics.Metrics;
using Pawl.Interfaces;

namespace Pawl.Telemetry;

/// <summary>What Pawl's metrics have in common. A label's value is a name from the configuration or an enum's, never a packet's.</summary>
public static class Instruments
{
    public const string MeterName = "Pawl";

    public static Meter NewMeter() => new(MeterName, Release.Version);

    public static KeyValuePair<string, object?> Label(string name, string value) => new(name, value);

    /// <summary>In seconds, from 100 µs to 10 s.</summary>
    public static Histogram<double> CreateDuration(this Meter meter, string name, string description) => meter.CreateHistogram<double>(
        name, "s", description, null, new() { HistogramBucketBoundaries = [.0001, .0003, .001, .003, .01, .03, .1, .3, 1, 3, 10] });
}
