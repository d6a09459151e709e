using System.Diagnostics;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Routers;
using Pawl.Telemetry;

namespace Pawl.Grains.Telemetry;

/// <summary>
/// A router's spans, and the time of its calculations. A router works off many causes at once: the first is the parent of what
/// follows, and the others are linked.
/// </summary>
internal sealed class RouterTrace
{
    private const int MostCauses = 16;

    private readonly List<string> _awaitingSpf = [];
    private readonly Dictionary<EdgeName, string> _awaitingInstall = [];
    private string? _cause;

    /// <summary>Names the span behind the input that the next <see cref="Tick"/> works off.</summary>
    public void Blame(string? cause) => _cause = cause ?? _cause;

    public DatabaseAnswer Answer(Router router, DatabaseQuery query, Instant now)
    {
        using var span = query is Install && CarriedTrace.Read() is { } parent ? Begin("router.install", router, parent) : null;
        var answer = router.Answer(query, now);
        if (span is not null && answer is Receipts receipts)
        {
            var installed = receipts.Each.Count(receipt => receipt.Outcome == Outcome.Installed);
            span.SetTag("pawl.lsas", receipts.Each.Count).SetTag("pawl.lsas.installed", installed);
            Blame(installed > 0 ? span.Id : null);
        }

        return answer;
    }

    public void Tick(Router router, Instant now)
    {
        var (calculations, began) = (router.FullCalculations, Stopwatch.GetTimestamp());
        router.Tick(now);
        var (cause, hasCalculated) = (_cause, router.FullCalculations != calculations);
        _cause = null;
        if (cause is not null && (hasCalculated || router.IsCalculationDue) && _awaitingSpf.Count < MostCauses)
            _awaitingSpf.Add(cause);
        if (hasCalculated)
            cause = Calculated(router, Stopwatch.GetElapsedTime(began));
        if (cause is null)
            return;
        foreach (var edge in router.Kernels.WithChanges)
            _awaitingInstall.TryAdd(edge, cause);
    }

    public Task<RoutesInstalled> Install(Router router, EdgeName name, IEdge edge, InstallRoutes request) =>
        _awaitingInstall.Remove(name, out var cause) && Begin("router.forward", router, cause) is { } span
            ? Install(span.SetTag("pawl.edge", name.Value), edge, request)
            : edge.Ask(request, default);

    private static async Task<RoutesInstalled> Install(Activity span, IEdge edge, InstallRoutes request)
    {
        try
        {
            return await edge.Ask(request with { Trace = span.Id }, default);
        }
        catch (EdgeException failure)
        {
            span.SetStatus(ActivityStatusCode.Error, failure.Message);
            throw;
        }
        finally
        {
            span.Stop();
        }
    }

    private static Activity? Begin(string name, Router router, string parent) =>
        Spans.Begin(name, parent) is { } span ? Tag(span, router) : null;

    private static Activity Tag(Activity span, Router router) =>
        span.SetTag("pawl.router", router.Configuration.Name).SetTag("pawl.protocol", router.Configuration.Protocol.Name());

    private string? Calculated(Router router, TimeSpan took)
    {
        GrainMetrics.SpfTime.Record(took.TotalSeconds, InstanceLabels.Of(router.Configuration.Name, router.Configuration.Protocol));
        using var span = Spans.Begin("router.spf", _awaitingSpf.FirstOrDefault(), DateTimeOffset.UtcNow - took, _awaitingSpf.Skip(1));
        _awaitingSpf.Clear();
        return span is null ? null : Tag(span, router).Id;
    }
}
