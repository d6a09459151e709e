namespace Pawl.Interop.Tests.Lifecycle;

public sealed class SecondProtocolTests : InteropTest
{
    [Fact]
    public async Task Ospfv3_is_added_waits_for_its_link_local_address_follows_it_and_is_removed_while_ospfv2_is_undisturbed()
    {
        Bed.Protocols = Protocols.DualStack;
        var (near, far, link) = await Pair();
        var (ospf, beyond) = (link.Ospf(Keying.Cryptographic()), IpFamily.Ipv6.Twin(far.Loopback));
        await near.Ip($"address delete {link.LinkLocal(near)}/64 dev {link.Name}");
        var bird = await Bird.Start(far, ospf);
        near.Protocols = Protocols.V2;
        var pawl = await PawlRouter.Start(near, ospf);
        var adjacency = await Adjacency.Between(pawl, bird);
        await near.Pings(far);
        var monitors = new[] { near, far }.Select(node => node.Start("ip", "-4", "monitor", "route")).ToList();

        near.Protocols = Protocols.DualStack;
        await pawl.Apply(ospf);
        await pawl.HintsAt(link.Name, "no IPv6 link-local address");

        // From here on, a new address is tentative at first.
        await near.SetIpv6($"conf/{link.Name}/accept_dad=1");
        await near.Ip($"address add fe80::a/64 dev {link.Name}");
        await IsReachedAt("fe80::a");

        await near.Ip($"address add fe80::b/64 dev {link.Name}", $"address delete fe80::a/64 dev {link.Name}");
        await IsReachedAt("fe80::b");

        // The neighbor's changes too.
        await far.Ip($"address add fe80::c/64 dev {link.Name}", $"address delete {link.LinkLocal(far)}/64 dev {link.Name}");
        await near.Learns(beyond, IpAddress.Parse("fe80::c"));
        await near.Pings(far);
        Assert.Empty(await pawl.Alarms());

        near.Protocols = Protocols.V2;
        await pawl.Apply(ospf);
        await far.Forgets(IpFamily.Ipv6.Twin(near.Loopback));
        await Wait.Until(() => near.RoutesOf(IpFamily.Ipv6), routes => routes.All(route => route.Protocol != "ospf"));
        Assert.Equal("ospfv2", Assert.Single(await pawl.Neighbors()).Protocol);
        await adjacency.IsUndisturbed();
        Assert.All(monitors, monitor => Assert.DoesNotContain("Deleted", monitor.Log));

        async Task IsReachedAt(string address)
        {
            await far.Learns(IpFamily.Ipv6, near.Loopback, IpAddress.Parse(address));
            await near.Pings(far);
        }
    }
}
