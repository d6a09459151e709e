using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Routers;
using Pawl.Protocol.WhatIf;

namespace Pawl.Management.WhatIf;

/// <summary>
/// <c>pawl what-if</c>. It reads the database in pages, like <c>pawl show database</c>, and calculates on a thread of its own.
/// </summary>
public sealed class WhatIfApi(Tables tables, LargeTables large, IGrainFactory grains, TimeProvider time)
{
    /// <exception cref="ManagementException">The request names what the network lacks, or the router cannot be read.</exception>
    public async IAsyncEnumerable<WhatIfPart> Run(
        string? router, WhatIfRequest request, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        var hasScenario = request.Config is not null || new[] { request.Cut, request.Down, request.Cost }.Any(list => list?.Count > 0);
        if (hasScenario == request.SinglePoints)
        {
            throw ManagementException.Invalid(
                "Say what happens with --cut, --down, --cost or --config, or else ask for --single-points, which goes with none of them.");
        }

        var reading = request.Config?.Read(time.GetUtcNow());
        if (reading is { Value: null })
            throw ManagementException.Invalid(string.Join('\n', reading.Diagnostics));

        var survey = await tables.One(router ?? (request.Config is null ? null : await NameOf(reading!.Value!)));
        var grain = grains.GetGrain<IRouterGrain>(survey.Key);
        var file = reading?.Value is { } next ? await FileSupposition.Gather(next, survey, grain, large, time.GetUtcNow()) : new([], []);
        var database = await large.Database(grain, survey.View).ToLookupAsync(held => held.Lsa.Protocol, null, cancellation);
        await foreach (var part in OwnThread.Enumerate(() => Calculate(request, survey, database, file), cancellation))
            yield return part;
    }

    internal static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("what-if", (
                HttpContext http, WhatIfApi whatIf, string? router, string[]? cut, string[]? down, string[]? cost,
                [FromQuery(Name = "single-points")] bool? singlePoints) =>
                    StreamedTable.Send(http, whatIf.Run(router, new(cut, down, cost, null, singlePoints == true)), isSlow: true))
            .Produces<WhatIfPart[]>()
            .WithMetadata(ReadSize.Forecast)
            .WithSummary("What the page asks: `pawl what-if` without a file.");
        api.MapPost("what-if", (HttpContext http, WhatIfApi whatIf, WhatIfRequest request, string? router) =>
                StreamedTable.Send(http, whatIf.Run(router, request), isSlow: true))
            .Produces<WhatIfPart[]>()
            .WithMetadata(ReadSize.Forecast)
            .WithSummary("pawl what-if");
    }

    private static IEnumerable<WhatIfPart> Calculate(
        WhatIfRequest request, RouterSurvey router, ILookup<RoutingProtocol, ScopedLsa> database, FileSupposition file)
    {
        var view = router.View;
        var links = view.Edges.ToDictionary(edge => edge.Edge, edge => edge.Links);
        var instances = view.Configuration.Protocols().ConvertAll(protocol => new Baseline(
            new(view.Configuration.For(protocol), [.. view.Interfaces.Where(it => it.Plan.Protocol == protocol)], links),
            [.. database[protocol]]));
        var names = new RouterNames(view);
        var run = new WhatIfRun(names, instances);
        return request.SinglePoints
            ? run.SinglePoints()
            : run.Changes(new ScenarioReader(names, instances).Read(request), file.ByProtocol, file.Notes);
    }

    /// <summary>Of several routers, a file means the one that it names.</summary>
    private async Task<string?> NameOf(RouterConfiguration file) => (await tables.Choose(null)).Count > 1 ? file.Name : null;
}
