using System.Collections.Concurrent;
using System.Diagnostics;

namespace Pawl.Interop.Tests.Migrating;

/// <summary>
/// Builds each network twice. One copy runs the original FRR or BIRD; the other runs Pawl in its place, on what <c>pawl import</c> made of
/// the same files. Two copies take half the time of one after the other, and no LSA of the original can pass for one of Pawl's.
/// </summary>
public sealed class RoundTripTests : IDisposable
{
    private const int AtOnce = 8;

    /// <summary>So many networks must agree in every line.</summary>
    private const int WithoutExcuse = 20;

    /// <summary>Longer than MinLSInterval, so that no router still holds a change back.</summary>
    private static readonly TimeSpan Settled = TimeSpan.FromSeconds(6);

    /// <summary>A look starts some dozen processes.</summary>
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromSeconds(3);

    /// <summary>Starting Pawl is what takes CPU. Several starts at once would starve other tests' routers.</summary>
    private readonly SemaphoreSlim _starting = new(1);

    /// <summary>PAWL_NETWORKS names those to run, with commas between them.</summary>
    [Fact]
    public async Task Pawl_on_imported_files_routes_and_advertises_as_frr_and_bird_do()
    {
        Prerequisites.Namespaces();
        Array.ForEach(["bird", "zebra"], program => Prerequisites.Program(program));
        await PawlExecutable.Locate();
        Network[] networks = [.. Networks.OfFrr, .. Networks.OfBird];
        Assert.InRange(networks.Count(network => network.MayDiffer is []), WithoutExcuse, networks.Length);
        var chosen = Environment.GetEnvironmentVariable("PAWL_NETWORKS")?.Split(',')
            .Select(name => Assert.Single(networks, network => network.Name == name)).ToArray();

        ConcurrentBag<string> failures = [];
        await Parallel.ForEachAsync(chosen ?? networks, new ParallelOptions { MaxDegreeOfParallelism = AtOnce }, async (network, _) =>
        {
            if (await Compare(network) is { } failure)
                failures.Add($"{network.Name}: {failure}");
        });

        Assert.True(failures.IsEmpty, string.Join("\n\n", failures.Order()));
    }

    public void Dispose() => _starting.Dispose();

    private static async Task<string[]> StartOriginal(Network network, Node node)
    {
        if (!network.IsFrr)
        {
            await node.Start("bird", "-f", "-c", network.Files[0], "-s", node.PathOf("bird.ctl")).Says("Started");
            return network.Files;
        }

        var frr = await Frr.StartFrom(node, network.Files);
        if (!network.IsFromTerminal)
            return network.Files;
        var log = $"router# show running-config\n{await frr.RunningConfiguration()}router# ";
        await File.WriteAllTextAsync(node.PathOf("terminal.conf"), log.ReplaceLineEndings("\r\n"));
        return [node.PathOf("terminal.conf")];
    }

    private static async Task Agree(Network network, Copy original, Copy imported)
    {
        using var pace = new PeriodicTimer(BetweenLooks);
        var unchanged = Stopwatch.StartNew();
        HashSet<string> before = [];
        await Wait.Until(Differences, differences => differences is [], what: $"both copies of {network.Name} to agree");

        async Task<List<string>> Differences()
        {
            await pace.WaitForNextTickAsync(TestContext.Current.CancellationToken);
            var age = unchanged.Elapsed;
            var theirs = await original.Look();
            var ours = await imported.Look();
            foreach (var seen in new[] { theirs, ours })
                seen.RemoveWhere(line => network.MayDiffer.Any(line.Contains));
            List<string> differences =
            [
                .. network.Shows.Where(text => !theirs.Any(line => line.Contains(text))).Select(text => $"the original lacks: {text}"),
                .. theirs.Except(ours).Select(line => $"only the original: {line}"),
                .. ours.Except(theirs).Select(line => $"only with Pawl: {line}"),
            ];
            if (differences is [] && theirs.SetEquals(before))
                return age >= Settled - (BetweenLooks / 4) ? [] : ["they have not agreed for long"];

            unchanged.Restart();
            before = differences is [] ? theirs : [];
            return differences is [] ? ["they have only just agreed"] : differences;
        }
    }

    /// <summary>Null if they agree. One network's failure does not hide another's.</summary>
    private async Task<string?> Compare(Network network)
    {
        await using Copy original = new(network), imported = new(network);
        try
        {
            await Start(network, original, imported);
            await Agree(network, original, imported);
            return null;
        }
        catch (Exception failure) when (failure is TimeoutException or Xunit.Sdk.XunitException)
        {
            foreach (var copy in new[] { original, imported })
                await copy.Bed.Report(TestContext.Current.TestOutputHelper!,
                    Path.Combine(PawlExecutable.Repository, "artifacts", "failures"));
            return failure.Message;
        }
    }

    private async Task Start(Network network, Copy original, Copy imported)
    {
        await Task.WhenAll(original.Build(), imported.Build());
        await original.StartPeers();
        var files = await StartOriginal(network, original.Subject);
        var pawl = new PawlRouter(imported.Subject);
        (await PawlExecutable.Run(["import", .. files, "--out", pawl.Configuration])).Expect(0);
        await imported.StartPeers();
        await _starting.WaitAsync(TestContext.Current.CancellationToken);
        try
        {
            await pawl.Start();
        }
        finally
        {
            _starting.Release();
        }
    }
}
