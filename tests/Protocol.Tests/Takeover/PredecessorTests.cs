using Pawl.Protocol.Authentication;
using Pawl.Protocol.Bfd;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Takeover;
using Pawl.Protocol.Tests.Configuration;
using Pawl.Protocol.Tests.Routers;

namespace Pawl.Protocol.Tests.Takeover;

/// <summary>Router N is 10.255.0.N at 10.0.1.N, on a LAN. Router 1 is the one to be replaced.</summary>
public sealed class PredecessorTests
{
    private static readonly RouterConfiguration Configuration = Sample.Read(Sample.WithSecret("secret: right", "cryptographic")).Clean();

    private readonly Predecessor _predecessor = new(Configuration, default);

    public PredecessorTests() => _predecessor.SetLinks([Bench.Device("eth0", "10.0.1.1/24")]);

    [Fact]
    public void Only_the_dr_and_the_bdr_are_awaited_by_a_router_that_is_neither()
    {
        Hear(1, HelloTo(2, 3, 4));
        Assert.Equal(["eth0"], _predecessor.Unheard(default));
        Array.ForEach([2, 3, 4], neighbor => Hear(neighbor, HelloTo(1)));

        Assert.Empty(_predecessor.Unheard(default));
        Assert.Empty(_predecessor.Obstacles());
        Assert.Equal([Id(2), Id(3)], _predecessor.Adjacent().Select(neighbor => neighbor.RouterId));
    }

    [Fact]
    public void The_grace_period_goes_on_from_the_old_daemons_and_without_one_pawl_asks_for_its_own()
    {
        Hear(1, HelloTo(2));
        Hear(2, HelloTo(1));
        var later = new Instant(TimeSpan.TicksPerSecond * 10);
        Assert.Equal((false, 120), Restart());

        var grace = Lsa.Create(GraceLsa.KeyOf(Id(1)), OspfOptions.External, LsaSequence.Initial, GraceLsa.Body(600, null));
        Hear(1, new LinkStateUpdate([grace]));
        Assert.Equal((true, 590), Restart());

        (bool, double) Restart() => _predecessor.Inherit(later).Restarts.Select(it => (it.WasAnnounced, it.Left.TotalSeconds)).Single();
    }

    [Fact]
    public void Pawl_numbers_above_the_old_daemon_and_believes_no_packet_that_is_forged_or_comes_from_the_link()
    {
        Hear(1, HelloTo(2), sequence: 3_000_000_000);
        Hear(1, HelloTo(2), sequence: 4_000_000_000, isOutgoing: false);
        Hear(2, HelloTo(1), sequence: 4_000_000_000, isOutgoing: true);
        Hear(1, HelloTo(2), sequence: 4_000_000_000, secret: "wrong");

        Assert.InRange(_predecessor.Inherit(default).FirstCounter, 3_000_000_001, 3_000_000_010);
    }

    [Fact]
    public void A_key_or_a_timer_that_differs_is_an_obstacle()
    {
        Hear(1, HelloTo(2), secret: "wrong");
        Assert.Equal(["On eth0 its packets fail Pawl's authentication: bad-digest."], _predecessor.Obstacles());

        Hear(1, HelloTo(2) with { DeadInterval = 30 });
        Assert.Equal(["On eth0 its dead interval is 30, and Pawl's 40."], _predecessor.Obstacles());
    }

    [Fact]
    public void Neighbors_on_a_link_that_pawl_leaves_out_are_an_obstacle()
    {
        _predecessor.SetLinks([Bench.Device("eth1", "10.0.1.1/24")]);

        Hear(1, HelloTo(2));

        Assert.Contains("neighbors on eth1", Assert.Single(_predecessor.Obstacles()));
    }

    [Fact]
    public void A_bfd_session_counts_while_it_is_up_with_an_adjacent_neighbor()
    {
        HearBfd(2, BfdState.Up);
        HearBfd(3, BfdState.Up, ttl: 254);
        HearBfd(4, BfdState.Up);
        Hear(1, HelloTo(2, 3, 4));
        Array.ForEach([2, 3, 4], neighbor => Hear(neighbor, HelloTo(1)));

        Assert.Equal([Id(2)], _predecessor.WatchedByBfd(default).Select(neighbor => neighbor.RouterId));
        Assert.Empty(_predecessor.WatchedByBfd(new(TimeSpan.TicksPerSecond * 6)));
        HearBfd(2, BfdState.Down);
        Assert.Empty(_predecessor.WatchedByBfd(default));
    }

    [Fact]
    public void A_last_hello_that_lists_nobody_any_more_is_a_goodbye()
    {
        Hear(1, HelloTo());
        Hear(1, HelloTo(2));
        Assert.False(_predecessor.HasSaidGoodbye);

        Hear(1, HelloTo());
        Assert.True(_predecessor.HasSaidGoodbye);
    }

    private static RouterId Id(int router) => RouterId.Parse($"10.255.0.{router}");

    private static Ipv4Address Address(int router) => Ipv4Address.Parse($"10.0.1.{router}");

    private static Hello HelloTo(params int[] neighbors) =>
        new(Ipv4Address.Parse("255.255.255.0"), 10, OspfOptions.External, 1, 40, Address(2), Address(3), [.. neighbors.Select(Id)]);

    private void HearBfd(int from, BfdState state, byte ttl = BfdPacket.Ttl)
    {
        var bytes = new byte[BfdPacket.Size];
        var interval = TimeSpan.FromMilliseconds(300);
        new BfdPacket(BfdDiagnostic.None, state, BfdBits.None, 3, 1, 2, interval, interval).Write(bytes);
        _predecessor.HearBfd(2, new(Address(from), Address(1), bytes, ttl), default);
    }

    private void Hear(int from, PacketBody body, uint sequence = 1, string secret = "right", bool? isOutgoing = null)
    {
        var key = new Key(new(1), Algorithm.HmacSha256, Secret.FromText(secret));
        using var signer = new Authenticator(new(AuthenticationMode.Cryptographic, new("main", [key])));
        var packet = signer.Sign(body, new(Id(from), AreaId.Backbone, Address(from)), key, new(sequence));
        _predecessor.Hear(2, new(Address(from), Ipv4Address.AllSpfRouters, packet), isOutgoing ?? from == 1, new(default, Sample.Now));
    }
}
