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
    public async Task A_restarted_edge_reports_what_it_sent_under_and_still_fences()
    {
        await using (var first = new EdgeBench(Witness.Open(_folder)))
        {
            await first.Attach(7);
            await first.Ask(Sending(7, 1) with { Granted = new(9, new(5000)) });
        }

        await using var second = new EdgeBench(Witness.Open(_folder));

        Assert.Equal(new(9, new(5000)), await second.Ask(new GetHighWaterMarks(Router, "eth0")));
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

    [Fact]
    public async Task Twenty_thousand_links_that_came_and_went_leave_a_small_witness_that_still_covers_each()
    {
        const uint Links = 20_000;
        const uint FirstNumber = 1_800_000_000;
        var witness = Witness.Open(_folder);
        await witness.Record(new(Router, "worn", 1), new(1, new(0xF000_0000)));
        await witness.Record(Claim(2), new(2, new(FirstNumber)));
        var written = Task.CompletedTask;
        for (var link = 3u; link <= Links; link++)
        {
            witness.ForgetGoneLinks(Router, [new("eth0", 2, 1500, IsUp: true, IsLoopback: false, [])]);
            written = witness.Record(new(Router, $"veth{link}", link), new(link, new(FirstNumber + link)));
        }

        await written;

        Assert.InRange(new FileInfo(File).Length, 1, 64 << 10);
        var reopened = Witness.Open(_folder);
        for (var link = 3u; link <= Links; link++)
        {
            var (marks, epoch) = reopened.Of(Router, $"veth{link}");
            Assert.InRange(Math.Max(marks.Cryptographic.Counter, marks.CryptographicFloor), FirstNumber + link, FirstNumber + Links);
            Assert.InRange(epoch, link, Links);
        }

        Assert.Equal((new(Links, new(FirstNumber)), 2u), reopened.Of(Router, "eth0"));
        Assert.Equal((new(Links, new(0xF000_0000)), 1u), reopened.Of(Router, "worn"));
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
