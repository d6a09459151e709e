using Pawl.Interfaces.Grains;
using Pawl.Protocol.Alarms;

namespace Pawl.Management;

/// <summary>
/// <c>pawl show alarms</c>, which is needed most when parts of the cluster are down. It lists the alarms of every silo, router and
/// interface that answers in time, and adds one for each that does not.
/// </summary>
public sealed class AlarmTable(IRouterCatalog catalog, ISiloSurvey silos, IGrainFactory grains, TimeProvider time)
{
    /// <summary>For each of three rounds of questions: to the catalog and the silos, to the routers, and to their interfaces.</summary>
    private static readonly TimeSpan AnswerTimeout = TimeSpan.FromSeconds(3);

    /// <summary>What the catalog said last, to go by while it does not answer.</summary>
    private volatile IReadOnlyList<CatalogedRouter> _lastListed = [];

    /// <param name="router">A router's name, or null for all. The silos' alarms are listed either way.</param>
    /// <exception cref="ManagementException">There is no router of that name.</exception>
    public async Task<AlarmRow[]> List(string? router)
    {
        var listing = Ask(catalog.List());
        var reports = await Task.WhenAll(silos.AskForAlarms().Select(async asked => (asked.Silo, Answer: await Ask(asked.Report))));
        List<AlarmRow> ofSilos = [.. reports.SelectMany(report => OfSilo(report.Silo, report.Answer))];

        IEnumerable<CatalogedRouter> routers;
        var (listed, failure) = await listing;
        if (listed is not null)
        {
            _lastListed = listed;
            routers = await Tables.Choose(listed, router, grains);
        }
        else
        {
            ofSilos.Add(Unanswered(
                AlarmKind.CatalogUnavailable, $"The list of routers cannot be read, so some may be missing here. {failure}", null, null));
            var running = reports.SelectMany(report => report.Answer.Value?.Routers ?? []).Select(key => new CatalogedRouter(key, key));
            routers = router is null ? _lastListed.UnionBy(running, known => known.Key) : [new(router, catalog.KeyOf(router))];
        }

        var ofRouters = await Task.WhenAll(routers.Select(OfRouter));
        return [.. ofRouters.SelectMany(rows => rows).Concat(ofSilos).OrderBy(alarm => alarm.Since)];
    }

    private static AlarmRow Row(Alarm alarm, string? router, string silo) =>
        new(alarm.Kind, alarm.Since.UtcDateTime, alarm.Message, router, silo);

    private IEnumerable<AlarmRow> OfSilo(string silo, Answer<SiloAlarmReport> answer) =>
        answer.Value?.Alarms.Select(alarm => Row(alarm, null, silo))
        ?? [Unanswered(AlarmKind.SiloUnavailable, $"Silo {silo} does not answer, so its alarms are missing here.", null, silo)];

    private async Task<List<AlarmRow>> OfRouter(CatalogedRouter router)
    {
        var (view, failure) = await Ask(grains.GetGrain<IRouterGrain>(router.Key).Describe());
        if (view is null)
            return failure is null ? [] : [Unanswered(AlarmKind.RouterUnavailable, failure, router.Name, null)];

        var interfaces = await Task.WhenAll(view.Interfaces
            .Where(planned => planned.Plan.Spec is not null)
            .Select(planned => (planned.Plan, Name: planned.Plan.Protocol.Label(planned.Plan.Name.ToString())))
            .OrderBy(port => port.Name, StringComparer.Ordinal)
            .Select(async port => (port.Name, Answer: await Ask(RouterSurvey.Grain(grains, router.Key, port.Plan).Describe()))));

        List<AlarmRow> rows = [];
        List<string> silent = [];
        foreach (var (name, answer) in interfaces)
        {
            if (answer.Value is { } described)
                rows.AddRange(described.Alarms.Select(alarm => Row(alarm, router.Name, described.Silo)));
            else
                silent.Add(name);
        }

        rows.AddRange(view.Alarms.Select(alarm => Row(alarm, router.Name, view.Silo)));
        if (silent.Count > 0)
        {
            var message = $"These interfaces do not answer, so their alarms are missing here: {Names.List(silent)}.";
            rows.Add(Unanswered(AlarmKind.RouterUnavailable, message, router.Name, null));
        }

        return rows;
    }

    private AlarmRow Unanswered(AlarmKind kind, string message, string? router, string? silo) =>
        new(kind, time.GetUtcNow().UtcDateTime, message, router, silo);

    private async Task<Answer<T>> Ask<T>(Task<T> call)
    {
        try
        {
            return new(await call.WaitAsync(AnswerTimeout, time), null);
        }
        catch (Exception failure)
        {
            // Whatever one part throws, the alarms of the others must still show.
            call.Ignore();
            return new(default, ManagementException.From(failure)?.Message ?? failure.Message);
        }
    }

    /// <param name="Failure">Why no answer came; null if one did.</param>
    private readonly record struct Answer<T>(T? Value, string? Failure);
}
