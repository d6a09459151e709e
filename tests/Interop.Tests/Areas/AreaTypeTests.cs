namespace Pawl.Interop.Tests.Areas;

public sealed class AreaTypeTests : InteropTest
{
    [Fact]
    public async Task Pawl_is_the_border_router_of_every_kind_of_area_and_discards_the_rest_of_its_ranges()
    {
        Bed.Protocols = Protocols.DualStack;
        var (hub, spokes) = await Star.Prove(Bed, Keying.Named("md5"), Star.Pawl, area => area is 1 or 3 ? Star.Frr : Star.Bird);

        foreach (var family in hub.Node.Families)
        {
            var discarded = (await hub.Node.Ip($"{family.Flag} route show type blackhole")).Split('\n').Where(line => line.StartsWith('b'));
            Assert.Equal([family.Twin("10.1.0.0/16"), family.Twin("172.22.0.0/16")], discarded.Select(line => line.Split(' ')[1]));
        }

        Assert.Equal("nssa-1", (await ((PawlRouter)hub).Route("172.21.0.0/24"))?.Type);

        await ((PawlRouter)hub).Stop(Signal.Terminate);
        await Wait.Until(((Bird)spokes[0]).ExternalAdvertisers, routers => !routers.Contains(hub.Node.Id));
        Assert.Empty(await hub.Node.OspfRoutes());
    }

    [Fact]
    public Task Pawl_runs_inside_every_kind_of_area_behind_a_bird_border_router()
    {
        Bed.Protocols = Protocols.All;
        return Star.Prove(Bed, Keying.Cryptographic(), Star.Bird, _ => Star.Pawl);
    }
}
