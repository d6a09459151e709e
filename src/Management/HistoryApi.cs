using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.History;

namespace Pawl.Management;

// Scripts depend on these names, as on those in Rows.cs.

/// <param name="Id">Rises, for each router, in the order in which events are recorded.</param>
/// <param name="Settled">When its consequences had ended. Give this as <c>at</c> to see what it left.</param>
/// <param name="Routers">The other routers that it is about.</param>
/// <param name="Details">The lines of a change of the configuration.</param>
public sealed record EventRow(
    DateTime Time, EventKind Kind, string Message, string? Cause, string Router, long Id, DateTime? Settled = null,
    IReadOnlyList<RoutingProtocol>? Protocols = null, InterfaceName? Interface = null, IReadOnlyList<RouterId>? Routers = null,
    RouteCounts? Routes = null, IReadOnlyList<string>? Details = null)
{
    internal static EventRow Of(string router, HistoryEvent it) => new(
        it.Time.UtcDateTime, it.Kind, it.Message, it.Cause, router, it.Id, it.Settled?.UtcDateTime, OrNull(it.Protocols), it.Interface,
        OrNull([.. it.Routers.Select(named => named.Id)]), it.Routes, OrNull(it.Details));

    private static T[]? OrNull<T>(ValueList<T> items) => items.Count == 0 ? null : [.. items];
}

/// <param name="Count">How often it went down.</param>
/// <param name="Cause">Of the last time.</param>
public sealed record FlapRow(string Router, string What, EventKind Kind, int Count, DateTime Last, string? Cause);

public sealed record LastDownRow(DateTime Time, string Cause);

/// <summary>What routers remember. Each method throws <see cref="ManagementException"/> if it cannot be done.</summary>
public sealed class HistoryApi(Tables tables, IGrainFactory grains, TimeProvider time)
{
    private const int UsualLimit = 1000;

    /// <summary>Oldest first. If any are left out, the first row says so.</summary>
    public async Task<EventRow[]> Events(
        string? router, string? since = null, string? until = null, string? neighbor = null, string? prefix = null, string? kind = null,
        long? after = null, int? limit = null, string? link = null)
    {
        if (limit is < 1 or > EventQuery.MaxLimit)
            throw ManagementException.Invalid($"Give a limit from 1 to {EventQuery.MaxLimit}.");
        var query = new EventQuery(
            ReadTime(since), ReadTime(until), neighbor, prefix is null ? null : RoutingApi.ReadPrefix(prefix), ReadKind(kind), after ?? 0,
            limit ?? UsualLimit, ReadInterface(link));
        var pages = await Ask(router, grain => grain.Events(query));
        var all = pages.SelectMany(page => page.Answer.Events, (page, happened) => EventRow.Of(page.Name, happened))
            .OrderBy(row => (row.Time, row.Id)).ToList();
        EventRow[] rows = [.. all.TakeLast(query.Limit)];
        var omitted = pages.Sum(page => page.Answer.Omitted) + all.Count - rows.Length;

        // Whoever gives a limit expects to be held to it.
        if (omitted > 0 && limit is null)
        {
            var message = $"{omitted} earlier events are not shown";
            return [Remark(rows[0].Router, rows[0].Time, message, "give a filter, or a higher limit"), .. rows];
        }

        var cut = pages.Where(page => omitted == 0 && query.After == 0 && query.Since < page.Answer.Begins && page.Answer.IsCut);
        const string Why = "it keeps no more than `history.max-age` and `history.max-mebibytes` allow";
        return [.. cut.Select(page => Remark(page.Name, page.Answer.Begins!.Value.UtcDateTime, "the history begins here", Why)), .. rows];
    }

    public async Task<FlapRow[]> Flaps(string? router, string? since)
    {
        var query = new EventQuery(ReadTime(since));
        return
        [
            .. from each in await Ask(router, grain => grain.Flaps(query))
               from flap in each.Answer
               orderby flap.Count descending, flap.Last descending
               select new FlapRow(each.Name, flap.What, flap.Kind, flap.Count, flap.Last.UtcDateTime, flap.Cause),
        ];
    }

