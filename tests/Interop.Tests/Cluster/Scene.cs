using System.Diagnostics;
using Pawl.Interop.Tests.Replay;
using Capture = Pawl.Interop.Tests.Rig.Capture;

namespace Pawl.Interop.Tests.Cluster;

/// <summary>
/// A cluster of three silos and one edge, on a Redis with a replica and a Sentinel. The edge is DR of a LAN with BIRD and FRR under
/// MD5, has a second link to BIRD under HMAC-SHA-256, and one to another Pawl under <c>extended</c>. All the while FRR pings that
/// Pawl through the edge, and BIRD keeps changing its external routes. OSPFv3 runs beside OSPFv2, with no keys on the LAN.
/// </summary>
public sealed class Scene : IAsyncDisposable
{
    private const string MasterName = "pawl";

    private readonly List<Capture> _captures = [];
    private Node _edge = null!;
    private Link _extended = null!;
    private Bird _bird = null!;
    private Router[] _peers = [];
    private int[] _changes = [];
    private Pinger _ping = null!;
    private Churn? _churn;

    public PawlCluster Cluster { get; private set; } = null!;

    public RedisServer[] Redis { get; private set; } = [];

    public RedisServer Sentinel { get; private set; } = null!;

    /// <summary>From a silo's death, for each that was timed, until a route that was made just then was in the edge's kernel.</summary>
    public List<TimeSpan> Recoveries { get; } = [];

    public int Pings => _ping.Answered;

    public int RouteChanges => _churn!.Steps;

    public int PacketsSent => _captures.Sum(capture => capture.From(_edge).Length);

    /// <param name="executable">What the silos and the edge run, if not the build under test. It is then given OSPFv2 alone.</param>
    public async Task Start(Testbed bed, string? executable = null)
    {
        bed.Protocols = executable is null ? Protocols.DualStack : Protocols.V2;
        _edge = await bed.Node(1);
        var (birdNode, frrNode, pawlNode) = (await bed.Node(2), await bed.Node(3), await bed.Node(4));
        var (lan, cable) = (await bed.Lan(1, _edge, birdNode, frrNode), await Testbed.Link(3, _edge, birdNode));
        _extended = await Testbed.Link(2, _edge, pawlNode);
        foreach (var link in new[] { _extended, lan, cable })
            _captures.Add(await Capture.Start(_edge, link));

        Cluster = await PawlCluster.Prepare(bed, silos: 3, [_edge], "--redis", "10.0.9.20:26379", "--redis-sentinel", MasterName);
        var master = await Cluster.NewRedis().Start();
        Redis = [master, await Cluster.NewRedis(6380).Start($"replicaof 10.0.9.20 {master.Port}")];
        Sentinel = await Cluster.NewRedis(26379).StartSentinel(MasterName, master);

        var (md5, sha, extended) = (lan.Ospf(Keying.Named("md5")), cable.Ospf(Keying.Cryptographic()), _extended.Ospf(Keying.Extended()));
        OspfInterface[] birds = [md5 with { Priority = 0 }, sha];
        _bird = await Bird.Start(birdNode, birds);
        _peers = [_bird, await Frr.Start(frrNode, md5 with { Priority = 0 }), await PawlRouter.Start(pawlNode, extended)];
        foreach (var process in Cluster.Silos.Concat(Cluster.Edges))
            process.Executable = executable;
        await Cluster.Heal();
        await Cluster.Apply(PawlConfiguration.Text(_edge, md5, sha, extended));
        await AllAreFull();
        await Task.WhenAll(_peers.Select(peer => peer.Sees(_edge, "full")));
        await frrNode.Pings(pawlNode);
        _changes = await Changes();
        _ping = new(frrNode, pawlNode, "0.2");
        _churn = new(_bird, birds);
    }

    /// <summary>The Redis that Sentinel holds to be the master, once it also knows of a replica that is in step.</summary>
    public async Task<RedisServer> Master()
    {
        await Wait.Until(() => Sentinel.Ask("sentinel", "replicas", MasterName), replicas =>
            replicas.Contains("\nflags\nslave\n") && replicas.Contains("\nmaster-link-status\nok\n"));
        var address = await Sentinel.Ask("sentinel", "get-master-addr-by-name", MasterName);
        return Redis.Single(server => address.Contains($"\n{server.Port}"));
    }

