using BenchmarkDotNet.Attributes;
using Pawl.Benchmarks.Peers;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Routers;
using Pawl.Protocol.WhatIf;
using static Pawl.Protocol.Values.RoutingProtocol;

namespace Pawl.Benchmarks;

/// <summary>A router with one neighbor, which is the corner of a grid of routers with a prefix each.</summary>
public class Databases
{
    private const int Externals = 50_000;
    private const int Routers = 2_000;
    private const int FewerRouters = 500;

    private static readonly RouterConfiguration Configuration = ConfigurationReader.Read(
        "benchmark",
        "{router-id: 0.0.0.1, authentication: {mode: none}, areas: {0: {interfaces: {eth0: {type: point-to-point}}}}}",
        _ => new(null, "there are no secrets"),
        DateTimeOffset.UnixEpoch).Value!;

    private readonly ValueList<Arrival> _externals =
        Requested(Enumerable.Range(0, Externals).Select(number => Lsas.External(Ospfv2, Id(0), number)));
    private readonly Router _router = Adjacent();
    private readonly Router _inSmallerArea = Adjacent();
    private Instant _now;
    private int _instance;

    [GlobalSetup]
    public void Prepare()
    {
        Hear(_router, Requested(Enumerable.Range(0, Routers).Select(number => Lsas.Router(Ospfv2, Id(number), [.. Links(number, 1)]))));
        Hear(_inSmallerArea, Requested(Enumerable.Range(0, FewerRouters)
            .Select(number => Lsas.Router(Ospfv2, Id(number), [.. Links(number, 1, FewerRouters)]))));
        _inSmallerArea.Tick(_now);
        Spf();
        if (_router.Routes.Count() <= Routers)
            throw new InvalidOperationException("Some routers are not reached.");
    }

    [Benchmark(OperationsPerInvoke = Externals)]
    public DatabaseAnswer InsertOneExternal() => Hear(Adjacent(), _externals);

    /// <summary>One router-LSA changes, and every route is calculated again.</summary>
    [Benchmark]
    public void Spf()
    {
        _now += TimeSpan.FromMilliseconds(100);
        _instance++;
        Hear(_router, Requested([Lsas.Router(Ospfv2, Id(0), [.. Links(0, (ushort)(1 + (_instance % 2)))], _instance)]));
        _router.Tick(_now += TimeSpan.FromMilliseconds(100));
    }

    /// <summary>
    /// A link in the middle of an area of 500 routers is cut, and the routes of each are compared. Returns how many change.
    /// </summary>
    [Benchmark]
    public int WhatIf()
    {
        var own = new OwnRouter(Configuration, [.. _inSmallerArea.Interfaces], _inSmallerArea.Links);
        var baseline = new Baseline(own, [.. _inSmallerArea.Database(_now)]);
        var forecast = new Forecast(baseline);
        forecast.Suppose(new() { Cuts = [new(Id(224), Id(225))] });
        var changes = baseline.Routers.Sum(router => forecast.ChangesOn(router).Count);
        return changes > 0 && baseline.Routers.Count > FewerRouters
            ? changes
            : throw new InvalidOperationException("Some routers are not reached, or the cut changes nothing.");
    }

    private static RouterId Id(int number) => Lsas.InGrid(number);

    private static IEnumerable<RouterLink> Links(int number, ushort cost, int routers = Routers) =>
        Lsas.Grid(number, routers).Concat(number == 0 ? [Lsas.To(Configuration.RouterId, cost)] : []);

    private static ValueList<Arrival> Requested(IEnumerable<Lsa> lsas) => [.. lsas.Select(lsa => new Arrival(lsa, Requested: true))];

    private static InterfaceIdentity InterfaceOf(Router router) => router.Interfaces.Single().Plan.Spec!.Identity;

    private static Router Adjacent()
    {
        var router = new Router(Configuration, default);
        router.SetLinks(EdgeName.Default, [new("eth0", 2, 1500, true, false, [LinkAddress.Parse("10.0.1.1/24")])], default);
        var neighbor = new AdjacentNeighbor(new(Id(0), Ipv4Address.Parse("10.0.1.2")), NeighborState.Full);
        router.Take(new(InterfaceOf(router), InterfaceState.PointToPoint, default, [neighbor], null), default);
        return router;
    }

    private DatabaseAnswer Hear(Router router, ValueList<Arrival> arrivals) =>
        router.Answer(new Install(InterfaceOf(router), default, arrivals), _now);
}