    public async Task<ExplanationRow[]> Explain(string? router, string prefix, string at)
    {
        var (asked, then) = (RoutingApi.ReadPrefix(prefix), ReadPast(at));
        var answers = await Ask(router, grain => grain.RouteAt(asked, then));
        if (answers is [var first, ..] && answers.TrueForAll(each => each.Answer.Explanation is null))
            throw ManagementException.NotFound(first.Answer.Hint!);
        return
        [
            .. from each in answers
               where each.Answer.Explanation is not null
               select ExplanationRow.Of(each.Name, each.Answer.Explanation!) with
               {
                   At = then.UtcDateTime,
                   Event = each.Answer.Event is { } happened ? EventRow.Of(each.Name, happened) : null,
                   Hint = each.Answer.Hint,
               },
        ];
    }

    internal static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet(
            "events",
            (HistoryApi history, string? router, string? since, string? until, string? neighbor, string? prefix, string? kind, long? after,
                int? limit, [FromQuery(Name = "interface")] string? link) =>
                history.Events(router, since, until, neighbor, prefix, kind, after, limit, link))
            .WithMetadata(ReadSize.Large).WithSummary("pawl show events");
        api.MapGet("flaps", (HistoryApi history, string? router, string? since) => history.Flaps(router, since))
            .WithMetadata(ReadSize.Large).WithSummary("pawl show flaps");
    }

    /// <summary>Its root is never null.</summary>
    internal async Task<PastGraph> Graph(IRouterGrain grain, RouterView view, RoutingProtocol protocol, string at)
    {
        var then = ReadPast(at);
        var graph = view.HasPages ? await grain.GraphAt(protocol, then) : throw TooOld(view.Configuration.Name);
        return graph is { Root: not null } ? graph : throw ManagementException.NotFound(graph?.Hint ?? "No router is running.");
    }

    private static EventRow Remark(string router, DateTime at, string message, string cause) =>
        new(at, EventKind.History, message, cause, router, Id: 0);

    private static ManagementException TooOld(string router) =>
        new(HttpStatusCode.ServiceUnavailable, $"Router {router} runs on a silo of release 0.1.0, which keeps no history. Upgrade that.");

    private static InterfaceName? ReadInterface(string? text) => text is null ? null
        : InterfaceName.TryParse(text, out var name) ? name
        : throw ManagementException.Invalid($"'{text}' is no interface. Give one such as eth0, or EDGE/eth0.");

    private static EventKind? ReadKind(string? text)
    {
        var kinds = Enum.GetValues<EventKind>();
        return text is null ? null
            : Array.FindAll(kinds, kind => kind.Name() == text) is [var only] ? only
            : throw ManagementException.Invalid($"'{text}' is no kind of event. They are: {string.Join(", ", kinds.Select(Names.Name))}.");
    }

    private DateTimeOffset ReadPast(string text) => ReadTime(text) is { } then && then <= time.GetUtcNow().AddSeconds(5)
        ? then
        : throw ManagementException.Invalid($"{text} lies in the future: it is now {Words.Time(time.GetUtcNow())}. Give an earlier time.");

    private DateTimeOffset? ReadTime(string? text) => text is null ? null : PastTime.Read(text, time.GetUtcNow())
        ?? throw ManagementException.Invalid(
            $"'{text}' is no time. Give how long ago, as in 10m, 2h or 1d; a time of day in UTC, as in 03:15; "
            + "or a time with its zone, as in 2026-03-01T03:15:00Z.");

    /// <summary>A router on a silo of release 0.1.0 is passed over, unless no other is asked.</summary>
    private async Task<List<(string Name, T Answer)>> Ask<T>(string? router, Func<IRouterGrain, Task<T?>> ask)
        where T : class
    {
        var chosen = await tables.Choose(router);
        var answers = await Task.WhenAll(chosen.Select(async each =>
        {
            var grain = grains.GetGrain<IRouterGrain>(each.Key);
            var view = await grain.Describe();
            return (each.Name, IsTooOld: view is { HasPages: false }, Answer: view is { HasPages: true } ? await ask(grain) : null);
        }));
        return answers.Length > 0 && answers.All(each => each.IsTooOld)
            ? throw TooOld(answers[0].Name)
            : [.. answers.Where(each => each.Answer is not null).Select(each => (each.Name, each.Answer!))];
    }
}
