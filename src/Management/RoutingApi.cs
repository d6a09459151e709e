using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Logging;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Origination;

namespace Pawl.Management;

/// <summary>Announcing, draining and explaining. Each method throws <see cref="ManagementException"/> if it cannot be done.</summary>
public sealed class RoutingApi(Tables tables, LargeTables large, IGrainFactory grains, ILoggerFactory logs)
{
    /// <summary>Exported logs carry the category, so it stays as it was released.</summary>
    private readonly ILogger _logger = logs.CreateLogger("Pawl.Silo.Management.RoutingApi");

    /// <summary>An address stands for the prefix that holds only it.</summary>
    public static Prefix ReadPrefix(string text)
    {
        if (IpAddress.TryParse(text, out var host))
            return Prefix.Host(host);
        if (!Prefix.TryParse(text, out var address, out var prefix))
            throw ManagementException.Invalid($"'{text}' is no prefix. Give one such as 192.0.2.0/24, or an address.");
        return address == prefix.Address
            ? prefix
            : throw ManagementException.Invalid($"{text} has bits set beyond its length. Give {prefix}, or {Prefix.Host(address)}.");
    }

    public async Task<MessageBody> Announce(string? router, AnnounceRequest request)
    {
        var usual = ExternalMetric.Default;
        var metric = new ExternalMetric(request.Metric ?? usual.Metric, request.MetricType ?? usual.MetricType, request.Tag ?? usual.Tag);
        if (metric.Metric >= Lsa.Unreachable || metric.MetricType is not (1 or 2))
            throw ManagementException.Invalid($"Give a metric from 0 to {Lsa.Unreachable - 1}, and a metric type of 1 or 2.");

        var prefixes = Read(request);
        var (grain, view) = await One(router);
        if (prefixes.Select(prefix => Obstacle(view.Configuration, prefix, request.Tag ?? 0))
            .FirstOrDefault(obstacle => obstacle is not null) is { } first)
            throw ManagementException.Invalid($"{first} Nothing was announced.");

        await Change(grain, new(AnnouncementChange.Operator, [.. prefixes.Select(prefix => new Announcement(prefix, metric))]));
        return Done(view.Configuration, $"announces {Name(prefixes)} as type {metric.MetricType} with metric {metric.Metric}");
    }

    public async Task<MessageBody> Withdraw(string? router, AnnounceRequest request)
    {
        var prefixes = Read(request);
        var (grain, view) = await One(router);
        var sources = await large.Announcements(grain, view).ToLookupAsync(known => known.Announcement.Prefix, known => known.Source);
        foreach (var prefix in prefixes.Where(prefix => !sources[prefix].Contains(AnnouncementChange.Operator)))
        {
            throw ManagementException.NotFound(sources[prefix].FirstOrDefault() is { } other
                ? $"{prefix} is announced by the source {other}, which alone can withdraw it. Nothing was withdrawn."
                : $"{prefix} is not announced, so nothing was withdrawn. `pawl show announcements` lists what is.");
        }

        await Change(grain, new(AnnouncementChange.Operator, [], [.. prefixes]));
        return Done(view.Configuration, $"has withdrawn {Name(prefixes)}");
    }

    public async Task<MessageBody> Drain(string? router, bool isDrained)
    {
        var (grain, view) = await One(router);
        return await grain.Drain(isDrained)
            ? Done(view.Configuration, isDrained ? "is drained: it carries only traffic that has no other way" : "is no longer drained")
            : throw NoRouter();
    }

    public IAsyncEnumerable<AnnouncementRow> Announcements(string? router) => tables.Stream(router, (name, grain, view) =>
        large.Announcements(grain, view).Select(announced =>
        {
            var (prefix, (metric, type, tag)) = announced.Announcement;
            return new AnnouncementRow(name, prefix, announced.Source, metric, type, tag, Obstacle(view.Configuration, prefix, tag));
        }));

    /// <param name="prefix">An address stands for the route that it would take.</param>
    public async Task<ExplanationRow[]> Explain(string? router, string prefix)
    {
        var asked = ReadPrefix(prefix);
        var rows = await Task.WhenAll((await tables.Choose(router)).Select(async chosen =>
            await grains.GetGrain<IRouterGrain>(chosen.Key).Explain(asked) is { } found ? ExplanationRow.Of(chosen.Name, found) : null));
        return [.. rows.OfType<ExplanationRow>()];
    }

    internal static void Map(IEndpointRouteBuilder api)
    {
        api.MapTable("announcements", (RoutingApi routing, string? router) => routing.Announcements(router));
        api.MapGet("explain", (RoutingApi routing, HistoryApi history, string? router, string? prefix, string? at) =>
            at is null ? routing.Explain(router, prefix ?? "") : history.Explain(router, prefix ?? "", at))
            .WithSummary("pawl show route");
        api.MapPost("announce", (RoutingApi routing, AnnounceRequest request, string? router) => routing.Announce(router, request))
            .WithSummary("pawl announce");
        api.MapPost("withdraw", (RoutingApi routing, AnnounceRequest request, string? router) => routing.Withdraw(router, request))
            .WithSummary("pawl withdraw");
        api.MapPost("drain", (RoutingApi routing, DrainRequest request, string? router) => routing.Drain(router, request.Drained))
            .WithSummary("pawl drain");
    }

    private static string? Obstacle(RouterConfiguration router, Prefix prefix, uint tag) =>
        !prefix.IsRoutable ? $"{prefix} lies among the loopback, multicast or reserved addresses, which are not routed."
        : !router.Externals.MayAnnounce(prefix, tag) ? $"The filter under `redistribute: announced` denies {prefix}."
        : !router.Protocols().Exists(protocol => protocol.Family == prefix.Family)
            ? $"None of the router's `protocols` routes {prefix.Family.Name()}, so it cannot advertise {prefix}."
        : router.Areas.All(area => area.Type == AreaType.Stub) ? "The router has only stub areas, which carry no external routes."
        : null;

    private static List<Prefix> Read(AnnounceRequest request) => request.Prefixes is { Count: > 0 } given
        ? [.. given.Select(text => ReadPrefix(text ?? "")).Distinct()]
        : throw ManagementException.Invalid("Name at least one prefix, such as 192.0.2.0/24.");

    private static string Name(List<Prefix> prefixes) => prefixes.Count > 4 ? $"{prefixes.Count} prefixes" : string.Join(", ", prefixes);

    private static ManagementException NoRouter() => ManagementException.NotFound("No router is running.");

    private static async Task Change(IRouterGrain grain, AnnouncementChange change)
    {
        var reply = await grain.Announce(change);
        if (reply == AnnouncementReply.TooMany)
            throw ManagementException.Invalid($"A router announces {AnnouncementChange.MaxPrefixes} prefixes at most. Withdraw some.");
        if (reply == AnnouncementReply.NoRouter)
            throw NoRouter();
    }

    private MessageBody Done(RouterConfiguration router, string what)
    {
        _logger.Told(router.Name, what);
        return new($"Router {router.Name} {what}.");
    }

    private async Task<(IRouterGrain, RouterView)> One(string? router)
    {
        var grain = await tables.Choose(router) switch
        {
            [var only] => grains.GetGrain<IRouterGrain>(only.Key),
            [] => throw NoRouter(),
            var several => throw ManagementException.Invalid($"Name a router with --router: {Tables.Names(several)}."),
        };
        return (grain, await grain.Describe() ?? throw NoRouter());
    }
}
