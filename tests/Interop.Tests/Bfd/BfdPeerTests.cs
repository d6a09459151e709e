using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using Capture = Pawl.Interop.Tests.Rig.Capture;

namespace Pawl.Interop.Tests.Bfd;

/// <summary>The sessions take a second to fall, which a busy machine can meet. The benchmark runs them at 50 ms × 3.</summary>
public sealed class BfdPeerTests : InteropTest
{
    private static readonly BfdOptions Timers = new(200, Multiplier: 5);

    [Theory]
    [InlineData("bird")]
    [InlineData("frr")]
    public async Task A_session_outlasts_restarts_and_changes_and_a_silent_cut_moves_the_traffic(string kind)
    {
        var (near, far, cable) = await Pair();
        var lan = await Bed.Lan(2, near, far);
        OspfInterface[] links = [Watched(cable) with { Dead = 40 }, Watched(lan) with { Dead = 20 }];
        var peer = await Start(kind, far, links);
        var pawl = await PawlRouter.Start(near, links);
        await near.Learns(far.Loopback, cable.Address(far), lan.Address(far));
        await far.Learns(near.Loopback, cable.Address(near), lan.Address(near));
        await Task.WhenAll(peer.HasBfdUp(2), pawl.HasBfdUp(2));
        Assert.Contains(new BfdRow(cable.Name, $"{cable.Address(far)}", "up", 0.2, 5), await pawl.Bfd());
        Assert.Matches($"eth1 +{cable.Address(far)} +up +200ms +5", (await pawl.Command("show", "bfd")).Output);
        var adjacency = await Adjacency.Between(pawl, peer);

        foreach (var signal in new[] { Signal.User2, Signal.Kill })
        {
            await pawl.Stop(signal);
            await peer.HasBfdUp(0);
            await pawl.Start();
            await Task.WhenAll(peer.HasBfdUp(2), pawl.HasBfdUp(2));
        }

        await pawl.Apply(links[0] with { Options = new() { Bfd = new(400, Strict: true) } }, links[1]);
        await Wait.Until(pawl.Bfd, rows => rows.Any(row => row is { State: "up", Interval: 0.4, Multiplier: 3 }));
        await adjacency.IsUndisturbed();
        Assert.Equal(0, peer.BfdFalls);

        await far.Cut(cable);
        await pawl.Process.Says("full -> down (bfd)");
        await near.Learns(far.Loopback, lan.Address(far));
        await Wait.Until(() => peer.BfdFalls, falls => falls == 1);
        await far.Mend(cable);
        await near.Learns(far.Loopback, cable.Address(far), lan.Address(far));
        await far.Learns(near.Loopback, cable.Address(near), lan.Address(near));

        // Both peers take AdminDown for a failure, against RFC 5882 §3.2, and form the adjacency anew.
        await peer.HasBfdUp(2);
        pawl.Write([.. links.Select(link => link with { Options = new() })]);
        Assert.Contains(far.Id, (await pawl.Command("apply", pawl.Configuration, "--dry-run")).Output);
        (await pawl.Command("apply", pawl.Configuration)).Expect(0);
        await peer.HasBfdUp(0);
        await near.Tells(far);
        Assert.Empty(await pawl.Bfd());
    }

