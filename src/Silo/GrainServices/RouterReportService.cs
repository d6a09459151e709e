using Microsoft.Extensions.Logging.Abstractions;
using Orleans.Runtime.Services;
using Pawl.Grains;
using Pawl.Interfaces.Grains;
using Pawl.Management;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;

namespace Pawl.Silo.GrainServices;

internal sealed class RouterReportService(GrainId id, Orleans.Runtime.Silo silo, Roster roster, IGrainFactory grains, TimeProvider time)
    : GrainService(id, silo, NullLoggerFactory.Instance), IRouterReportService
{
    private static readonly TimeSpan AnswerTimeout = TimeSpan.FromSeconds(2);

    public async Task<RouterReport[]> Reports() => [.. (await Task.WhenAll(roster.Routers.Keys.Select(Report))).OfType<RouterReport>()];

    private static RouterReport Summarize(RouterSurvey router)
    {
        var full = router.Interfaces.Where(port => port.Neighbors.Any(IsFull)).Select(port => port.Protocol).Distinct().ToValueList();

        // The hint is to explain a protocol that has no neighbor.
        var lonely = router.Interfaces.Where(port => !full.Contains(port.Protocol)).ToList();
        var hints = lonely.Select(port => port.View?.Status?.Hint)
            .Concat(lonely.SelectMany(port => port.Neighbors).Select(neighbor => neighbor.Hint));
        return new(
            router.View.Configuration,
            router.View.Edges,
            router.Interfaces.Sum(port => port.Neighbors.Count(IsFull)),
            [.. router.View.Alarms, .. router.Interfaces.SelectMany(port => port.View?.Alarms ?? [])],
            hints.OfType<string>().FirstOrDefault())
        {
            FullProtocols = full,
        };
    }

    private static bool IsFull(NeighborView neighbor) => neighbor.Status.State == NeighborState.Full;

    private async Task<RouterReport?> Report(string key)
    {
        var surveying = RouterSurvey.Take(grains, key);
        surveying.Ignore();
        try
        {
            return await surveying.WaitAsync(AnswerTimeout, time) is { } router ? Summarize(router) : null;
        }
        catch (Exception failure) when (ManagementException.From(failure) is not null)
        {
            return null;
        }
    }
}

internal sealed class RouterReportClient(IServiceProvider services) : GrainServiceClient<IRouterReportService>(services)
{
    public IRouterReportService Of(SiloAddress silo) => GetGrainService(silo);
}
