namespace Pawl.Interop.Tests.Hosts;

public sealed class UntidyAddressTests : InteropTest
{
    [Fact]
    public async Task Ospf_runs_on_the_subnet_behind_a_virtual_ip_and_no_link_local_address_is_advertised()
    {
        var (near, far, link) = await Pair();
        await near.Readdress(link, "192.0.2.7/32", "169.254.7.7/16", "10.0.1.1/24");
        await near.Ip("address add 169.254.20.10/32 dev lo");
        var ospf = link.Ospf(Keying.Cryptographic()) with { IsBroadcast = true, Priority = 0 };

        var bird = await Bird.Start(far, ospf with { Priority = 1 });
        await PawlRouter.Start(near, ospf);

        await far.Learns("192.0.2.7/32", link.Address(near));
        Assert.DoesNotContain("169.254", await bird.Ask("show ospf state"));
    }

    [Fact]
    public async Task Point_to_multipoint_works_between_32s_and_under_extended_only_where_no_other_link_can_be_replayed()
    {
        var (hub, frr, spoke) = (await Bed.Node(1), await Bed.Node(2), await Bed.Node(3));
        var (toFrr, toSpoke) = (await Testbed.Link(1, hub, frr), await Testbed.Link(2, hub, spoke));
        var other = await Testbed.Link(3, hub, await Bed.Node(4));
        foreach (var (node, link) in new[] { (hub, toFrr), (frr, toFrr), (hub, toSpoke), (spoke, toSpoke) })
            await node.Readdress(link, $"{link.Address(node)}/32");
        var multipoint = new LinkOptions { Type = "point-to-multipoint" };
        var md5 = toFrr.Ospf(Keying.Named("md5")) with { Options = multipoint };
        var extended = toSpoke.Ospf(Keying.Extended()) with { Options = multipoint };
        var sameSecret = other.Ospf(Keying.Extended());

        await Task.WhenAll(Frr.Start(frr, md5), PawlRouter.Start(spoke, extended));
        var pawl = await PawlRouter.Start(hub, md5, extended, sameSecret);

        await hub.Learns(frr.Loopback, toFrr.Address(frr));
        Assert.Contains("onlink", await hub.Ip($"route show {frr.Loopback}"));
        Assert.Equal("down", (await pawl.HintsAtNeighbor("shares a secret with another")).State);

        await pawl.Apply(md5, extended with { Options = multipoint with { Neighbors = [new(toSpoke.Address(spoke))] } }, sameSecret);
        await spoke.Pings(hub);
        Assert.Contains("onlink", await spoke.Ip($"route show {hub.Loopback}"));
    }

    [Fact]
    public async Task A_new_router_id_flushes_every_lsa_of_the_old_one()
    {
        var (near, far, link) = await Pair();
        var policy = new Policy { Externals = External.Many(50) };
        var bird = await Bird.Start(far, link.Ospf());
        var pawl = await new PawlRouter(near).Write(policy, link.Ospf()).Start();
        await Wait.Until(bird.ExternalAdvertisers, advertisers => advertisers.Contains(near.Id));

        await pawl.Apply(policy with { ForPawl = new { RouterId = "10.255.0.99" } }, link.Ospf());

        await Wait.Until(
            () => bird.Ask("show ospf lsadb"),
            database => database.Contains("10.255.0.99") && !database.Contains($" {near.Id} "));
    }
}