    [Theory]
    [InlineData("bird")]
    [InlineData("frr")]
    public async Task Ospfv3_has_one_session_on_each_link_which_outlasts_a_crash_and_drops_a_dead_next_hop(string kind)
    {
        Bed.Protocols = kind == "bird" ? Protocols.BothOfV3 : Protocols.V3;
        var (near, far, first) = await Pair();
        var second = await Testbed.Link(2, near, far);
        OspfInterface[] links = [Watched(first) with { Dead = 40 }, Watched(second) with { Dead = 40 }];
        var peer = await Start(kind, far, links);
        var pawl = await PawlRouter.Start(near, links);
        var rows = links.Length * near.Protocols.Length;
        await near.Learns(far.Loopback, first.Address(far), second.Address(far));
        await Task.WhenAll(peer.HasBfdUp(2), pawl.HasBfdUp(rows));
        Assert.Contains(new BfdRow(first.Name, $"{first.LinkLocal(far)}", "up", 0.2, 5), await pawl.Bfd());

        await pawl.Stop(Signal.Kill);
        await peer.HasBfdUp(0);
        await pawl.Start();
        await Task.WhenAll(peer.HasBfdUp(2), pawl.HasBfdUp(rows));
        Assert.Equal(0, peer.BfdFalls);

        await far.Cut(first);

        await pawl.Process.Says("full -> down (bfd)");
        await near.Learns(far.Loopback, second.Address(far));
    }

    [Fact]
    public async Task Strict_waits_for_the_session_and_says_so_and_otherwise_a_neighbor_without_bfd_forms()
    {
        var (near, far, link) = await Pair();
        var strict = Watched(link) with { Options = new() { Bfd = Timers with { Strict = true } } };
        var bird = await Bird.Start(far, strict with { Options = new() });
        var pawl = await PawlRouter.Start(near, strict);

        Assert.Equal("two-way", (await pawl.HintsAtNeighbor("BFD")).State);
        Assert.Contains("Turn BFD on there", Assert.Single(await pawl.Bfd()).Hint);
        await bird.Configure([strict]);
        await Adjacency.Between(pawl, bird);

        await bird.Stop(Signal.Kill);
        await pawl.Process.Says("(bfd)");
        await pawl.Apply(Watched(link));
        await Adjacency.Between(pawl, await Bird.Start(far, strict with { Options = new() }));
    }

    [Fact]
    public async Task Bfd_goes_on_while_pawl_stands_still_and_its_own_process_is_started_again_if_it_dies()
    {
        var (near, far, link) = await Pair();
        var ospf = Watched(link) with { Dead = 40 };
        var capture = await Capture.Start(far, link);
        var (bird, pawl) = (await Bird.Start(far, ospf), await PawlRouter.Start(near, ospf));
        await Task.WhenAll(bird.HasBfdUp(1), pawl.HasBfdUp(1));

        pawl.Process.Send(Signal.Stop);
        await capture.Hellos(far, 4);
        pawl.Process.Send(Signal.Continue);
        Assert.Equal(0, bird.BfdFalls);

        var worker = await Child.Run("pgrep", "--parent", $"{pawl.Process.Id}");
        Assert.Equal(0, Libc.Kill(int.Parse(worker, provider: null), Signal.Kill));

        await pawl.Process.Says("BFD's process has ended");
        await Wait.Until(() => bird.BfdFalls, falls => falls == 1);
        await Task.WhenAll(bird.HasBfdUp(1), pawl.HasBfdUp(1), pawl.Clears("bfd-unavailable"));
        await near.Tells(far);
    }

    [Fact]
    public async Task A_session_with_frr_watches_an_unnumbered_link()
    {
        var (near, far, link) = await Pair();
        await near.Readdress(link);
        await far.Readdress(link, far.Loopback);
        var unnumbered = Watched(link) with { Dead = 40, Options = new() { Bfd = Timers, Unnumbered = true } };
        var (frr, pawl) = (await Frr.Start(far, unnumbered), await PawlRouter.Start(near, unnumbered));
        await Task.WhenAll(frr.HasBfdUp(1), pawl.HasBfdUp(1), near.Pings(far));

        await far.Cut(link);

        await pawl.Process.Says("full -> down (bfd)");
    }

