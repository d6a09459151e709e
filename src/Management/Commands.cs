using Microsoft.Extensions.Logging;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Neighbors;

namespace Pawl.Management;

/// <summary>What an operator can change. Each method throws <see cref="ManagementException"/> if it cannot be done.</summary>
public sealed class Commands(IRouterCatalog catalog, Tables tables, IGrainFactory grains, TimeProvider time, ILoggerFactory logs)
{
    /// <summary>Exported logs carry the category, so it stays as it was released.</summary>
    private readonly ILogger _logger = logs.CreateLogger("Pawl.Silo.Management.Commands");

    public async Task<ApplyResult> Apply(ConfigurationSource source, bool dryRun)
    {
        var reading = source.Read(time.GetUtcNow());
        var next = reading.Value ?? throw ManagementException.Invalid(string.Join('\n', reading.Diagnostics));
        var before = await Survey(catalog.KeyOf(next.Name));
        var result = before is null
            ? new ApplyResult(next.Name, dryRun, Created: true, [], [])
            : new(next.Name, dryRun, false, ConfigurationDiff.Between(before.View.Configuration, next),
                DropForecast.For(before, next, time.GetUtcNow()));
        await catalog.Apply(next, source, dryRun);
        if (result is { DryRun: false, Created: false })
            _logger.Applied(source.Path, next.Name, result.Changes.Count);
        return result;
    }

    public async Task<MessageBody> Delete(string router)
    {
        await tables.Choose(router);
        var untold = await catalog.Delete(router);
        _logger.Deleted(router);
        return new($"Deleted router {router}. Its boot count and replay marks are kept." + string.Concat(untold.Select(edge =>
            $"\nThe edge {edge} is away, so the routes there remain. Remove them on its host with `ip nexthop flush protocol 188`.")));
    }

    public Task<MessageBody> ClearReplay(string? router, string neighbor) =>
        Command(router, neighbor, NeighborCommand.ForgetMarks, "the replay marks of");

    public Task<MessageBody> ClearNeighbor(string? router, string neighbor) =>
        Command(router, neighbor, NeighborCommand.Kill, "the adjacency with");

    public async Task<MessageBody> ClearSequence(string? router, string link)
    {
        var survey = await One(router);
        if (!InterfaceName.TryParse(link, out var name) || survey.Interfaces.All(port => port.Name != name))
            throw ManagementException.NotFound($"Router {survey.Name} has no interface {link}. `pawl show interfaces` lists them.");
        var plan = survey.Interfaces.First(port => port.Name == name).Planned.Plan;
        if (!await RouterSurvey.Grain(grains, survey.Key, plan).ClearSequence())
        {
            throw ManagementException.Invalid(
                $"{name} is not running under `mode: cryptographic` in OSPFv2, so it has no 32-bit numbers to clear.");
        }

        return Cleared(survey, [$"the sequence numbers of {name}"]);
    }

    private async Task<MessageBody> Command(string? router, string neighbor, NeighborCommand command, string what)
    {
        if (!IpAddress.TryParse(neighbor, out var address))
            throw ManagementException.Invalid($"'{neighbor}' is neither a router ID nor an address. Give one such as 10.255.0.2.");

        var survey = await One(router);
        var done = await Task.WhenAll(survey.Interfaces.Where(port => port.View is not null).Select(async port =>
            (await RouterSurvey.Grain(grains, survey.Key, port.Planned.Plan).Command(address, command))
                .Select(key => $"{what} {key} on {port.Protocol.Label(port.Name.ToString())}")));
        return done.SelectMany(each => each).ToList() is [_, ..] cleared
            ? Cleared(survey, cleared)
            : throw ManagementException.NotFound($"No running interface of router {survey.Name} knows a neighbor {address}.");
    }

    private MessageBody Cleared(RouterSurvey router, List<string> things)
    {
        things.ForEach(thing => _logger.Cleared(router.Name, thing));
        return new(string.Join('\n', things.Select(thing => $"Cleared {thing}.")));
    }

    private async Task<RouterSurvey> One(string? router) => await tables.Choose(router) switch
    {
        [var only] => await RouterSurvey.Take(grains, only.Key),
        [] => null,
        var several => throw ManagementException.Invalid($"Name a router with --router: {Tables.Names(several)}."),
    } ?? throw ManagementException.NotFound("No router is running.");

    /// <summary>A router whose stored configuration cannot be read must still take a new one.</summary>
    private async Task<RouterSurvey?> Survey(string key)
    {
        try
        {
            return await RouterSurvey.Take(grains, key);
        }
        catch (IOException)
        {
            return null;
        }
    }
}
