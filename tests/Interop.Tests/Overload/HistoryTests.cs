using System.Text.RegularExpressions;
using static Pawl.Interop.Tests.Rig.LongRun;

namespace Pawl.Interop.Tests.Overload;

/// <summary>Nothing grows with history. docs/testing.md gives the command for the long run.</summary>
public sealed partial class HistoryTests : InteropTest
{
    private const int LinksAtOnce = 100;
    private const string Http = "127.0.0.1:9100";

    [Fact]
    public async Task Links_that_come_and_go_leave_neither_grains_nor_a_large_witness_behind()
    {
        var count = Setting("PAWL_LINKS", 1200);
        var (near, far, link) = await Pair();
        var steady = link.Ospf(Keying.Cryptographic());
        var bird = await Bird.Start(far, steady);
        var pawl = new PawlRouter(near) { Wrapper = ["env", $"DOTNET_GCHeapHardLimit={160 << 20:X}"], Options = ["--http", Http] };
        await pawl.Write(steady, steady with { Name = "veth*", Keying = Keying.Extended() }).Start();
        var adjacency = await Adjacency.Between(pawl, bird);
        var activations = await Activations(near);

        for (var first = 0; first < count; first += LinksAtOnce)
        {
            var numbers = Enumerable.Range(first, LinksAtOnce).ToList();
            await Batch(near, numbers.Select(number => $"""
                link add veth{number} up group 7 type veth peer name end{number}
                link set end{number} up
                address add 10.100.{number % LinksAtOnce}.1/24 dev veth{number}
                """));
            await Wait.Until(pawl.Interfaces, rows => rows.Count(row => row is { Name: ['v', ..], BootCount: not null }) == LinksAtOnce);
            await near.Ip("link delete group 7");
            await Wait.Until(pawl.Interfaces, rows => rows.All(row => row.Name is not ['v', .., not '*']));
        }

        await Wait.Until(() => Activations(near), now => now <= activations, what: $"the {activations} grains of the start");
        var witness = new FileInfo(Path.Combine(pawl.State, "witness.json")).Length;
        Say($"After {count} links the witness has {witness} bytes, and the process {pawl.Process.Resident >> 20} MiB.");
        Assert.InRange(witness, 1, 80 << 10);
        Assert.Empty(await pawl.Alarms());
        await adjacency.IsUndisturbed();
    }

    private static async Task Batch(Node node, IEnumerable<string> commands)
    {
        await File.WriteAllLinesAsync(node.PathOf("batch"), commands);
        await node.Ip($"-batch {node.PathOf("batch")}");
    }

    private static async Task<int> Activations(Node node) =>
        int.Parse(ActivationCount().Match(await node.Metrics(Http)).Groups[1].Value, provider: null);

    [GeneratedRegex(@"^orleans_catalog_activations(?:\{.*\})? (\d+)", RegexOptions.Multiline)]
    private static partial Regex ActivationCount();
}