    [Fact]
    public async Task Hellos_four_times_a_second_suit_frrs_minimal_dead_interval()
    {
        var (near, far, link) = await Pair();
        var fast = link.Ospf(Keying.Named("md5")) with { Options = new() { HelloMultiplier = 4 } };
        var capture = await Capture.Start(far, link);
        var (pawl, frr) = (await PawlRouter.Start(near, fast), await Frr.Start(far, fast));

        await Adjacency.Between(pawl, frr);

        await near.Pings(far);
        Assert.All(capture.From(near).Select(packet => packet.Body).OfType<Hello>(), hello =>
            Assert.Equal((0, 1u), (hello.HelloInterval, hello.DeadInterval)));
    }

    [Fact]
    public async Task Malformed_routed_and_stray_packets_are_counted_and_cost_no_session()
    {
        const string Http = "127.0.0.1:9464";
        var (near, far, link) = await Pair();
        await far.Ip($"address add 10.0.1.99/24 dev {link.Name}");
        var bird = await Bird.Start(far, Watched(link));
        var pawl = await new PawlRouter(near) { Options = ["--http", Http] }.Write(Watched(link)).Start();
        await Task.WhenAll(bird.HasBfdUp(1), pawl.HasBfdUp(1));
        var adjacency = await Adjacency.Between(pawl, bird);
        var down = Convert.FromHexString("20400318" + "00000001" + "00000000" + "000F4240" + "000F4240" + "00000000");

        await Flood("10.0.1.2", ttl: 255, [.. down[..^1]], 2000);
        await Flood("10.0.1.2", ttl: 254, down, 2000);
        await Flood("10.0.1.99", ttl: 255, down, 100_000);

        foreach (var outcome in new[] { "malformed", "bad-ttl", "no-session" })
            await Wait.Until(() => near.Metrics(Http), text => Regex.IsMatch(text, $"\"{outcome}\".*}} [1-9]"));
        await adjacency.IsUndisturbed();
        Assert.Equal(0, bird.BfdFalls);
        Assert.Matches(@"pawl_bfd_sessions\{.*state=""up"".*\} 1", await near.Metrics(Http));

        Task Flood(string source, short ttl, byte[] payload, int count) => far.Within(() =>
        {
            using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp) { Ttl = ttl };
            socket.Bind(IPEndPoint.Parse(source));
            var target = IPEndPoint.Parse($"{link.Address(near)}:3784");
            return Enumerable.Range(0, count).Sum(_ => socket.SendTo(payload, target));
        });
    }

    [Fact]
    public async Task Bfd_misses_neither_a_silo_nor_an_edge_and_with_no_silo_the_edge_drops_a_dead_next_hop()
    {
        var (near, far, first) = await Pair();
        var second = await Testbed.Link(2, near, far);
        OspfInterface[] links = [Watched(first) with { Dead = 20 }, Watched(second) with { Dead = 20 }];
        var bird = await Bird.Start(far, links);
        var cluster = await PawlCluster.Prepare(Bed, silos: 1, [near]);
        await cluster.NewRedis().Start();
        await cluster.Heal();
        await cluster.Apply(PawlConfiguration.Text(near, links));
        await near.Learns(far.Loopback, first.Address(far), second.Address(far));
        await far.Learns(near.Loopback, first.Address(near), second.Address(near));
        await bird.HasBfdUp(2);
        var changes = await bird.StateChanges(near);

        await cluster.Edges[0].Process.Stop(Signal.Terminate);
        await bird.HasBfdUp(0);
        await cluster.Heal();
        await bird.HasBfdUp(2);
        await far.Tells(near);
        await cluster.Silos[0].Process.Stop(Signal.Kill);
        await far.Cut(first);

        await near.Learns(far.Loopback, second.Address(far));
        await bird.HasBfdUp(1);
        Assert.Equal((1, changes + 1), (bird.BfdFalls, await bird.StateChanges(near)));
    }

    private static OspfInterface Watched(Link link) => link.Ospf(Keying.Named("md5")) with { Options = new() { Bfd = Timers } };

    private static async Task<Router> Start(string kind, Node node, OspfInterface[] links) =>
        kind == "bird" ? await Bird.Start(node, links) : await Frr.Start(node, links);
}
