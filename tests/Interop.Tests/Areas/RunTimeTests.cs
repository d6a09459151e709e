namespace Pawl.Interop.Tests.Areas;

public sealed class RunTimeTests : InteropTest
{
    private const string Kept = "172.20.1.0/24";
    private const string Withdrawn = "172.20.2.7/32";

    [Fact]
    public async Task The_routes_of_other_programs_are_redistributed_as_they_come_and_go()
    {
        var (near, far, link) = await Pair();
        await near.Ip("link add out up type veth peer name end", "link set end up", "address add 192.168.7.1/24 dev out");
        await near.Ip($"route add {Kept} via 192.168.7.2", "route add 172.22.0.0/16 via 192.168.7.2 table 7");
        var bird = await Bird.Start(far, link.Ospf());
        var pawl = await PawlRouter.Start(near, link.Ospf());
        await far.Learns(near.Loopback);

        await pawl.Apply(
            new Policy { ForPawl = new { Redistribute = new { Kernel = new { Metric = 6 } }, DefaultRoute = new { } } }, link.Ospf());
        await LearnedRoute.Appears(bird, Kept, "external-2", 6);
        Assert.Equal([Kept], (await bird.Routes()).Where(route => route.Type == "external-2").Select(route => route.Prefix));

        await near.Ip($"route add blackhole {Withdrawn}", "route add default via 192.168.7.2");
        await Task.WhenAll(far.Learns(Withdrawn), far.Learns("0.0.0.0/0"));
        await near.Ip($"route delete {Withdrawn}");
        await far.Forgets(Withdrawn);
        await near.Ip("link set out down");
        await Task.WhenAll(far.Forgets(Kept), far.Forgets("0.0.0.0/0"));
    }

    [Fact]
    public async Task A_router_announces_fifty_thousand_prefixes_and_no_more()
    {
        var (near, _, link) = await Pair();
        var pawl = await PawlRouter.Start(near, link.Ospf());
        var prefixes = Enumerable.Range(0, 50_001).Select(i => $"100.64.{i >> 8}.{i & 255}").ToArray();

        (await pawl.Command(["announce", .. prefixes[1..]])).Expect(0);

        Assert.Contains("50000 prefixes at most", (await pawl.Command("announce", prefixes[0])).Expect(2).Error);
    }

    [Fact]
    public async Task Announcements_and_a_drain_reach_bird_outlast_a_crash_and_end_when_told()
    {
        var (near, far, link) = await Pair();
        var bird = await Bird.Start(far, new Policy { Externals = [new("172.21.0.0/16", Type: 1, Metric: 5)] }, link.Ospf());
        var filtering =
            new Policy { ForPawl = new { Redistribute = new { Announced = new { Filter = new[] { new { Deny = "10.0.0.0/8" } } } } } };
        var pawl = await new PawlRouter(near).Write(filtering, link.Ospf()).Start();

        (await pawl.Command("announce", Kept, "172.20.2.7", "--metric", "7", "--metric-type", "1", "--tag", "9")).Expect(0);
        await LearnedRoute.Appears(bird, Withdrawn, "external-1", 17);
        Assert.Contains("denies 10.9.0.0/16", (await pawl.Command("announce", "10.9.0.0/16")).Expect(2).Error);
        Assert.Contains("Give 172.20.3.0/24", (await pawl.Command("announce", "172.20.3.1/24")).Expect(2).Error);
        Assert.Contains("from 0 to 16777214", (await pawl.Command("announce", Kept, "--metric", "-1")).Expect(2).Error);
        Assert.Contains("is not announced", (await pawl.Command("withdraw", Kept, "172.20.3.0/24")).Expect(1).Error);
        var explained = (await pawl.Command("show", "route", "172.21.3.4", "--explain")).Expect(0).Output;
        Assert.Contains("172.21.0.0/16: external-1, cost 15, 10.0.1.2 on eth1", explained);
        Assert.Contains("10.0.1.2 on eth1 > 10.255.0.2 (10)", explained);
        Assert.Contains("LSA: external 172.21.", explained);

        (await pawl.Command("drain")).Expect(0);
        await pawl.Stop(Signal.Kill);
        await far.Forgets(Kept);
        await pawl.Start();

        await LearnedRoute.Appears(bird, Kept, "external-1", 17 + 0xFFFF);
        await pawl.Raises("drained");
        (await pawl.Command("drain", "--undo")).Expect(0);
        (await pawl.Command("withdraw", Withdrawn)).Expect(0);
        await LearnedRoute.Appears(bird, Kept, "external-1", 17);
        await far.Forgets(Withdrawn);
        Assert.Matches($@"\A.*\n{Kept} +operator +1 +7 +9\n\z", (await pawl.Command("show", "announcements")).Output);
    }
}
