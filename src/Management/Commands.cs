using System.Net;
using Microsoft.Extensions.Logging;
using Pawl.Grains.Formats;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Neighbors;

namespace Pawl.Management;

/// <summary>What an operator can change. Each method throws <see cref="ManagementException"/> if it cannot be done.</summary>
public sealed class Commands(IRouterCatalog catalog, Tables tables, IGrainFactory grains, TimeProvider time, ILoggerFactory logs)
{
    /// <summary>Exported logs carry the category, so it stays as it was released.</summary>
    private readonly ILogger _logger = logs.CreateLogger("Pawl.Silo.Management.Commands");

    /// <param name="confirmWithin">The seconds after which the change is undone unless it is confirmed. Null for a change for good.</param>
    public async Task<ApplyResult> Apply(ConfigurationSource source, bool dryRun, uint? confirmWithin = null)
    {
        if (confirmWithin is 0 or > Trial.MaxSeconds)
            throw ManagementException.Invalid("The time to confirm a change must be from 1 second to 24 hours.");

        var reading = source.Read(time.GetUtcNow());
        var next = reading.Value ?? throw ManagementException.Invalid(string.Join('\n', reading.Diagnostics));
        var before = await Survey(catalog.KeyOf(next.Name));
        var result = before is null
            ? new ApplyResult(next.Name, dryRun, Created: true, [], [])
            : new(next.Name, dryRun, false, ConfigurationDiff.Between(before.View.Configuration, next),
                DropForecast.For(before, next, time.GetUtcNow()));
        await (!dryRun && confirmWithin is { } seconds ? catalog.ApplyOnTrial(next, source, seconds) : catalog.Apply(next, source, dryRun));
        if (result is { DryRun: false, Created: false })
            _logger.Applied(source.Path, next.Name, result.Changes.Count);
        return result with { ConfirmWithin = confirmWithin };
    }

    public async Task<MessageBody> Confirm(string? router)
    {
        // A new router that was not confirmed is no longer listed, and can still say so.
        var chosen = router is not null && catalog.KeyOf(router) == router ? [new(router, router)] : await tables.Choose(router);
        if (chosen is not [var (name, key)])
        {
            throw chosen.Count == 0
                ? ManagementException.NotFound("No router is running.")
                : ManagementException.Invalid($"Name a router with --router: {Tables.Names(chosen)}.");
        }

        var (isConfirmed, remark) = await catalog.Confirm(key);
        if (!isConfirmed)
            throw new ManagementException(HttpStatusCode.Conflict, $"Router {name} has no change to confirm. {remark}".TrimEnd());
        _logger.Told(name, "keeps its change, which an operator has confirmed");
        return new($"Confirmed the change of router {name}. {remark}".TrimEnd());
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
        var survey = await tables.One(router);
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
        var survey = await tables.One(router);
        if (!IpAddress.TryParse(neighbor, out var address))
            address = new Ipv4Address(new RouterNames(survey.View).Find(neighbor).Value);

        var done = await Task.WhenAll(survey.Interfaces.Where(port => port.View is not null).Select(async port =>
            (await RouterSurvey.Grain(grains, survey.Key, port.Planned.Plan).Command(address, command))
                .Select(key => $"{what} {key} on {port.Protocol.Label(port.Name.ToString())}")));
        return done.SelectMany(each => each).ToList() is [_, ..] cleared
            ? Cleared(survey, cleared)
            : throw ManagementException.NotFound($"No running interface of router {survey.Name} knows a neighbor {neighbor}.");
    }

    private MessageBody Cleared(RouterSurvey router, List<string> things)
    {
        things.ForEach(thing => _logger.Cleared(router.Name, thing));
        return new(string.Join('\n', things.Select(thing => $"Cleared {thing}.")));
    }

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
