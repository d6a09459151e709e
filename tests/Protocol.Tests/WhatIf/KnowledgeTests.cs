using Pawl.Protocol.Tests.Simulation;
using Pawl.Protocol.WhatIf;

namespace Pawl.Protocol.Tests.WhatIf;

/// <summary>A triangle in the backbone: core, low and high. Area 1 is a chain: low, inner, leaf. Every link costs 10.</summary>
public class KnowledgeTests
{
    private static readonly AreaId Branch = new(1);

    private readonly Network _network = new();
    private readonly SimulatedRouter _core;
    private readonly SimulatedRouter _low;
    private readonly SimulatedRouter _high;
    private readonly SimulatedRouter _inner;
    private readonly SimulatedRouter _leaf;

    public KnowledgeTests()
    {
        (_core, _low, _high) = (_network.AddRouter(), _network.AddRouter(), _network.AddRouter());
        (_inner, _leaf) = (_network.AddRouter(), _network.AddRouter());
        _network.Link(_core, _low);
        _network.Link(_core, _high);
        _network.Link(_low, _high);
        _network.Area = Branch;
        _network.Link(_low, _inner);
        _network.Link(_inner, _leaf);
    }

    [Fact]
    public void A_router_knows_only_its_own_areas_and_says_behind_whom_the_others_lie()
    {
        var baseline = BaselineOf(_core);
        var forecast = new Forecast(baseline);

        forecast.Suppose(new() { Cuts = [new(_core.Id, _low.Id)] });

        Assert.Equal([_core.Id, _low.Id, _high.Id], baseline.Routers);
        Assert.Equal([_low.Id], baseline.BordersToElsewhere);
        var moved = forecast.ChangesOn(_core.Id).Single(change => change.Prefix == _leaf.Loopback);
        Assert.Equal((30u, 40u, _high.Id), (moved.Before?.Cost, moved.After?.Cost, moved.After?.NextHops[0].Router));
    }

    [Fact]
    public void Another_routers_range_is_guessed_and_stays_while_it_holds_a_network()
    {
        var range = Prefix.Parse("10.255.0.4/31");
        _network.Link(_high, _inner);
        _low.SetArea(Branch, area => area with { Ranges = [new(range)] });
        var baseline = BaselineOf(_high);
        var forecast = new Forecast(baseline);

        forecast.Suppose(new() { Down = [_leaf.Id] });
        var cheaper = forecast.ChangesOn(_core.Id).Single(change => change.Prefix == range);
        forecast.Suppose(new() { Cuts = [new(_low.Id, _inner.Id)] });
        var gone = forecast.ChangesOn(_core.Id).Single(change => change.Prefix == range);

        Assert.Equal([_low.Id], baseline.BordersThatHide);
        Assert.Equal((30u, 20u, null), (cheaper.Before?.Cost, cheaper.After?.Cost, gone.After));
    }

    [Fact]
    public void The_single_points_are_the_links_and_routers_of_the_chain_and_not_of_the_triangle()
    {
        var search = new SinglePoints(BaselineOf(_low));

        var points = search.Candidates().Select(search.Try).OfType<SinglePoint>().ToList();

        Assert.Equal(
            [new() { Cuts = [new(_low.Id, _inner.Id)] }, new() { Cuts = [new(_inner.Id, _leaf.Id)] }, new() { Down = [_low.Id] },
                new Scenario { Down = [_inner.Id] }],
            points.Select(point => point.Scenario));
        Assert.Equal((_leaf.Id, _leaf.Loopback), (Assert.Single(points[1].Routers), Assert.Single(points[1].Prefixes)));
    }

    private Baseline BaselineOf(SimulatedRouter router)
    {
        _network.Converge();
        _network.Run(10);
        return new(new(router.Core.Configuration, [.. router.Core.Interfaces], router.Core.Links), [.. router.Database]);
    }
}
