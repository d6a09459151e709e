using System.Net;
using System.Net.Sockets;
using Grpc.Core;
using Pawl.Edge.Uplink;
using Pawl.Interfaces.Edges;
using Pawl.Silo.Tests.Trust;

namespace Pawl.Silo.Tests.EdgeStreams;

public sealed class ReconnectionTests : StreamTest
{
    private static readonly IPAddress First = IPAddress.Loopback;
    private static readonly IPAddress Second = IPAddress.Parse("127.0.0.2");

    [Fact]
    public async Task A_stopping_silo_fails_its_calls_and_the_edge_comes_back_to_its_successor()
    {
        var (silo, edge, remote) = await Connect();
        var waiting = remote.Call(Endless, Cancellation);
        await Eventually.True(() => edge.Waiting == 1);

        await silo.Stop();

        await Assert.ThrowsAsync<EdgeUnavailableException>(waiting.Soon);
        Assert.IsType<EdgeUnavailableException>(remote.Call(Endless, Cancellation).Exception?.InnerException);
        await edge.Log.Shows("the silo is stopping");
        await Eventually.True(() => edge.Waiting == 0 && edge.Uplinks.Connected == 0);
        await AssertAnswers(await (await StartSilo(silo.EndPoint)).Edge());
    }

    [Fact]
    public async Task An_edge_that_stands_by_finds_the_silos_that_came_after_those_of_its_seeds()
    {
        var old = await StartSilo();
        var successor = await StartSilo(new(Second, old.EndPoint.Port));
        var folder = Directory.CreateDirectory(Path.Combine(Ca.Folder.Root, "state")).FullName;
        using var stopRunning = new CancellationTokenSource();
        using var stopNext = new CancellationTokenSource();
        var probe = Own(new TestEdge(Ca.Install(TestAuthority.Edge("west")), "west", []));
        var standby = new Standby();
        var running = Dial(probe, stopRunning.Token);
        await old.Edge();
        var next = Dial(standby, stopNext.Token);

        old.Connections.SetSilos([First, Second]);
        var replaced = await successor.Edge();
        await Eventually.True(() => File.Exists(Path.Combine(folder, "silos.json")));
        await old.Stop();
        await stopRunning.CancelAsync();
        await running.Soon();
        standby.End(probe);

        await AssertAnswers(await successor.Edge(otherThan: replaced));
        await stopNext.CancelAsync();
        await next.Soon();
        Assert.Empty(new SiloListFile(folder, [Seed.Parse("another-cluster")]).Read());

        Task Dial(IEdge local, CancellationToken stop) =>
            new Uplinks(new("west"), [old.EndPoint.ToString()], probe.Credentials, local, probe.Log) { StateFolder = folder }.Run(stop);
    }

    [Fact]
    public async Task A_stopping_edge_disappears_from_the_silo()
    {
        var (silo, edge, remote) = await Connect();
        var waiting = remote.Call(Endless, Cancellation);
        var connected = Assert.Single(silo.Connections.All);
        Assert.Equal(("west", First), (connected.Name.Value, connected.Remote.Address));

        await edge.Stop();

        await Assert.ThrowsAsync<EdgeUnavailableException>(waiting.Soon);
        await Eventually.True(() => silo.Connections.Find(new("west")) is null && edge.Waiting == 0);
        Assert.Equal(0, silo.Log.Count("Error: "));
    }

    [Fact]
    public async Task A_newer_stream_of_an_edge_replaces_the_older()
    {
        var silo = await StartSilo();
        var older = Own(new ScriptedEdge(silo, Ca.Certificate(TestAuthority.Edge("west"))));
        await older.Greet("west");
        var first = await silo.Edge();

        StartEdge(silo.EndPoint);

        Assert.Contains("a newer stream", (await Assert.ThrowsAsync<RpcException>(older.Read)).Status.Detail);
        await Assert.ThrowsAsync<EdgeUnavailableException>(() => first.Call(Endless, Cancellation));
        await AssertAnswers(await silo.Edge());
    }

    [Fact]
    public async Task Both_sides_give_up_a_silent_peer_and_meet_again_when_the_partition_heals()
    {
        var silo = await StartSilo();
        var relay = Own(new Relay(silo.EndPoint));
        var edge = StartEdge(relay.EndPoint);
        var first = await silo.Edge();
        var waiting = first.Call(Endless, Cancellation);
        await Eventually.True(() => edge.Waiting == 1);

        relay.Partition();
        await Assert.ThrowsAsync<EdgeUnavailableException>(waiting.Soon);
        await Eventually.True(() => edge.Waiting == 0 && edge.Uplinks.Connected == 0);

        relay.Heal();
        await AssertAnswers(await silo.Edge(otherThan: first));
    }

