using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;
using Pawl.Protocol.V2;

namespace Pawl.Protocol.Tests.Flooding;

public sealed class OverflowTests
{
    private static readonly Prefix Own = Prefix.Parse("192.0.2.0/24");
    private static readonly Prefix Default = Prefix.Parse("0.0.0.0/0");

    private readonly Network _network = new();
    private readonly SimulatedRouter _router;
    private readonly Speaker _speaker;

    public OverflowTests() => _speaker = _network.AddSpeaker(_router = _network.AddRouter());

    private int Externals => _router.Database.Count(held => held.Lsa.Key.IsNonDefaultExternal);

    private bool IsAnnouncing => _router.Find(new(LsaType.External, Own.Address.ToIpv4(), _router.Id)) is { IsMaxAge: false };

    [Fact]
    public void One_below_the_limit_of_externals_nothing_happens()
    {
        Limit(new(MaxExternals: 10));
        _router.Announcements = [new(Own, new())];
        Advertise(8);

        _network.Run(30);

        Assert.Equal((9, true, true, null), (Externals, IsAnnouncing, _speaker.IsSettled, _router.Core.DatabaseTrouble));
    }

    [Fact]
    public void At_the_limit_a_router_withdraws_its_externals_but_its_default_and_returns_only_when_they_fit()
    {
        Limit(new(MaxExternals: 10, ExitOverflow: 100));
        _router.Announcements = [new(Own, new()), new(Default, new())];
        _network.RunUntil(() => IsAnnouncing && _speaker.IsSettled);

        var lsas = Advertise(9);
        _network.RunUntil(() => Externals == 9 && !IsAnnouncing);
        Assert.Contains("`max-externals`, 10.", _router.Core.DatabaseTrouble);
        Assert.False(_router.Find(new(LsaType.External, Default.Address.ToIpv4(), _router.Id))?.IsMaxAge);

        // Its first try finds no room, and the second is at least 180 s after the start.
        _network.Run(120);
        _speaker.Withdraw(lsas[0].Key);
        _network.Run(50);
        Assert.Equal((8, false), (Externals, IsAnnouncing));

        _network.RunUntil(() => IsAnnouncing);
        Assert.Null(_router.Core.DatabaseTrouble);
    }

    [Fact]
    public void One_external_too_many_is_neither_stored_nor_acknowledged_while_changes_and_defaults_still_pass()
    {
        Limit(new(MaxExternals: 10));
        _network.Converge();
        var lsas = Advertise(11);
        _network.Run(10);

        Assert.Equal((10, false), (Externals, _speaker.IsSettled));
        Assert.InRange(_speaker.Peer.Drops(Verdict.DatabaseFull), 2, 11);
        _speaker.External(Numbered(0), metric: 77);
        _speaker.External(Default, metric: 1);
        _network.RunUntil(() => _router.RouteTo(Default) is not null && _router.Find(lsas[0].Key)?.Header.Sequence != LsaSequence.Initial);

        _speaker.Withdraw(lsas[1].Key);
        _network.RunUntil(() => _speaker.IsSettled && _router.RouteTo(Numbered(10)) is not null);
    }

