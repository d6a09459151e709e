using System.Net.Sockets;
using System.Text.Json;
using Pawl.Interop.Tests.Cluster;
using Pawl.Interop.Tests.Releases;

namespace Pawl.Interop.Tests.Overload;

/// <summary>Reading never hurts routing. BIRD has the large table, and the heap of every Pawl process is capped.</summary>
[Collection(typeof(Alone))]
public sealed class ReadingTests : InteropTest
{
    private const int ClientMebibytes = 64;
    private static readonly TimeSpan Long = TimeSpan.FromMinutes(4);

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Sixteen_readers_of_100000_routes_fit_a_small_heap_and_readers_that_leave_give_their_turns_back()
    {
        const int Count = 100_000;
        var (near, far, link) = await Pair();
        var bird = await Bird.Start(far, [Settings(link)], Externals(Count));
        var pawl = await new PawlRouter(near) { Wrapper = ["env", HeapLimit(160)] }.Write(Settings(link)).Start();
        await HasRoutes(near, Count + 1);
        var changes = await bird.StateChanges(near);

        var counts = await Task.WhenAll(Enumerable.Range(0, 16).Select(async _ =>
        {
            using var reader = await Reader.Open(pawl.State, "routes");
            return await reader.CountExternals();
        }));
        Assert.All(counts, count => Assert.Equal(Count, count));

        // Sixteen that stop reading take every turn for large tables, and none for the others.
        var stalled = await Task.WhenAll(Enumerable.Range(0, 16).Select(_ => Reader.Open(pawl.State, "database")));
        var opening = Reader.Open(pawl.State, "database");
        Assert.Empty(await pawl.Alarms());
        await LearnsANewRoute(near, far);
        Assert.False(opening.IsCompleted);
        Array.ForEach(stalled, reader => reader.Dispose());
        using var late = await opening;
        Assert.Equal(Count, await late.CountExternals());
        Assert.Equal(changes, await bird.StateChanges(near));

        // A table that breaks off is an error, and no JSON.
        var printed = near.PathOf("routes.json");
        const string Pager = """
            set -o pipefail
            "$@" | { dd bs=1 count=1 status=none > "$0"; until [ -e "$0.go" ]; do sleep 0.1; done; cat >> "$0"; }
            """;
        await using var client = new Child(
            "bash", "-c", Pager, printed, await PawlExecutable.Locate(), "show", "routes", "--json", "--state", pawl.State);
        await Wait.Until(() => File.Exists(printed) && new FileInfo(printed).Length > 0, hasBegun => hasBegun);
        await pawl.Stop(Signal.Kill);
        await File.WriteAllTextAsync($"{printed}.go", "", Cancellation);
        Assert.Contains("The table broke off", (await client.Exit()).Expect(1).Error);
        Assert.ThrowsAny<JsonException>(() => JsonDocument.Parse(File.ReadAllBytes(printed)));
    }

    [Fact(Explicit = true)]
    public async Task The_tables_of_500000_externals_pass_through_another_silo_and_routing_is_unharmed()
    {
        const int Count = 500_000;
        var (near, far, link) = await Pair();
        var cluster = await PawlCluster.Prepare(Bed, silos: 2, [near]);
        cluster.Silos.ForEach(silo => silo.Environment = [HeapLimit(768)]);
        await cluster.NewRedis().Start();
        var bird = await Bird.Start(far, new Policy { Externals = Externals(Count), IsQuiet = true }, Settings(link));
        await cluster.Heal();
        await cluster.Apply(PawlConfiguration.Text(near, Settings(link)));
        await HasRoutes(near, Count + 1);
        await bird.Sees(near, "full");
        var pawl = cluster.RouterOn(near);
        await pawl.Sees(far, "full");
        var changes = await pawl.StateChanges(far);
        var other = await WithoutRouter(cluster);

        Assert.Equal(Count, await CountExternals(await Print(other, "database", "--json")));
        Assert.Equal(Count, await CountExternals(await Print(other, "routes", "--json")));
        Assert.Equal(Count, File.ReadLines(await Print(other, "routes")).Count(line => line.Contains(" external-2 ")));

        await LearnsANewRoute(near, far);
        Assert.Equal(Count + 2, await CountRoutes(near));
        Assert.Equal(changes, await pawl.StateChanges(far));
        Assert.Equal("full", await bird.StateOf(near));
        Assert.All(cluster.Silos, silo => Assert.True(silo.IsRunning));
        Assert.Empty(await cluster.Show<AlarmRow>("alarms"));
    }

