namespace Pawl.Interop.Tests.Hosts;

/// <summary>Each fault of docs/troubleshooting.md shows with its cause and its remedy, and ends with them.</summary>
public sealed class SymptomTests : InteropTest
{
    [Fact]
    public async Task A_wrong_secret_shows_its_sender_as_unverified()
    {
        var (near, far, link) = await Pair();
        var right = link.Ospf(Keying.Cryptographic());
        var bird = await Bird.Start(far, right);
        var pawl = await PawlRouter.Start(near, link.Ospf(Keying.Cryptographic(new TestKey(Secret: "another"))));

        var row = await pawl.HintsAtNeighbor("the same secret");
        Assert.Equal((true, "0.0.0.0", "10.0.1.2", "down"), (row.Unverified, row.RouterId, row.Address, row.State));
        await pawl.HintsAt(link.Name, "from 10.0.1.2 are dropped as bad-digest");
        Assert.Contains("unverified", (await pawl.Command("show", "neighbors")).Output);

        await pawl.Apply(right);
        await Adjacency.Between(pawl, bird);
        Assert.False(Assert.Single(await pawl.Neighbors()).Unverified);
        Assert.Null((await pawl.Interface(link)).Hint);
    }

    [Fact]
    public async Task Point_to_point_against_broadcast_is_named_at_either_end_and_a_tunnel_without_a_type_is_hinted_at()
    {
        var (near, far, link) = await Pair();
        var remote = await Bed.Node(3);
        await using var tunnel = await Tunnel.Between(2, near, remote);
        await Task.WhenAll(Bird.Start(far, link.Ospf() with { IsBroadcast = true }), Frr.Start(remote, tunnel.Link.Ospf()));
        var pawl = new PawlRouter(near);
        await File.WriteAllTextAsync(pawl.Configuration, Text(tunnelType: ""), TestContext.Current.CancellationToken);
        await pawl.Start();

        await pawl.HintsAt("eth2", "Set `type: point-to-point`");
        Assert.Equal(far.Id, (await pawl.HintsAtNeighbor("its end is broadcast")).RouterId);
        Assert.Equal(remote.Id, (await pawl.HintsAtNeighbor("its end is point-to-point")).RouterId);

        await File.WriteAllTextAsync(pawl.Configuration, Text("type: ptp"), TestContext.Current.CancellationToken);
        (await pawl.Command("apply", pawl.Configuration)).Expect(0);
        await near.Pings(remote);
        Assert.Null((await pawl.Neighbor(remote))!.Hint);

        string Text(string tunnelType) => $$"""
            router-id: {{near.Id}}
            authentication: {mode: none}
            areas:
              0:
                interfaces:
                  lo: {passive: true}
                  eth1: {hello-interval: 1, type: ptp}
                  eth2: {hello-interval: 1, {{tunnelType}} }
            """;
    }

    [Fact]
    public async Task A_router_elsewhere_in_the_area_with_this_routers_id_raises_an_alarm_that_says_where_it_is()
    {
        var (near, middle, link) = await Pair();
        await using var twinBed = new Testbed();
        var twin = await twinBed.Node(near.Number);
        var beyond = await Testbed.Link(2, middle, twin);
        await Task.WhenAll(Bird.Start(middle, link.Ospf(), beyond.Ospf()), Bird.Start(twin, beyond.Ospf()));

        // Until it has listed its adjacency, the twin would defend an LSA with only its subnets.
        await middle.Learns(twin.Loopback);
        var pawl = await PawlRouter.Start(near, link.Ospf());

        await Wait.Until(pawl.Alarms, rows => rows.Any(row => row.Kind == "duplicate-router-id" && row.Message.Contains("at 10.0.2.1")));
    }

    [Fact]
    public async Task Sysctls_that_defeat_the_router_are_named_and_so_is_a_pattern_that_matches_nothing()
    {
        var (near, far, link) = await Pair();
        var remote = await Bed.Node(3);
        var bare = await Testbed.Link(2, near, remote);
        await Task.WhenAll(near.Readdress(bare), remote.Readdress(bare, remote.Loopback));
        await near.Set("ip_forward=0", "conf/all/rp_filter=1");
        var unnumbered = bare.Ospf() with { Options = new() { Unnumbered = true } };
        await Task.WhenAll(Bird.Start(far, link.Ospf()), Frr.Start(remote, unnumbered));
        var pawl = await PawlRouter.Start(near, link.Ospf(), unnumbered, link.Ospf() with { Name = "eht*" });

        await pawl.HintsAt("eht*", "No link matches");
        await pawl.HintsAt(bare.Name, "net.ipv4.conf.all.rp_filter");
        await near.Learns(far.Loopback);
        Assert.Equal("down", await pawl.StateOf(remote));
        await near.Set("conf/all/rp_filter=0");
        Assert.Contains("net.ipv4.ip_forward=1", (await pawl.Raises("forwarding-disabled")).Message);

        await near.Set("ip_forward=1");
        await pawl.Clears("forwarding-disabled");
        await far.Pings(remote);
    }

    [Fact]
    public async Task An_nssa_without_an_address_to_forward_to_raises_an_alarm_until_the_router_has_one()
    {
        var (near, far, link) = await Pair();
        await Task.WhenAll(near.Readdress(link, near.Loopback), far.Readdress(link, far.Loopback));
        await near.Ip($"address delete {near.Loopback} dev lo");
        var ospf = link.Ospf() with { Area = "0.0.0.1", Options = new() { Unnumbered = true } };
        var policy = new Policy { Areas = [new("0.0.0.1", "nssa")], Externals = [new("198.51.100.0/24")] };
        await Frr.Start(far, policy, ospf);
        var pawl = await new PawlRouter(near).Write(policy, ospf).Start();

        Assert.Contains("NSSA 0.0.0.1", (await pawl.Raises("externals-not-originated")).Message);

        await near.Ip("address add 192.0.2.1/32 dev lo");
        await pawl.Clears("externals-not-originated");
        await far.Learns("198.51.100.0/24");
    }
}
