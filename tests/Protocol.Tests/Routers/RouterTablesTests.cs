using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routers;
using Pawl.Protocol.V2;

namespace Pawl.Protocol.Tests.Routers;

/// <summary>A boundary router is adjacent on two links in the backbone, and on one in an NSSA.</summary>
public sealed class RouterTablesTests
{
    private static readonly RouterId Neighbor = RouterId.Parse("10.255.0.2");

    private readonly Bench _bench = new("""
        router-id: 10.255.0.1
        authentication: {mode: none}
        areas:
          0: {interfaces: {eth0: {type: ptp}, eth1: {type: ptp}}}
          1: {interfaces: {eth2: {type: ptp}}, type: nssa}
        """);

    public RouterTablesTests()
    {
        _bench.SetLinks("default", [.. Enumerable.Range(0, 3).Select(link => Bench.Device($"eth{link}", $"10.0.{link}.1/24"))]);
        RouterLink[] back = [new(RouterLinkType.PointToPoint, Ipv4Address.Parse("10.255.0.1"), default, 10)];
        for (var link = 0; link < 3; link++)
        {
            _bench.Adjoin($"eth{link}", Neighbor, $"10.0.{link}.2");
            _bench.Hear($"eth{link}", LsaKey.OfRouter(Neighbor), RouterLsa.Body(RouterBits.AsBoundary, back));
        }
    }

    private Router Router => _bench.Router;

    [Theory]
    [InlineData(0)]
    [InlineData(TablePage.MaxRows - 1)]
    [InlineData(TablePage.MaxRows)]
    [InlineData(TablePage.MaxRows + 1)]
    [InlineData(3 * TablePage.MaxRows)]
    public void The_pages_together_are_the_whole_table_in_its_order(int count)
    {
        foreach (var number in Enumerable.Range(0, count).OrderBy(number => unchecked((uint)number * 2_654_435_761)))
        {
            Advertise("eth0", LsaType.External, number);
            if (number % 3 == 0)
                Advertise("eth2", LsaType.Nssa, number);
        }

        _bench.Run();

        Assert.InRange(Router.Routes.Count(), count, count + 3);
        Assert.Equal(Router.Routes, Rows(Router.Tables.Routes));
        Assert.Equal(Describe(Router.Database(_bench.Now)), Describe(Rows(after => Router.Tables.Database(after, _bench.Now))));
        Assert.Equal(
            Describe(Router.Database(_bench.Now).Where(held => held.Lsa.Key.Type == LsaType.Router)),
            Describe(Rows(after => Router.Tables.Topology(after, _bench.Now))));
    }

    [Fact]
    public void More_than_a_page_of_prefixes_without_a_route_does_not_end_the_table()
    {
        for (var number = 0; number < 2 * TablePage.MaxRows; number++)
            Advertise("eth0", LsaType.External, number, RouterId.Parse("10.255.0.99"));
        Advertise("eth0", LsaType.External, 2 * TablePage.MaxRows);
        _bench.Run();

        Assert.Equal(Destination(2 * TablePage.MaxRows), Rows(Router.Tables.Routes)[^1].Prefix.Address);
    }

    [Fact]
    public void Large_lsas_make_short_pages_and_a_key_that_two_links_have_comes_once_for_each()
    {
        const int Length = 60_000;
        uint[] ids = [.. Enumerable.Range(0, 40).Select(id => (uint)id), uint.MaxValue];
        foreach (var id in ids)
        {
            _bench.Hear("eth0", new(LsaType.OpaqueLink, new(id), new(uint.MaxValue)), new byte[Length - LsaHeader.Size]);
            _bench.Hear("eth1", new(LsaType.OpaqueLink, new(id), new(uint.MaxValue)), new byte[Length - LsaHeader.Size]);
        }

        var pages = Pages(after => Router.Tables.Database(after, _bench.Now));

        Assert.All(pages, page => Assert.InRange(page.Rows.Sum(held => held.Lsa.Length), 0, TablePage.MaxLsaBytes + Length));
        Assert.Contains(pages, page => page.Next?.Name == "eth0");
        Assert.Equal(Describe(Router.Database(_bench.Now)), Describe(pages.SelectMany(page => page.Rows)));
    }

    [Fact]
    public void A_route_that_lasts_while_others_come_and_go_between_the_pages_is_read_exactly_once()
    {
        const int Count = 3 * TablePage.MaxRows;
        for (var number = 0; number < Count; number++)
            Advertise("eth0", LsaType.External, 2 * number);
        _bench.Run();
        var lasting = Router.Routes.Select(route => route.Prefix).ToList();
        var random = new Random(1);
        List<Lsa> passing = [];

        var read = Rows(after =>
        {
            passing.ForEach(lsa => _bench.Hear("eth0", lsa.AgedBy(LsaHeader.MaxAge)));
            passing = [.. Enumerable.Range(0, 500).Select(_ => Advertise("eth0", LsaType.External, (2 * random.Next(Count)) + 1))];
            _bench.Run();
            return Router.Tables.Routes(after);
        }).ConvertAll(route => route.Prefix);

        Assert.True(read.Count > lasting.Count);
        Assert.Equal(read.Distinct().OrderBy(prefix => prefix), read);
        Assert.Empty(lasting.Except(read));
    }

    private static Ipv4Address Destination(int number) => new(0x6440_0000 + (uint)number);

    private static IEnumerable<object> Describe(IEnumerable<ScopedLsa> lsas) => lsas.Select(held => (object)(held.Scope, held.Lsa.Header));

    private static List<TRow> Rows<TRow>(Func<TablePosition?, TablePage<TRow>> read) => [.. Pages(read).SelectMany(page => page.Rows)];

    private static List<TablePage<TRow>> Pages<TRow>(Func<TablePosition?, TablePage<TRow>> read)
    {
        List<TablePage<TRow>> pages = [read(null)];
        while (pages[^1].Next is { } next)
            pages.Add(read(next));
        Assert.All(pages, page => Assert.InRange(page.Rows.Count, 0, TablePage.MaxRows));
        return pages;
    }

    private Lsa Advertise(string link, LsaType type, int number, RouterId? advertiser = null) => _bench.Hear(
        link,
        new(type, Destination(number), advertiser ?? Neighbor),
        ExternalLsa.Body(new(uint.MaxValue), type2: true, metric: 20),
        type == LsaType.External ? OspfOptions.External : default);
}
