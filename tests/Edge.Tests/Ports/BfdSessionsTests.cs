using Pawl.Interfaces.Edges;
using Pawl.Protocol.Bfd;

namespace Pawl.Edge.Tests.Ports;

public sealed class BfdSessionsTests : IAsyncDisposable
{
    private readonly EdgeBench _bench = new();
    private long _serial;

    [Fact]
    public async Task An_edge_runs_1024_sessions_and_says_why_it_runs_no_more()
    {
        await _bench.Attach(1);

        var view = await Watch(neighbors: 1025, seen: 0);

        Assert.Equal(1024, _bench.Sessions.Count);
        Assert.Contains("1024 sessions already", Assert.Single(view.Sessions, session => session.Trouble is not null).Trouble);
    }

    [Fact]
    public async Task A_failure_is_acted_on_before_anybody_asks_and_is_told_until_it_is_acknowledged()
    {
        await _bench.Attach(1);
        var view = await Watch(neighbors: 1, seen: 0);
        var peer = Assert.Single(_bench.Sessions);
        var up = BfdReading.Unknown with { State = BfdState.Up };
        _bench.BfdChanged!(peer, up, null);

        _bench.BfdChanged(peer, BfdReading.Unknown with { Failures = 1 }, null);
        Assert.Equal([peer.Remote], _bench.Avoided);
        var failed = await Watch(neighbors: 1, view.Revision);
        Assert.True(failed.Sessions[0].HasFailed);
        _bench.BfdChanged(peer, up with { Failures = 1 }, null);

        Assert.Empty(_bench.Avoided);
        Assert.True((await Watch(neighbors: 1, view.Revision)).Sessions[0].HasFailed);
        Assert.False((await Watch(neighbors: 1, failed.Revision)).Sessions[0].HasFailed);
    }

    [Fact]
    public async Task The_two_instances_of_ospfv3_share_a_session_until_neither_wants_it()
    {
        var (local, remote) = (IpAddress.Parse("fe80::1"), IpAddress.Parse("fe80::2"));
        PortClaim[] claims = [.. RoutingProtocols.All.Skip(1).Select(protocol => EdgeBench.Claim(1) with { Protocol = protocol })];
        var revisions = new List<long>();
        foreach (var claim in claims)
        {
            await _bench.Ask(new Attach(claim, 2));
            revisions.Add((await Want(claim, [remote], seen: 0)).Revision);
        }

        var peer = Assert.Single(_bench.Sessions);
        _bench.BfdChanged!(peer, BfdReading.Unknown with { State = BfdState.Up }, null);
        _bench.BfdChanged(peer, BfdReading.Unknown with { Failures = 1 }, null);

        Assert.Equal([remote], _bench.Avoided);
        foreach (var (claim, revision) in claims.Zip(revisions))
        {
            Assert.Equal([peer], _bench.Sessions);
            Assert.True((await Want(claim, [remote], revision)).Sessions[0].HasFailed);
            await Want(claim, [], seen: 0);
        }

        Assert.Empty(_bench.Sessions);

        Task<BfdView> Want(PortClaim claim, ValueList<IpAddress> neighbors, long seen) =>
            _bench.Ask(new WatchBfd(claim, ++_serial, new(local, new(TimeSpan.FromSeconds(1), 3), neighbors), seen));
    }

    public ValueTask DisposeAsync() => _bench.DisposeAsync();

    private Task<BfdView> Watch(int neighbors, long seen) => _bench.Ask(new WatchBfd(
        EdgeBench.Claim(1),
        ++_serial,
        new(new(1), new(TimeSpan.FromSeconds(1), 3), [.. Enumerable.Range(2, neighbors).Select(host => new Ipv4Address((uint)host))]),
        seen));
}
