using Pawl.Grains;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Routers;

namespace Pawl.Silo.Telemetry;

internal sealed record RouterReading(string Key, RouterView View, RouterStatistics[] Instances)
{
    public string Name => View.Configuration.Name;
}

internal sealed record InterfaceReading(string Router, string Name, RoutingProtocol Protocol, InterfaceView View)
{
    public ValueList<NeighborView> Neighbors => View.Status?.Neighbors ?? [];
}

/// <summary>What the grains on this silo said a moment ago. They keep counts for <c>pawl show</c> anyway, so metrics add nothing.</summary>
/// <param name="Unanswered">Grains that were left out, because they were too busy or had just gone.</param>
internal sealed record SiloReading(RouterReading[] Routers, InterfaceReading[] Interfaces, int Unanswered, long TakenAt)
{
    private static readonly TimeSpan AnswerTimeout = TimeSpan.FromSeconds(2);

    /// <summary>The task never fails.</summary>
    public static async Task<SiloReading> Take(Roster roster, IGrainFactory grains, string silo, TimeProvider time)
    {
        var routers = roster.Routers.Keys.Select(key => ReadRouter(key, grains.GetGrain<IRouterGrain>(key))).ToList();
        var interfaces = roster.Interfaces.Keys.Select(key => ReadInterface(key, grains.GetGrain<IInterfaceGrain>(key))).ToList();
        await Task.WhenAll([.. routers, .. interfaces.Cast<Task>()]).WaitAsync(AnswerTimeout, time)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        RouterReading[] here = [.. Answers(routers).OfType<RouterReading>().Where(router => router.View.Silo == silo)];

        // Only in `pawl run` does a router's name differ from its key, and there it is on this silo.
        var names = here.ToDictionary(router => router.Key, router => router.Name);
        InterfaceReading[] ports = [.. Answers(interfaces).Where(port => port.View.Silo == silo)
            .Select(port => port with { Router = names.GetValueOrDefault(port.Router, port.Router) })];
        return new(here, ports, routers.Count + interfaces.Count - here.Length - ports.Length, time.GetTimestamp());
    }

    private static IEnumerable<T> Answers<T>(List<Task<T>> asked) =>
        asked.Where(task => task.IsCompletedSuccessfully).Select(task => task.Result);

    private static async Task<RouterReading?> ReadRouter(string key, IRouterGrain grain) =>
        await grain.Describe() is { HasPages: true } view ? new(key, view, await grain.InstanceStatistics()) : null;

    private static async Task<InterfaceReading> ReadInterface(string key, IInterfaceGrain grain)
    {
        var (router, name, protocol) = InterfaceKey.Parse(key);
        return new(router, name.ToString(), protocol, await grain.Describe());
    }
}