    [Fact]
    public async Task A_summary_of_several_messages_reaches_a_neighbor_on_another_silo_and_a_failover_breaks_a_table_off()
    {
        const int Count = 60_000;
        var (near, far, link) = await Pair();
        var late = await Bed.Node(3);
        Link[] links = [link, await Testbed.Link(2, near, late)];
        var cluster = await PawlCluster.Prepare(Bed, silos: 2, [near]);
        await cluster.NewRedis().Start();
        await cluster.Heal();
        await cluster.Apply(PawlConfiguration.Text(near, [.. links.Select(Settings)]));
        await Wait.Until(cluster.Heal, rows => rows.Count(row => row is { Kind: "silo", Interfaces: 1 }) == 2);
        var other = await WithoutRouter(cluster);
        var interfaces = await cluster.Show<InterfaceRow>("interfaces");
        var remote = interfaces.Single(row => row.Name == link.Name).Silo == other.Name ? 0 : 1;
        Node[] peers = [far, late];

        // The table comes in over the interface on the router's silo, and only then does the neighbor of the other one start.
        await Bird.Start(peers[1 - remote], [Settings(links[1 - remote])], Externals(Count));
        await HasRoutes(near, Count + 1);
        await Bird.Start(peers[remote], Settings(links[remote]));
        await HasRoutes(peers[remote], Count + 2);

        using var reader = await Reader.Open(other.State, "routes");
        await cluster.Silos.Single(silo => silo != other).Process.Stop(Signal.Terminate);
        await Assert.ThrowsAnyAsync<IOException>(reader.CountExternals);
    }

    [Fact(Explicit = true)]
    public async Task Beside_release_0_1_0_a_table_of_two_pages_passes_either_way_and_a_huge_one_is_refused_with_the_remedy()
    {
        const int Count = 110_000;
        var (near, far, link) = await Pair();
        var cluster = await PawlCluster.Prepare(Bed, silos: 2, [near]);
        var old = cluster.Silos[0];
        var upgraded = cluster.Silos[1];
        old.Executable = await ReleasedExecutable.Locate();
        await cluster.NewRedis().Start();
        var bird = await Bird.Start(far, [Settings(link)], Externals(Count));

        // The router starts on the old silo, which is the only one so far.
        await old.Launch();
        await Wait.Until(() => cluster.TryApply(PawlConfiguration.Text(near, Settings(link))), applied => applied.Status == 0);
        Assert.Equal(upgraded, await WithoutRouter(cluster));
        await HasRoutes(near, Count + 1);
        await bird.Sees(near, "full");
        var changes = await bird.StateChanges(near);
        string[] prefixes = [.. External.Many(5000).Select(route => route.Prefix)];
        (await upgraded.Command(["announce", .. prefixes])).Expect(0);

        Assert.Contains("Upgrade that silo", (await upgraded.Command("show", "routes")).Expect(1).Error);
        await BothShowTheAnnouncements();

        await old.Process.Stop(Signal.Terminate);
        cluster.Manager = upgraded;
        Assert.Equal(old, await WithoutRouter(cluster));

        Assert.Contains("Ask through a silo that has been upgraded", (await old.Command("show", "database")).Expect(1).Error);
        await BothShowTheAnnouncements();
        await LearnsANewRoute(near, far);
        Assert.Equal(changes, await bird.StateChanges(near));

        async Task BothShowTheAnnouncements()
        {
            foreach (var silo in cluster.Silos)
            {
                var shown = (await ManagementSocket.Show(silo.State, "announcements")).Expect(0).Output;
                Assert.Equal(prefixes, Json.Rows<AnnouncementRow>(shown).Select(row => row.Prefix));
                Assert.DoesNotContain("-unavailable", (await ManagementSocket.Show(silo.State, "alarms")).Expect(0).Output);
            }
        }
    }