    public Task Promoted(RedisServer replica) => Wait.Until(
        () => Sentinel.Ask("sentinel", "get-master-addr-by-name", MasterName), address => address.Contains($"\n{replica.Port}"));

    /// <summary>Makes a route now, and waits for it in the edge's kernel.</summary>
    public async Task Routes(bool timed = false)
    {
        var clock = Stopwatch.StartNew();
        await _edge.Learns(await _churn!.Step());
        if (timed)
            Recoveries.Add(clock.Elapsed);
    }

    /// <summary>An interface that is on its way when Redis goes lasts only as long as its lease: see docs/cluster.md.</summary>
    public async Task HasNothingToMove()
    {
        await Wait.Until(
            async () => (await Cluster.Heal()).Where(row => row.Kind == "silo").Select(row => row.Interfaces).OfType<int>().ToList(),
            loads => loads.Max() - loads.Min() <= 1,
            what: "the interfaces to be spread evenly");
        await AllAreFull();
        await Lasts(1);
    }

    /// <summary>Lets so many seconds pass, by the neighbor's Hellos.</summary>
    public Task Lasts(int seconds) => _captures[0].Hellos(_peers[2].Node, seconds);

    /// <summary>Heals the cluster; then no neighbor has noticed anything, no ping was lost, and every route is where it belongs.</summary>
    public async Task IsUnharmed(string after)
    {
        await Cluster.Heal();
        await _churn!.Hold(async prefixes =>
        {
            foreach (var node in new[] { _edge, _peers[1].Node, _peers[2].Node })
            {
                await Wait.Until(
                    async () => (await node.OspfRoutes()).Select(route => route.Prefix).Where(Churn.IsChurned),
                    prefixes.SetEquals,
                    what: $"node {node.Number} to have BIRD's {prefixes.Count} routes and no others, after {after}");
            }
        });
        var changes = await Changes();
        Assert.True(
            _changes.SequenceEqual(changes),
            $"After {after}, state changes are {string.Join(' ', changes)}, not {string.Join(' ', _changes)}.");
        var lost = await _ping.Lost();
        Assert.True(lost == 0, $"After {after}, {lost} pings are lost.");
    }

    /// <summary>Pawl's database has exactly BIRD's instances, the DR is the same, and every number was above the one before.</summary>
    public async Task HoldsItsInvariants()
    {
        await _churn!.Hold(_ => _bird.HasTheDatabase(() => Cluster.Show<LsaRow>("database")));
        var interfaces = await Cluster.Show<InterfaceRow>("interfaces");
        Assert.Equal(["dr"], interfaces.Where(row => row.Name == "eth1").Select(row => row.State).Distinct());
        foreach (var capture in _captures)
        {
            await capture.CatchUp();
            Numbers.StrictlyIncrease(capture.From(_edge));
        }
    }

    /// <summary>What the Pawl neighbor has sent so far. The edge's last Hello comes after it, so its marks are past all of it.</summary>
    public async Task<Packet[]> Record()
    {
        var recording = _captures[0].From(_peers[2].Node);
        await _captures[0].Hellos(_edge, 2);
        return recording;
    }

    public async Task Refuses(Packet[] recording)
    {
        var before = await Replayed();
        Injector.Send(_peers[2].Node, _extended, recording);
        await Wait.Until(Replayed, count => count >= before + recording.Length);

        async Task<long> Replayed() =>
            (await Cluster.Show<InterfaceRow>("interfaces")).Where(row => row.Name == _extended.Name).Sum(row => row.Dropped("replayed"));
    }

    public ValueTask DisposeAsync() => _churn?.DisposeAsync() ?? ValueTask.CompletedTask;

    private Task<NeighborRow[]> AllAreFull() => Wait.Until(
        () => Cluster.Show<NeighborRow>("neighbors"), rows => rows.Count(row => row.State == "full") == 4 * _edge.Protocols.Length);

    private Task<int[]> Changes() => Task.WhenAll(_peers.Select(peer => peer.StateChanges(_edge)));
}
