using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization.Invocation;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Flooding;
using Pawl.Silo.GrainServices;

namespace Pawl.Silo.LargeAnswers;

/// <summary>
/// Carries a large answer of <see cref="IRouterGrain.Ask"/>, such as the summary of a million LSAs, to another silo in parts. Neither
/// grain notices. The router's silo parks the answer and replies with a ticket, and the neighbor's silo fetches the parts. Within one
/// silo an answer passes by reference, and to or from a silo of release 0.1.0 it goes whole.
/// </summary>
/// <param name="services">The client is resolved late, because it needs the runtime that needs this filter.</param>
internal sealed class LargeAnswerFilter(ILocalSiloDetails local, ParkedAnswers parked, IServiceProvider services)
    : IOutgoingGrainCallFilter, IIncomingGrainCallFilter
{
    private readonly string _self = local.SiloAddress.ToParsableString();

    public static void AddTo(IServiceCollection services) => services
        .AddGrainService<ParkedAnswerService>()
        .AddSingleton<ParkedAnswerClient>()
        .AddSingleton<ParkedAnswers>()
        .AddSingleton<IOutgoingGrainCallFilter, LargeAnswerFilter>()
        .AddSingleton<IIncomingGrainCallFilter, LargeAnswerFilter>();

    public Task Invoke(IOutgoingGrainCallContext context) => QueryOf(context) is { } query ? AskAndFetch(context, query) : context.Invoke();

    public Task Invoke(IIncomingGrainCallContext context) =>
        QueryOf(context)?.CallerSilo is { } caller && caller != _self ? AnswerOrPark(context) : context.Invoke();

    private static DatabaseQuery? QueryOf(IGrainCallContext context) =>
        context.MethodName == nameof(IRouterGrain.Ask) ? context.Request.GetArgument(0) as DatabaseQuery : null;

    private async Task AskAndFetch(IOutgoingGrainCallContext context, DatabaseQuery query)
    {
        context.Request.SetArgument(0, query with { CallerSilo = _self });
        await context.Invoke();
        if (context.Result is not ParkedAnswer(var silo, var ticket))
            return;

        var holder = services.GetRequiredService<ParkedAnswerClient>().Of(SiloAddress.FromParsableString(silo));
        List<DatabaseAnswer> parts = [];
        while (await holder.NextPart(ticket) is { } part)
            parts.Add(part);
        context.Response = Response.FromResult(AnswerParts.Join(parts));
    }

    private async Task AnswerOrPark(IIncomingGrainCallContext context)
    {
        await context.Invoke();
        if (context.Response is { Exception: null, Result: DatabaseAnswer answer } && AnswerParts.IsLarge(answer))
            context.Response = Response.FromResult<DatabaseAnswer>(new ParkedAnswer(_self, parked.Park(answer)));
    }
}