    [Fact]
    public void A_router_s_own_externals_never_exceed_the_limit()
    {
        Limit(new(MaxExternals: 10));
        _router.Announcements = [.. Enumerable.Range(0, 30).Select(i => new Protocol.Origination.Announcement(Numbered(i), new()))];
        var most = 0;

        _network.RunUntil(() => (most = Math.Max(most, Externals)) > 0 && Externals == 0);

        Assert.Equal(10, most);
        Limit(new(MaxExternals: 31));
        _network.RunUntil(() => Externals == 30 && _router.Core.DatabaseTrouble is null, seconds: 10);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_neighbor_with_too_much_stays_in_loading_until_there_is_room(bool byRaisingTheLimit)
    {
        Limit(new(MaxExternals: 10));
        var lsas = Advertise(15);
        _network.Run(30);
        Assert.Equal((10, NeighborState.Loading), (Externals, _speaker.Peer.StateOf(_speaker)));

        if (byRaisingTheLimit)
            Limit(new(MaxExternals: 16));
        else
            lsas[..6].ForEach(lsa => _speaker.Withdraw(lsa.Key));

        _network.Converge();
        Assert.NotNull(_router.RouteTo(Numbered(14)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Lsas_of_all_types_are_bounded(int excess)
    {
        Limit(new(MaxLsas: 20));
        _network.Converge();

        for (var i = _router.Database.Count(); i < 20 + excess; i++)
            _speaker.Summary(Numbered(i), 1);
        _network.Run(10);

        Assert.Equal(20, _router.Database.Count());
        AssertRefuses(excess > 0, "`max-lsas`");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4)]
    public void Their_size_is_bounded_also_when_one_grows(int excess)
    {
        Limit(new(MaxMebibytes: 1));
        var keys = Enumerable.Range(0, 17).Select(i => new LsaKey(LsaType.Network, Numbered(i).Address.ToIpv4(), _speaker.Owner)).ToList();
        _speaker.Advertise(keys[0], new byte[8]);
        _network.Converge();
        keys[1..].ForEach(key => _speaker.Advertise(key, new byte[64_000]));
        _network.Run(10);

        var room = (1 << 20) - _router.Database.Sum(held => held.Lsa.Length);
        _speaker.Advertise(keys[0], new byte[8 + room + excess]);
        _network.Run(10);

        AssertRefuses(excess > 0, "`max-mebibytes`");
    }

    [Fact]
    public void An_exchange_waits_while_a_million_requests_are_unanswered()
    {
        const int PerPacket = 2500;
        (_network.Mtu, _speaker.Answers) = (60_000, false);
        var liar = _network.AddSpeaker(_router);
        liar.Answers = false;
        _network.RunUntil(() => liar.Peer.StateOf(liar) == NeighborState.ExStart);
        var (sequence, described) = (1u, 0u);
        liar.Send(new DatabaseDescription(1500, OspfOptions.External, DescriptionBits.Opening, sequence, []));
        var template = Lsa.Create(default, OspfOptions.External, LsaSequence.Initial, new byte[16]).Header;

        while (described < RequestList.MaxCount)
            Describe(PerPacket);
        Assert.Equal(0, liar.Peer.Drops(Verdict.TooManyRequests));
        Describe(1);

        Assert.Equal(1, liar.Peer.Drops(Verdict.TooManyRequests));
        Assert.Equal(RequestList.MaxCount, Assert.Single(liar.Peer.Status!.Neighbors).Status.Requests);

        void Describe(int count)
        {
            var headers = Enumerable.Range(0, count).Select(_ => template with { Key = new(LsaType.External, new(++described), new(9)) });
            liar.Send(new DatabaseDescription(
                1500, OspfOptions.External, DescriptionBits.Master | DescriptionBits.More, ++sequence, [.. headers]));
            _network.Run(0.5);
        }
    }

    [Theory]
    [InlineData(RouterLsa.MaxLinks - 1)]
    [InlineData(RouterLsa.MaxLinks + 1)]
    public void A_router_lsa_that_is_full_says_so(int addresses)
    {
        var lone = _network.AddRouter();
        var router = new Protocol.Routers.Router(lone.Configuration, default);
        var many = Enumerable.Range(0, addresses).Select(i => LinkAddress.Parse($"{Numbered(i).Address}/32"));

        router.SetLinks(EdgeName.Default, [lone.Edges[0].Links[0] with { Addresses = [.. many] }], default);
        router.Tick(default);

        var own = router.Database(default).Single(held => held.Lsa.Key.Type == LsaType.Router).Lsa;
        Assert.Equal(4 + (12 * Math.Min(addresses, RouterLsa.MaxLinks)), own.Body.Length);
        Assert.Equal(addresses > RouterLsa.MaxLinks, router.DatabaseTrouble?.Contains("5440 links") == true);
    }

    private static Prefix Numbered(int number) => new(new(0x6400_0000 + ((uint)number << 8)), 24);

    private void Limit(DatabaseLimits limits) => _router.Change(configuration => configuration with { Database = limits });

    private List<Lsa> Advertise(int count) => [.. Enumerable.Range(0, count).Select(i => _speaker.External(Numbered(i), 1))];

    private void AssertRefuses(bool refuses, string limit)
    {
        Assert.Equal((!refuses, refuses), (_speaker.IsSettled, _speaker.Peer.Drops(Verdict.DatabaseFull) > 0));
        Assert.Equal(refuses, _router.Core.DatabaseTrouble?.Contains(limit) == true);
    }
}