    /// <param name="size">Just above the edge's window, the write completes and its last bytes wait. Far above, the write waits.</param>
    [Theory]
    [InlineData((1 << 20) + 1000)]
    [InlineData(8 << 20)]
    public async Task A_silo_stops_although_its_edge_is_silent(int size)
    {
        var silo = await StartSilo();
        var relay = Own(new Relay(silo.EndPoint));
        StartEdge(relay.EndPoint);
        var remote = await silo.Edge();
        relay.Partition();
        var large = new Transmit(new(new(1), "eth0", 1), [], new(0, default), false, null, null, new byte[size]);
        var stuck = remote.Call(large, Cancellation);
        await Eventually.True(() => relay.Waiting > 0 || stuck.IsCompleted);

        await silo.Stop();

        await Assert.ThrowsAsync<EdgeUnavailableException>(stuck.Soon);
    }

    [Fact]
    public async Task An_edge_dials_every_announced_silo_and_drops_one_that_is_no_longer_announced()
    {
        var (first, edge, _) = await Connect();
        var second = await StartSilo(new(Second, first.EndPoint.Port));

        first.Connections.SetSilos([First, Second]);
        await AssertAnswers(await second.Edge());
        Assert.Equal(2, edge.Uplinks.Connected);

        first.Connections.SetSilos([First]);
        await Eventually.True(() => second.Connections.All.Count == 0 && edge.Uplinks.Connected == 1);
        await AssertAnswers(await first.Edge());
    }

    [Fact]
    public async Task An_edge_remembers_the_announced_silos_when_all_are_gone()
    {
        var first = await StartSilo();
        var second = await StartSilo(new(Second, first.EndPoint.Port));
        first.Connections.SetSilos([First, Second]);
        var edge = StartEdge(first.EndPoint);
        await second.Edge();

        await second.Stop();
        await first.Stop();
        await Eventually.True(() => edge.Uplinks.Connected == 0);

        await AssertAnswers(await (await StartSilo(second.EndPoint)).Edge());
    }

    [Fact]
    public async Task A_silo_under_two_addresses_has_one_stream_and_the_other_address_stands_by()
    {
        var silo = await StartSilo();
        var seed = Own(new Relay(silo.EndPoint));
        var standby = Own(new Relay(silo.EndPoint));
        standby.Partition();
        var edge = StartEdge(seed.EndPoint, standby.EndPoint);
        var first = await silo.Edge();

        standby.Heal();
        await Eventually.True(() => standby.Closed == 1);
        await AssertAnswers(first);
        Assert.Equal((1, 1), (edge.Uplinks.Connected, silo.Log.Count("Edge west connected")));

        seed.Partition();
        await AssertAnswers(await silo.Edge(otherThan: first));
        Assert.Equal(2, standby.Accepted);
    }

    [Fact]
    public async Task A_seed_name_is_resolved_again_and_keeps_its_addresses_while_it_fails()
    {
        var first = await StartSilo();
        var second = await StartSilo(new(Second, first.EndPoint.Port));
        IPAddress[]? addresses = [First];
        var failures = 0;
        var edge = StartEdge([$"silos.test:{first.EndPoint.Port}"], _ => addresses ?? Fail());
        var stream = await first.Edge();

        addresses = null;
        await Eventually.True(() => failures >= 3);
        addresses = [First, Second];

        await AssertAnswers(await second.Edge());
        await AssertAnswers(stream);
        Assert.Equal(1, edge.Log.Count("silos.test does not resolve"));

        IPAddress[] Fail()
        {
            failures++;
            throw new SocketException((int)SocketError.HostNotFound);
        }
    }

    [Fact]
    public void Pauses_double_from_50_ms_to_one_second()
    {
        var backoff = new Backoff();

        Assert.Equal([50, 100, 200, 400, 800, 1000, 1000], Enumerable.Range(0, 7).Select(_ => backoff.Next().TotalMilliseconds));
    }

    [Theory]
    [InlineData("10.0.0.1", "10.0.0.1", 7474)]
    [InlineData("silo.pawl.svc:99", "silo.pawl.svc", 99)]
    [InlineData("fd00::1", "fd00::1", 7474)]
    [InlineData("[fd00::1]", "fd00::1", 7474)]
    [InlineData("[fd00::1]:99", "fd00::1", 99)]
    public void A_seed_is_a_host_with_an_optional_port(string text, string host, int port) =>
        Assert.Equal(new(host, port), Seed.Parse(text));

    [Theory]
    [InlineData("")]
    [InlineData(":7474")]
    [InlineData("silo:0")]
    [InlineData("silo:70000")]
    [InlineData("https://silo")]
    [InlineData("10.1")]
    [InlineData("10.0.0.256")]
    [InlineData("0.0.0.0")]
    [InlineData("[::]:7474")]
    [InlineData("[fd00::1]:")]
    [InlineData("a b")]
    public void A_bad_seed_is_named(string text) =>
        Assert.StartsWith($"'{text}' is no silo address", Assert.Throws<FormatException>(() => Seed.Parse(text)).Message);
}
