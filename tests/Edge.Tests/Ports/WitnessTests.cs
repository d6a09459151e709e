using Pawl.Edge.Witnessing;
using Pawl.Interfaces.Edges;
using static Pawl.Edge.Tests.Ports.EdgeBench;

namespace Pawl.Edge.Tests.Ports;

public sealed class WitnessTests : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("pawl-").FullName;

    private string File => Path.Combine(_folder, "witness.json");

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Fact]
    public async Task A_restarted_edge_testifies_to_what_it_sent_under_and_still_fences()
    {
        await using (var first = new EdgeBench(Witness.Open(_folder)))
        {
            await first.Attach(7);
            await first.Ask(Sending(7, 1) with { Granted = new(9, new(5000)) });
        }

        await using var second = new EdgeBench(Witness.Open(_folder));

        Assert.Equal(new(9, new(5000)), await second.Ask(new Testify(Router, "eth0")));
        Assert.Equal(RefusalKind.Fenced, (await Assert.ThrowsAsync<EdgeRefusedException>(() => second.Attach(6))).Kind);
    }

    [Fact]
    public async Task Nothing_is_sent_under_numbers_that_could_not_be_written_down()
    {
        await using var bench = new EdgeBench(Witness.Open(_folder));
        await bench.Attach(1);
        System.IO.File.Delete(File);
        Directory.CreateDirectory(File);

        await Assert.ThrowsAsync<EdgeRefusedException>(() => bench.Ask(Sending(1, 1)));
        Assert.Empty(bench.Sent);

        Directory.Delete(File);
        await bench.Ask(Sending(1, 1));
        Assert.Equal([1u], bench.Sent);
    }

    [Theory]
    [InlineData("", "is damaged")]
    [InlineData("[]", "is damaged")]
    [InlineData("""{"format": 1}""", "is damaged")]
    [InlineData("""{"format": 1, "routers": {"1.1.1.1": null}}""", "is damaged")]
    [InlineData("""{"format": 1, "routers": {"1.1.1.1": {"boot-count": -1, "links": {}}}}""", "is damaged")]
    [InlineData("""{"format": 2}""", "a later release")]
    public void A_witness_that_cannot_be_read_is_refused_and_kept(string content, string cause)
    {
        System.IO.File.WriteAllText(File, content);

        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Witness.Open(_folder)).Message);
        Assert.Equal(content, System.IO.File.ReadAllText(File));
    }
}
