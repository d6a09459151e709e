namespace Pawl.Interop.Tests.Releases;

/// <summary>
/// Each folder beside this file is what one release left in a state folder and in Redis, after a neighbor had sent under boot
/// count 5 and a prefix had been announced. Never change one: every later build must open them all.
/// </summary>
public sealed class FixtureTests : InteropTest
{
    private const string Announced = "192.0.2.0/24";
    private static readonly string Fixtures = Path.Combine(PawlExecutable.Repository, "tests", "Interop.Tests", "Releases");

    public static TheoryData<string> Releases => [.. Directory.GetDirectories(Fixtures).Select(folder => Path.GetFileName(folder))];

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task The_state_folder_of_a_release_opens_whole(string release)
    {
        var (near, far, link) = await Pair();
        var pawl = new PawlRouter(near).Write(link.Ospf(Keying.Extended()));
        await Child.Run("cp", "-r", Path.Combine(Fixtures, release, "state"), pawl.State);

        await pawl.Start();

        await Remembers(pawl.State, far, link);
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task The_redis_dump_of_a_release_opens_whole(string release)
    {
        var (near, far, link) = await Pair();
        var cluster = await PawlCluster.Prepare(Bed, silos: 1, [near]);
        var redis = cluster.NewRedis();
        File.Copy(Path.Combine(Fixtures, release, "dump.rdb"), Path.Combine(redis.Folder, "dump.rdb"));
        File.Copy(
            Path.Combine(Fixtures, release, "sealing.key"), Path.Combine(cluster.Certificates, "silo", "sealing.key"), overwrite: true);
        await (await redis.Start("appendonly no")).Ask("config", "set", "appendonly", "yes");

        await cluster.Heal();

        await Remembers(cluster.Manager.State, far, link);
        Assert.Contains("LSAs from its journal", cluster.Manager.Process.Log);
    }

    /// <summary>docs/storage.md says when to run it.</summary>
    [Fact(Explicit = true)]
    public async Task Record_the_fixtures_of_this_release()
    {
        var folder = Path.Combine(Fixtures, (await PawlExecutable.Run("--version")).Output.Trim().Split('+')[0]);
        Assert.False(Directory.Exists(folder), $"{folder} exists. Raise the version first.");
        var (near, far, link) = await Pair();
        var pawl = await PawlRouter.Start(near, link.Ospf(Keying.Extended()));
        await Fill(pawl.State, far, link);
        (await pawl.Stop(Signal.Terminate)).Expect(0);
        Directory.CreateDirectory(Path.Combine(folder, "state"));
        foreach (var file in new[] { "pawl.db", "witness.json" })
            File.Copy(Path.Combine(pawl.State, file), Path.Combine(folder, "state", file));

        var cluster = await PawlCluster.Prepare(Bed, silos: 1, [near]);
        var redis = await cluster.NewRedis().Start();
        await cluster.Heal();
        await cluster.Apply(PawlConfiguration.Text(near, link.Ospf(Keying.Extended())));
        await Fill(cluster.Manager.State, far, link);
        (await cluster.Manager.Process.Stop(Signal.Terminate)).Expect(0);
        await redis.Ask("save");
        File.Copy(Path.Combine(redis.Folder, "dump.rdb"), Path.Combine(folder, "dump.rdb"));
        File.Copy(Path.Combine(cluster.Certificates, "silo", "sealing.key"), Path.Combine(folder, "sealing.key"));
    }

    private static async Task Fill(string state, Node far, Link link)
    {
        await Greet(state, far, link, bootCount: 5, row => row.Accepted > 0);
        (await PawlExecutable.Run("announce", Announced, "--state", state)).Expect(0);
        await Wait.Until(() => ManagementSocket.Show(state, "database"), shown => shown.Output.Contains("\"external\""));
    }

    private static async Task Remembers(string state, Node far, Link link)
    {
        var row = await Greet(state, far, link, bootCount: 4, row => row.Accepted + row.AllDrops > 0);
        Assert.Equal((0, true, 2u), (row.Accepted, row.Dropped("replayed") > 0, row.BootCount));
        Assert.Contains(Announced, (await ManagementSocket.Show(state, "announcements")).Output);

        // The refused Hellos raise that one, within a second or so.
        var alarms = Json.Rows<AlarmRow>((await ManagementSocket.Show(state, "alarms")).Expect(0).Output);
        Assert.All(alarms, alarm => Assert.Equal("neighbor-locked-out", alarm.Kind));
    }

    private static async Task<InterfaceRow> Greet(string state, Node far, Link link, uint bootCount, Func<InterfaceRow, bool> until)
    {
        var neighbor = new ScriptedNeighbor(far, link, link.Ospf(Keying.Extended()));
        return (await Wait.Until(
            async () =>
            {
                neighbor.Send(neighbor.Hello(bootCount, 10));
                var shown = await ManagementSocket.Show(state, "interfaces");
                return shown.Status == 0 ? Json.Rows<InterfaceRow>(shown.Output).SingleOrDefault(row => row.Name == link.Name) : null;
            },
            row => row is not null && until(row)))!;
    }
}
