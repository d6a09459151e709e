using Pawl.Interfaces.Grains;
using Pawl.Protocol.Bfd;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;

namespace Pawl.Management;

// Scripts depend on these names, as on those in Rows.cs.

/// <param name="Problems">The alarms, and then the hints of neighbors, interfaces and BFD sessions.</param>
/// <param name="Events">The last few, oldest first.</param>
public sealed record Summary(IReadOnlyList<RouterSummary> Routers, IReadOnlyList<ProblemRow> Problems, IReadOnlyList<EventRow> Events);

/// <summary>An interface or a neighbor counts once for each protocol that runs on it.</summary>
/// <param name="NeighborsUp">Those that are Full, or 2-Way where neither end is DR or backup.</param>
public sealed record RouterSummary(
    string Router, RouterId RouterId, int Interfaces, int InterfacesUp, int Neighbors, int NeighborsUp, int Routes, int Lsas);

/// <param name="Router">Null for an alarm of a silo, or of the process.</param>
/// <param name="Subject">The alarm's kind, or what the hint is about.</param>
public sealed record ProblemRow(string? Router, string Subject, string Message);

/// <summary>A bare <c>pawl show</c>. A router that does not answer is left out, and the alarms then say so.</summary>
public sealed class Summaries(Tables tables, AlarmTable alarms, HistoryApi history, IGrainFactory grains)
{
    private const int LastEvents = 8;

    /// <param name="router">A router's name, or null for all.</param>
    public async Task<Summary> Take(string? router)
    {
        var raised = alarms.List(router);
        var events = IfAnswered(history.Events(router, limit: LastEvents));
        var chosen = await IfAnswered(tables.Choose(router)) ?? [];
        var parts = (await Task.WhenAll(chosen.Select(each => IfAnswered(Of(each.Key))))).OfType<Part>().ToList();
        var ofAlarms = (await raised).Select(alarm => new ProblemRow(alarm.Router, alarm.Kind.Name(), alarm.Message));
        return new(
            parts.ConvertAll(part => part.Counts),
            [.. ofAlarms.Union(parts.SelectMany(part => part.Problems))],
            await events ?? []);
    }

    private static async Task<T?> IfAnswered<T>(Task<T> call)
        where T : class?
    {
        try
        {
            return await call;
        }
        catch (Exception failure) when (ManagementException.From(failure) is not null)
        {
            return null;
        }
    }

    private static bool IsUp(NeighborRow neighbor) => neighbor.State is NeighborState.Full or NeighborState.TwoWay;

    /// <summary>A neighbor that is up may have a hint that is only advice, and so may a passive interface.</summary>
    private static IEnumerable<ProblemRow> ProblemsOf(RouterSurvey survey, List<InterfaceRow> interfaces, List<NeighborRow> neighbors)
    {
        var absent = neighbors.FindAll(neighbor => !IsUp(neighbor));
        foreach (var row in absent)
        {
            var who = row.Unverified ? row.Address.ToString() : row.HostName ?? row.RouterId.ToString();
            var state = $"It is {row.State.Name()}{(row.LastDown is { } last ? $", and last went down because {last.Cause}" : "")}.";
            yield return new(row.Router, $"neighbor {who} on {row.Protocol.Label(row.Interface.ToString())}", row.Hint ?? state);
        }

        foreach (var row in interfaces.Where(row => row is { Hint: not null, State: not InterfaceState.Passive }))
        {
            if (!absent.Exists(told => (told.Interface, told.Protocol) == (row.Name, row.Protocol) && told.Hint is not null))
                yield return new(row.Router, row.Protocol.Label(row.Name.ToString()), row.Hint!);
        }

        foreach (var row in RouterRows.Bfd(survey).Where(row => row.State != BfdState.Up))
            yield return new(row.Router, $"BFD to {row.Address} on {row.Interface}", row.Hint ?? $"It is {row.State.Name()}.");
    }

    private async Task<Part?> Of(string key)
    {
        if (await RouterSurvey.Take(grains, key) is not { } survey)
            return null;

        var grain = grains.GetGrain<IRouterGrain>(key);
        var instances = survey.View.HasPages ? await grain.InstanceStatistics() : await grain.Statistics() is { } only ? [only] : [];

        // A pattern that matches no link is usual beside links that are there.
        var interfaces = RouterRows.Interfaces(survey).Where(row => !row.Name.IsPattern || survey.Interfaces.Count == 0).ToList();
        var neighbors = RouterRows.Neighbors(survey).ToList();
        var counts = new RouterSummary(
            survey.Name,
            survey.View.Configuration.RouterId,
            interfaces.Count,
            interfaces.Count(row => row.State != InterfaceState.Down),
            neighbors.Count,
            neighbors.Count(IsUp),
            instances.Sum(instance => instance.Routes),
            instances.SelectMany(instance => instance.Lsas).Sum(lsas => lsas.Count));
        return new(counts, [.. ProblemsOf(survey, interfaces, neighbors)]);
    }

    private sealed record Part(RouterSummary Counts, List<ProblemRow> Problems);
}