    /// <summary>BIRD sends no Hello while it takes in or originates a table of this size, which can take it several seconds.</summary>
    private static OspfInterface Settings(Link link) => link.Ospf(Keying.Cryptographic()) with { Dead = 15 };

    private static string HeapLimit(long mebibytes) => $"DOTNET_GCHeapHardLimit={mebibytes << 20:X}";

    /// <summary>Host routes in 100.64.0.0/10.</summary>
    private static External[] Externals(int count) =>
        [.. Enumerable.Range(0, count).Select(number => new External($"{new Ipv4Address(0x6440_0000 + (uint)number)}/32"))];

    private static async Task<int> CountRoutes(Node node) =>
        int.Parse(await node.Run("sh", "-c", "ip -4 route show | grep -c 'proto \\(ospf\\|bird\\)' || true"), provider: null);

    private static Task<int> HasRoutes(Node node, int count) => Wait.Until(() => CountRoutes(node), routes => routes >= count, Long);

    /// <summary>As <see cref="Node.Tells"/>, which would load the whole table into this process at each look.</summary>
    private static async Task LearnsANewRoute(Node near, Node far)
    {
        await far.Ip("address add 10.254.0.1/32 dev lo");
        await Wait.Until(() => near.Ip("route show 10.254.0.1/32"), shown => shown.Contains("proto ospf"));
    }

    private static async Task<PawlProcess> WithoutRouter(PawlCluster cluster)
    {
        var holder = (await cluster.Heal()).Single(row => row.Kind == "router").Silos!.Single();
        return cluster.Silos.Single(silo => silo.Name != holder);
    }

    /// <summary>Runs <c>pawl show</c> in a small heap, and returns the file that has its output.</summary>
    private static async Task<string> Print(PawlProcess silo, params string[] arguments)
    {
        var path = silo.Node.PathOf("printed");
        await using var client = new Child([
            "sh", "-c", """exec env "$@" > "$0" """, path, HeapLimit(ClientMebibytes),
            await PawlExecutable.Locate(), "show", .. arguments, "--state", silo.State]);
        (await client.Exit(Long)).Expect(0);
        return path;
    }

    private static async Task<int> CountExternals(string path)
    {
        await using var file = File.OpenRead(path);
        return await CountExternals(file);
    }

    /// <summary>Counts the rows of BIRD's externals in a table of routes or of LSAs. They must ascend without a gap.</summary>
    private static async Task<int> CountExternals(Stream json)
    {
        var count = 0;
        await foreach (var row in JsonSerializer.DeserializeAsyncEnumerable<Row>(json, Json.Options, Cancellation))
        {
            if (row!.Type is "external" or "external-2")
                Assert.Equal($"{new Ipv4Address(0x6440_0000 + (uint)count++)}", row.Id ?? row.Prefix![..^3]);
        }

        return count;
    }

    private sealed record AnnouncementRow(string Prefix);

    private sealed record Row(string Type, string? Id = null, string? Prefix = null);

    /// <summary>A request on the management socket whose reply has begun, and is read no further until the test says so.</summary>
    private sealed class Reader(HttpClient http, HttpResponseMessage reply) : IDisposable
    {
        public static async Task<Reader> Open(string state, string table)
        {
            var http = new HttpClient(new SocketsHttpHandler { UseProxy = false, MaxResponseDrainSize = 0, ConnectCallback = Connect });
            var reply = await http.GetAsync($"http://pawl/api/v1/{table}", HttpCompletionOption.ResponseHeadersRead, Cancellation);
            return new(http, reply.EnsureSuccessStatusCode());

            async ValueTask<Stream> Connect(SocketsHttpConnectionContext context, CancellationToken cancellation)
            {
                var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
                await socket.ConnectAsync(new UnixDomainSocketEndPoint(Path.Combine(state, "pawl.sock")), cancellation);
                return new NetworkStream(socket, ownsSocket: true);
            }
        }

        public async Task<int> CountExternals() => await ReadingTests.CountExternals(await reply.Content.ReadAsStreamAsync(Cancellation));

        public void Dispose()
        {
            reply.Dispose();
            http.Dispose();
        }
    }
}
