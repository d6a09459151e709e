using System.Text.Json.Nodes;
using Pawl.Interop.Tests.Cluster;

namespace Pawl.Interop.Tests.Releases;

/// <summary>
/// The last release and this build in one cluster. After each step, <see cref="Faults"/> checks that no neighbor changed state, no
/// ping was lost, and every route is in place.
/// </summary>
[Collection(typeof(Alone))]
public sealed class UpgradeTests : InteropTest
{
    private const string? ThisBuild = null;

    /// <summary>Each table of <c>pawl show</c>, with the members that stand still between two looks.</summary>
    private static readonly Dictionary<string, string[]> Tables = new()
    {
        ["neighbors"] = ["router", "router-id", "address", "interface", "state", "priority", "key-id"],
        ["interfaces"] = ["router", "name", "area", "state", "type", "address", "mtu", "cost", "authentication", "boot-count"],
        ["routes"] = ["router", "prefix", "type", "cost", "next-hops"],
        ["database"] = ["router", "area", "type", "id", "advertiser", "sequence", "checksum", "details"],
        ["keys"] = ["router", "chain", "id", "algorithm", "status", "neighbors"],
        ["announcements"] = ["router", "prefix", "source", "metric", "metric-type"],
        ["cluster"] = ["kind", "name", "state", "version", "routers", "silos"],
        ["alarms"] = ["kind", "router"],
    };

    [Fact]
    public async Task No_neighbor_notices_a_rolling_upgrade_even_if_silos_die_while_the_releases_are_mixed()
    {
        var released = await ReleasedExecutable.Locate();
        await using var scene = new Scene();
        await scene.Start(Bed, released);
        var faults = new Faults(scene);
        var cluster = scene.Cluster;
        var recording = await scene.Record();

        // The router stays on an old silo, while interfaces move to new ones.
        var old = await cluster.SiloOfTheRouter();
        var others = cluster.Silos.Where(silo => silo != old).ToList();
        await Replace(others[0], ThisBuild);
        (await others[0].Command("announce", "192.0.2.0/24")).Expect(0);
        await ShowTheSame(old, others[0]);
        await Replace(others[1], ThisBuild);
        Assert.Contains($"Upgrade silo {old.Name}, edge default first", await cluster.RefusesOspfv3(cluster.Edges[0].Node, others[0]));

        // Only new silos survive, so one of them resumes from the old release's journal and checkpoints.
        await faults.KillSilo(cluster.Silos.IndexOf(old));
        var upgraded = await cluster.SiloOfTheRouter();
        Assert.Contains(upgraded, others);
        (await old.Command("announce", "198.51.100.0/24")).Expect(0);
        await ShowTheSame(old, upgraded);

        // The other way round: one upgrade is taken back, so that only old silos survive.
        await Replace(others.Single(silo => silo != upgraded), released);
        await faults.KillSilo(cluster.Silos.IndexOf(upgraded));

        cluster.Edges[0].Executable = ThisBuild;
        await faults.RestartEdge(Signal.Terminate);
        foreach (var silo in cluster.Silos.Where(silo => silo.Executable == released))
            await Replace(silo, ThisBuild);

        await scene.Refuses(recording);
        await scene.HoldsItsInvariants();
        Assert.Equal(2, (await cluster.Show<JsonObject>("announcements")).Length);
        Assert.Empty(await cluster.Show<AlarmRow>("alarms"));

        Task Replace(PawlProcess silo, string? executable)
        {
            silo.Executable = executable;
            return faults.RestartSilo(cluster.Silos.IndexOf(silo));
        }
    }

    /// <summary>Either release's command gets the same rows through either release's silo.</summary>
    private static async Task ShowTheSame(PawlProcess old, PawlProcess upgraded)
    {
        string[] commands = [old.Executable!, await PawlExecutable.Locate()];
        foreach (var table in Tables.Keys)
        {
            var answers = await Wait.Until(
                () => Task.WhenAll(
                    from command in commands
                    from silo in new[] { old, upgraded }
                    select StableRows(command, silo, table)),
                answers => answers.Distinct().Count() == 1,
                what: $"`pawl show {table}` to be the same through both releases");
            Assert.True(table == "alarms" || answers[0].Length > 0, $"`pawl show {table}` is empty.");
        }
    }

    private static async Task<string> StableRows(string command, PawlProcess silo, string table)
    {
        var rows = JsonNode.Parse(await Child.Run(command, "show", table, "--json", "--state", silo.State))!.AsArray();
        var stable = rows.Select(row => string.Join(' ', Tables[table].Select(member => row![member]?.ToJsonString())));

        // BIRD keeps changing its routes in 172.16.0.0/16.
        return string.Join('\n', stable.Where(row => !row.Contains("\"172.16.")).Order(StringComparer.Ordinal));
    }
}
