using System.Globalization;
using k8s.Models;
using Pawl.Protocol.Configuration;
using Pawl.Transport.Wire;

namespace Pawl.Kubernetes.Api;

/// <summary>What a Service may ask of Pawl.</summary>
internal static class ServiceAnnotations
{
    public const string Address = "pawl/address";
    public const string Pool = "pawl/pool";

    /// <summary>One below LSInfinity (RFC 2328 appendix B).</summary>
    private const uint HighestMetric = 0xFFFFFE;

    /// <summary>One of the two is null.</summary>
    public static (ExternalMetric? Metric, string? Problem) ReadMetric(V1Service service)
    {
        string? problem = null;
        var usual = ExternalMetric.Default;
        var metric = new ExternalMetric(
            Number("pawl/metric", 0, HighestMetric) ?? usual.Metric,
            (int?)Number("pawl/metric-type", 1, 2) ?? usual.MetricType,
            Number("pawl/tag", 0, uint.MaxValue) ?? usual.Tag);
        return (problem is null ? metric : null, problem);

        uint? Number(string annotation, uint least, uint most)
        {
            if (service.GetAnnotation(annotation) is not { } text)
                return null;
            if (uint.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most)
                return number;
            problem ??= $"The annotation {annotation} takes a number from {least} to {most}, not `{Checked.Text(text)}`.";
            return null;
        }
    }
}
