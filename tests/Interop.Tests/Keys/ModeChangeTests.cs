namespace Pawl.Interop.Tests.Keys;

public sealed class ModeChangeTests : InteropTest
{
    private const RoutingProtocol V2 = RoutingProtocol.Ospfv2;
    private const RoutingProtocol V3 = RoutingProtocol.Ospfv3;

    private static readonly Keying None = Keying.None;
    private static readonly Keying Simple = new(AuthenticationMode.Simple, new TestKey(1, Algorithm.None, "clear"));
    private static readonly Keying Md5 = Keying.Cryptographic(new TestKey(1, Algorithm.Md5, "md5-secret"));
    private static readonly Keying Hmac = Keying.Cryptographic(new TestKey(1, Algorithm.HmacSha256, "hmac-secret"));
    private static readonly Keying Extended = Keying.Extended(new TestKey(1, Algorithm.HmacSha512, "extended-secret"));

    [Fact]
    public async Task A_ring_goes_from_md5_to_extended_under_pings_and_refuses_a_recording_at_each_step()
    {
        Bed.Protocols = Protocols.DualStack;
        Node[] nodes = [await Bed.Node(1), await Bed.Node(2), await Bed.Node(3)];
        Link[] links = [.. await Task.WhenAll(nodes.Select((node, i) => Testbed.Link(i + 1, node, nodes[(i + 1) % 3])))];
        var capture = await Capture.Start(nodes[0], links[0]);
        var ring = await Task.WhenAll(nodes.Select((node, i) => PawlRouter.Start(node, Ospf(i, Md5, None))));
        var (near, far) = (ring[0], ring[1]);
        var adjacencies = await Task.WhenAll(ring.Select((pawl, i) => Adjacency.Between(pawl, ring[(i + 1) % 3])));
        await Task.WhenAll(nodes.Select((node, i) => node.Pings(nodes[(i + 1) % 3])));
        var pingers = nodes.Select((node, i) => new Pinger(node, nodes[(i + 1) % 3], "0.05")).ToList();
        var recording = capture.From(far.Node);
        await capture.Hellos(far.Node, 4);

        // Accept both. MD5's own numbers refuse its recording; OSPFv3 has no authentication yet, so nothing there could.
        await Task.WhenAll(ring.Select((pawl, i) => pawl.Apply(Ospf(i, Md5.And(Extended), None.And(Extended)))));
        await Refuses(V2, "replayed");
        Assert.Empty(await near.Alarms());

        // One router sends the new mode. Its recording is refused although its neighbor still sends the old one.
        far.Reload(Ospf(1, Extended.And(Md5), Extended.And(None)));
        await Hears(near, far, "extended");
        await Refuses(V2, "downgrade");
        await Refuses(V3, "downgrade");
        await Wait.Until(far.Alarms, rows => rows.Count(row => row.Message.Contains("still needed by 10.255.0.1")) == 2);
        Assert.Matches(@"10\.255\.0\.1 .* cryptographic md5\n  It still sends", (await far.Command("show", "neighbors")).Expect(0).Output);

        var forecast = await near.Write(Ospf(0, Extended, Extended)).Command("apply", near.Configuration, "--dry-run");
        Assert.Matches(@"10\.255\.0\.3 .* under `also-accept`", forecast.Expect(0).Output);
        Assert.DoesNotContain("10.255.0.2", forecast.Output);

        await Task.WhenAll(ring.Select((pawl, i) => pawl.Apply(Ospf(i, Extended.And(Md5), Extended.And(None)))));
        foreach (var pawl in ring)
            await Wait.Until(pawl.Neighbors, rows => rows.Length == 4 && rows.All(row => row.Hint?.Contains("It can go") == true));

        await Task.WhenAll(ring.Select((pawl, i) => pawl.Apply(Ospf(i, Extended, Extended))));
        await Refuses(V2, "auth-type-mismatch");
        await Refuses(V3, "auth-type-mismatch");
        await near.Clears("weaker-mode-accepted");

        await Task.WhenAll(adjacencies.Select(adjacency => adjacency.IsUndisturbed()));
        Assert.Equal(0, (await Task.WhenAll(pingers.Select(pinger => pinger.Lost()))).Sum());

        OspfInterface[] Ospf(int i, Keying v2, Keying v3) =>
            [.. new[] { links[i], links[(i + 2) % 3] }.Select(link => link.Ospf(v2) with { KeyingOfV3 = v3, Dead = 12 })];

        async Task Refuses(RoutingProtocol protocol, string verdict)
        {
            var packets = Array.FindAll(recording, packet => packet.IsOf(protocol));
            Assert.Contains(packets, packet => packet.Type == PacketType.DatabaseDescription);
            var before = (await near.Interface(links[0], protocol)).Dropped(verdict);
            Injector.Send(far.Node, links[0], packets);
            await Wait.Until(() => near.Interface(links[0], protocol), row => row.Dropped(verdict) >= before + packets.Length);
        }
    }

