using Pawl.Protocol.History;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Protocol.Tests.History;

/// <summary>What a simulated router remembers.</summary>
internal static class Memory
{
    /// <summary>Longer than any incident lasts.</summary>
    public const int Settling = 12;

    public static Past Past(this SimulatedRouter router) => router.History.Snapshot(router.Wall);

    public static List<HistoryEvent> Events(this SimulatedRouter router, EventQuery? query = null) =>
        [.. router.Past().Events(query ?? new()).Events];

    /// <summary>Does something, and returns the events that it has led to.</summary>
    public static List<HistoryEvent> Tells(this SimulatedRouter router, Network network, Action change, double seconds = 2 * Settling)
    {
        network.Run(Settling);
        var since = router.Wall.AddMilliseconds(-1);
        change();
        network.Run(seconds);
        return router.Events(new(since));
    }

    public static SimulatedRouter AddNamedRouter(this Network network)
    {
        var router = network.AddRouter();
        router.Change(configuration => configuration with { AdvertiseName = true });
        return router;
    }
}
