using Pawl.Interop.Tests.Cluster;

namespace Pawl.Interop.Tests.Lifecycle;

public sealed class HistoryTests : InteropTest
{
    [Fact]
    public async Task After_a_cut_a_mend_and_a_kill_the_history_gives_the_cause_and_the_route_at_that_time()
    {
        var (near, far, cheap) = await Pair();
        var dear = await Testbed.Link(2, near, far);
        OspfInterface[] links = [cheap.Ospf(Keying.Cryptographic()), dear.Ospf(Keying.Cryptographic()) with { Cost = 50 }];
        await Bird.Start(far, links, External.Many(400));
        var pawl = new PawlRouter(near).Write(links);
        var disk = await SmallDisk.Under(pawl);
        await pawl.Start();
        var follower = Bed.Start([.. pawl.Wrapper, await PawlExecutable.Locate(), "show", "events", "--follow", "--state", pawl.State]);
        await Task.WhenAll(near.Learns("172.16.1.143/32", cheap.Address(far)), follower.Says("on eth2 came up"),
            follower.Says("on eth1 came up"));

        // The cut happens on a full disk, and is stored once there is room.
        await disk.Fill();
        var before = DateTime.UtcNow.ToString("O");
        await near.Ip($"link set {cheap.Name} down");
        await near.Learns("172.16.1.143/32", dear.Address(far));
        await follower.Says("on eth1 went down");
        await follower.Says("the history cannot be stored");
        disk.Free();
        await follower.Says("the history is stored again");
        var during = DateTime.UtcNow.ToString("O");
        await near.Ip($"link set {cheap.Name} up");
        await Wait.Until(() => follower.Log.Split("is stored again")[^1], log => log.Contains("routes moved to eth1"));
        await pawl.Stop(Signal.Kill);
        await pawl.Start();
        await follower.Says("ended without a word");

        var events = Json.Rows<EventRow>(
            await Show("events", "--json", "--since", "10m", "--neighbor", far.Id, "--prefix", "172.16.1.143"));
        var cut = Assert.Single(events, row => row.Kind == "link");
        Assert.Matches($@"^the link between \S+ and {far.Id} on eth1 went down; 40\d routes moved to eth2 in \d", cut.Message);
        Assert.Equal("eth1 lost its carrier, or was set down", cut.Cause);
        var then = await Show("route", "172.16.1.143", "--explain", "--at", during);
        Assert.StartsWith($"172.16.1.143/32: external-2, cost 100, {dear.Address(far)} on eth2", then);
        Assert.Contains(cut.Message, then);
        Assert.Contains($"on eth2 > {far.Id} (50)", then);
        Assert.Contains($"{cheap.Address(far)} on eth1", await Show("route", "172.16.1.143", "--at", before));
        await Wait.Until(() => Show("neighbors"), text => text.Contains(cut.Cause!));
        Assert.Contains($"neighbor {far.Id} on eth1", await Show("flaps"));
        Assert.Contains("is no time", (await pawl.Command("show", "events", "--since", "last night")).Expect(2).Error);
        Assert.Contains("begins at", (await pawl.Command("show", "route", far.Id, "--at", "1h")).Expect(1).Error);
        Assert.Equal(1, follower.Log.Split('\n').Count(line => line.Contains(cut.Message)));

        async Task<string> Show(params string[] arguments) => (await pawl.Command(["show", .. arguments])).Expect(0).Output;
    }

    [Fact]
    public async Task In_a_cluster_the_history_outlives_the_silo_and_goes_with_the_router()
    {
        var scene = await SmallScene.Start(Bed, silos: 2);
        var cluster = scene.Cluster;
        var before = DateTime.UtcNow.ToString("O");
        await scene.Bird.Ask("restart ospf1");
        var fall = (await Told("went down")).First(row => row.Message.Contains("went down"));
        await Wait.Until(
            () => scene.Redis.Ask("eval", Dump, "0"), stored => stored.Contains("went down"), what: "Redis to have the event");

        await scene.KillSiloOfTheRouter();

        Assert.Contains(fall, await Told("ended without a word"));
        Assert.NotNull(fall.Cause);
        var then = await cluster.Manager.Command("show", "route", scene.Far.Id, "--at", before);
        Assert.Contains("10.0.1.2 on ", then.Expect(0).Output);
        Assert.Contains("router-id: ", (await cluster.Manager.Command("show", "config")).Expect(0).Output);

        // As if other routers' histories had taken all the room, and then given it back.
        await scene.Redis.Ask("hincrby", "pawl/history/size", "bytes", $"{256 << 20}");
        await scene.Bird.Ask("restart ospf1");
        Assert.Contains(await Told("cannot be stored"), row => row.Cause?.Contains("raise --redis-history") == true);
        await scene.Redis.Ask("hincrby", "pawl/history/size", "bytes", $"-{256 << 20}");
        await Told("is stored again");

        (await cluster.Manager.Command("delete", "router", fall.Router)).Expect(0);
        Assert.Empty((await scene.Redis.Ask("keys", "pawl/history/*")).Trim());

        Task<EventRow[]> Told(string text) => Wait.Until(
            async () => await ManagementSocket.Show(cluster.Manager.State, "events") is { Status: 0 } reply
                ? Json.Rows<EventRow>(reply.Output)
                : [],
            rows => rows.Any(row => row.Message.Contains(text)));
    }

    private static string Dump => """
        local all = {}
        for _, key in ipairs(redis.call('KEYS', 'pawl/history/*/events.*')) do
          for _, segment in ipairs(redis.call('LRANGE', key, 0, -1)) do table.insert(all, string.sub(segment, 11)) end
        end
        return all
        """;

    private sealed record EventRow(DateTime Time, string Kind, string Message, string Router, string? Cause = null);
}