    [Fact]
    public async Task Pawl_follows_bird_and_frr_to_each_stronger_mode_with_no_change_of_state()
    {
        Bed.Protocols = Protocols.DualStack;
        var (node, ofBird, ofFrr) = (await Bed.Node(1), await Bed.Node(2), await Bed.Node(3, Protocols.V2));
        var (toBird, toFrr) = (await Testbed.Link(1, node, ofBird), await Testbed.Link(2, node, ofFrr));
        var bird = await Bird.Start(ofBird, Birds(None, None));
        var frr = await Frr.Start(ofFrr, Frrs(None));
        var pawl = await PawlRouter.Start(node, Birds(None, None), Frrs(None));
        Adjacency[] adjacencies = [await Adjacency.Between(pawl, bird), await Adjacency.Between(pawl, frr)];
        await ofBird.Pings(ofFrr);
        await ofBird.Pings(node);
        Pinger[] pingers = [new(ofBird, ofFrr, "0.05"), new(ofBird, node, "0.05")];

        await pawl.Apply(Birds(None.And(Simple), None.And(Hmac)), Frrs(None.And(Simple)));
        await bird.Configure([Birds(Simple, Hmac)]);
        await frr.Configure(toFrr, "ip ospf authentication-key clear", "ip ospf authentication");
        await HasFollowed(alarms: 3);

        await pawl.Apply(Birds(Simple.And(Md5), Hmac), Frrs(Simple.And(Md5)));
        await pawl.Clears("weaker-mode-accepted");
        await bird.Configure([Birds(Md5, Hmac)]);
        await frr.Configure(toFrr, "ip ospf message-digest-key 1 md5 md5-secret", "ip ospf authentication message-digest");
        await HasFollowed(alarms: 2);

        await pawl.Apply(Birds(Md5.And(Hmac), Hmac), Frrs(Md5));
        await pawl.Clears("weaker-mode-accepted");
        await bird.Configure([Birds(Hmac, Hmac)]);
        await HasFollowed(alarms: 1);

        // BIRD goes back, which Pawl takes for a recording until it is told otherwise.
        await bird.Configure([Birds(Md5, Hmac)]);
        await pawl.HintsAtNeighbor("dropped as a downgrade");
        (await pawl.Command("clear", "replay", toBird.Address(ofBird).ToString())).Expect(0);
        await pawl.Clears("weaker-mode-accepted");

        await Task.WhenAll(adjacencies.Select(adjacency => adjacency.IsUndisturbed()));
        Assert.Equal(0, (await Task.WhenAll(pingers.Select(pinger => pinger.Lost()))).Sum());

        OspfInterface Birds(Keying v2, Keying v3) => toBird.Ospf(v2) with { KeyingOfV3 = v3, Dead = 20 };

        OspfInterface Frrs(Keying v2) => toFrr.Ospf(v2) with { Protocols = Protocols.V2, Dead = 20 };

        // The dead interval is long, so it takes an LSA each way to show that the neighbors hear Pawl.
        async Task HasFollowed(int alarms)
        {
            await Wait.Until(pawl.Alarms, rows => rows.Count(row => row.Message.Contains("has followed its neighbors")) == alarms);
            await Task.WhenAll(node.Tells(ofBird), ofFrr.Tells(ofBird));
        }
    }

    private static Task<NeighborRow[]> Hears(PawlRouter pawl, PawlRouter neighbor, string mode) =>
        Wait.Until(pawl.Neighbors, rows => rows.Count(row => row.RouterId == neighbor.Node.Id && row.Authentication == mode) == 2);
}
