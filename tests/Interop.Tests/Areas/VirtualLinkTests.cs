namespace Pawl.Interop.Tests.Areas;

public sealed class VirtualLinkTests : InteropTest
{
    private const string Transit = "0.0.0.1";

    [Fact]
    public async Task Pawl_joins_the_areas_of_bird_frr_and_pawl_to_the_backbone_each_under_its_own_keys()
    {
        Bed.Protocols = Protocols.DualStack;
        var (border, middle, core) = (await Bed.Node(1), await Bed.Node(2), await Bed.Node(3));
        var (backbone, trunk) = ((await Testbed.Link(1, core, border)).Ospf(), await Testbed.Link(2, border, middle));

        // BIRD 2.0.12 finds the far end's address only on a broadcast network.
        OspfInterface[] own = [backbone, trunk.Ospf(Keying.Cryptographic()) with { Area = Transit, IsBroadcast = true }];
        (Star.Starter Start, Keying Keying)[] kinds =
            [(Star.Bird, Keying.Named("hmac-sha-512")), (Star.Frr, Keying.Named("md5")), (Star.Pawl, Keying.Extended())];
        List<(Node Node, OspfInterface Spoke, OspfInterface Virtual)> remotes = [];
        foreach (var (index, (start, keying)) in kinds.Index())
        {
            // FRR has no virtual links under OSPFv3.
            var (remote, leaf) = (await Bed.Node(4 + index, start == Star.Frr ? Protocols.V2 : null), await Bed.Node(7 + index));
            var spoke = (await Testbed.Link(3 + index, middle, remote)).Ospf() with { Area = Transit };
            var beyond = (await Testbed.Link(6 + index, remote, leaf)).Ospf() with { Area = $"0.0.0.{2 + index}" };
            await start(remote, new() { VirtualLinks = [Keyed(To(border, keying))], ForPawl = new { Name = "far-1" } }, beyond, spoke);
            remotes.Add((remote, spoke, Keyed(To(remote, keying)) with { Protocols = remote.Protocols }));

            // Under OSPFv3, the digests that BIRD 2.0.12 sends on a virtual link are wrong, for another BIRD too.
            OspfInterface Keyed(OspfInterface link) => start == Star.Bird ? link with { KeyingOfV3 = Keying.None } : link;
        }

        var bird = await Bird.Start(core, backbone);
        await Bird.Start(middle, [own[1], .. remotes.Select(remote => remote.Spoke)]);
        var policy = new Policy { VirtualLinks = [.. remotes.Select(remote => remote.Virtual)] };
        var pawl = await new PawlRouter(border).Write(policy, own).Start();

        // Subnets, and not loopbacks: under OSPFv3, BIRD advertises its own in other areas too, as its end of the link.
        foreach (var (index, (remote, _, _)) in remotes.Index())
        {
            await LearnedRoute.Appears(bird, new Link(6 + index).Subnet, "inter-area", 40, remote.Protocols);
            await core.Pings(remote);
        }

        await remotes[0].Node.Pings(remotes[2].Node);
        Assert.Equal(0, (await pawl.Interface(trunk)).Dropped("bad-digest"));
        var row = await pawl.Neighbor(remotes[2].Node);
        Assert.Equal(("vlink:0.0.0.1:10.255.0.6", "10.0.5.6", "full"), (row?.Interface, row?.Address, row?.State));
        Assert.Matches("10.255.0.6 +far-1 +10.0.5.6", (await pawl.Command("show", "neighbors")).Output);

        var behindBird = new Link(6).Subnet;
        await core.Learns(behindBird);
        var changes = await pawl.StateChanges(remotes[2].Node);
        await pawl.Apply(policy with { VirtualLinks = policy.VirtualLinks[1..] }, own);

        await core.Forgets(behindBird);
        Assert.Equal(changes, await pawl.StateChanges(remotes[2].Node));
    }

    [Fact]
    public async Task Pawl_reaches_the_backbone_through_frr_and_bird_and_takes_the_shorter_way_out_of_the_transit_area()
    {
        var (remote, left, right, core) = (await Bed.Node(1), await Bed.Node(2), await Bed.Node(3), await Bed.Node(4));
        var (toLeft, toRight) = (await Testbed.Link(1, remote, left), await Bed.Lan(2, remote, right));
        OspfInterface[] own = [toLeft.Ospf() with { Area = Transit, Cost = 50 }, toRight.Ospf() with { Area = Transit }];
        OspfInterface[] ofCore = [(await Testbed.Link(3, core, left)).Ospf(), (await Testbed.Link(4, core, right)).Ospf()];
        var (md5, simple) = (Keying.Named("md5"), Keying.Named("simple"));
        await Bird.Start(core, ofCore);
        await Frr.Start(left, new Policy { VirtualLinks = [To(remote, md5)] }, ofCore[0], own[0]);
        var bird = await Bird.Start(right, new Policy { VirtualLinks = [To(remote, simple)] }, ofCore[1], own[1]);
        var pawl = await new PawlRouter(remote).Write(new Policy { VirtualLinks = [To(left, md5)] }, own).Start();

        await LearnedRoute.Appears(pawl, core.Loopback, "intra-area", 20);
        await remote.Learns(core.Loopback, toRight.Address(right));

        await pawl.Apply(new Policy { VirtualLinks = [To(right, simple)] }, own);

        await Wait.Until(
            () => bird.Ask("show ospf neighbors"), table => table.Split('\n').Any(row => row.Contains("Full") && row.Contains("vlink")));
        await LearnedRoute.Appears(pawl, core.Loopback, "intra-area", 20);
        await remote.Pings(core);
    }

    internal static OspfInterface To(Node peer, Keying keying) => new(peer.Id, IsBroadcast: false, keying) { Area = Transit };
}
