using System.Text.Json;

namespace Pawl.Interop.Tests.Lifecycle;

public sealed class LabTests : InteropTest
{
    [Fact]
    public async Task The_built_in_lab_converges_and_refuses_a_replay_without_root()
    {
        Prerequisites.Namespaces();

        var pawl = await PawlExecutable.CopyInto(Bed.Folder);
        var output = await Child.Run("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups", pawl, "lab");

        Assert.Contains("Converged in", output);
        Assert.Matches(@"west +ospfv2 +10\.255\.0\.4/32 +intra-area +20 +10\.0\.1\.2 on eth0, 10\.0\.2\.3 on eth1", output);
        Assert.Matches(@"west +ospfv3 +2001:db8::4/128 +intra-area +20 +fe80::1:2 on eth0, fe80::1:2 on eth1", output);
        Assert.Matches(@"east +ospfv2 +lan0 +extended +replayed \d+", output);
        Assert.Matches(@"east +ospfv3 +lan0 +extended +replayed \d+", output);
        Assert.Contains("Changes of neighbor state that the replay caused: 0.", output);
    }

    [Fact]
    public async Task Each_table_is_shown_as_text_and_as_json_with_the_promised_members()
    {
        (string Table, string Sample, string[] Members)[] tables =
        [
            ("routes", "10.255.0.4/32", ["prefix", "type", "cost", "next-hops", "protocol"]),
            ("neighbors", "10.255.0.2", ["router-id", "address", "interface", "state", "protocol"]),
            ("interfaces", "point-to-point", ["name", "area", "state", "silo", "drops", "protocol"]),
            ("database", "10.255.0.4", ["type", "id", "advertiser", "sequence", "age", "protocol"]),
            ("keys", "sending", ["chain", "id", "status", "neighbors"]),
        ];
        var state = Path.Combine(Bed.Folder, "state");
        await Bed.Start(await PawlExecutable.Locate(), "lab", "--serve", "--state", state).Says("Converged in");

        foreach (var (table, sample, members) in tables)
        {
            Assert.Contains(sample, await Show(table));
            var rows = Json.Rows<Dictionary<string, JsonElement>>(await Show(table, "--json"));
            Assert.NotEmpty(rows);
            Assert.All(rows, row => Assert.Superset(members.ToHashSet(), row.Keys.ToHashSet()));
        }

        Assert.Empty(Json.Rows<AlarmRow>(await Show("alarms", "--json")));

        var parts = Json.Rows<ClusterRow>((await PawlExecutable.Run("show", "cluster", "--json", "--state", state)).Expect(0).Output);
        Assert.Equal(parts.Single(part => part.Kind == "silo").Interfaces, parts.Single(part => part.Kind == "edge").Interfaces);

        async Task<string> Show(params string[] what) =>
            (await PawlExecutable.Run(["show", .. what, "--router", "west", "--state", state])).Expect(0).Output;
    }
}
