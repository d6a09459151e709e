namespace Pawl.Interop.Tests.Replay;

/// <summary>Nothing but the test speaks to Pawl here, so every count is exact.</summary>
public sealed class CraftedPacketTests : InteropTest
{
    private PawlRouter _pawl = null!;
    private ScriptedNeighbor _neighbor = null!;

    [Fact]
    public async Task A_packet_repeated_at_once_is_a_replay()
    {
        await Begin();

        _neighbor.Send(_neighbor.Hello(5, 10), _neighbor.Hello(5, 10));

        await Counts(accepted: 1, "replayed");
    }

    [Fact]
    public async Task A_packet_from_another_source_address_has_a_bad_digest()
    {
        await Begin();

        _neighbor.Send(_neighbor.Hello(5, 10), _neighbor.Hello(5, 11) with { Source = Ipv4Address.Parse("10.0.1.77") });

        await Counts(accepted: 1, "bad-digest");
        Assert.Equal("10.0.1.2", Assert.Single(await _pawl.Neighbors(), row => !row.Unverified).Address);
    }

    [Fact]
    public async Task A_packet_from_another_link_with_the_same_key_has_a_bad_source()
    {
        await Begin();
        var elsewhere = _neighbor with { Link = await Testbed.Link(2, _pawl.Node, _neighbor.Node) };
        await _pawl.Apply(_neighbor.Settings, _neighbor.Settings with { Name = elsewhere.Link.Name });
        await _pawl.Becomes(elsewhere.Link, "point-to-point");
        var packet = elsewhere.Hello(5, 10);

        elsewhere.Send(packet);
        _neighbor.Send(packet);

        await Wait.Until(() => _pawl.Interface(elsewhere.Link), row => row.Accepted == 1);
        await Counts(accepted: 0, "bad-source");
    }

    [Fact]
    public async Task An_older_boot_count_is_a_replay_whatever_its_counter_and_type()
    {
        await Begin();

        _neighbor.Send(_neighbor.Hello(5, 10), _neighbor.Hello(4, 1_000_000), _neighbor.Sign(new LinkStateAck([]), 4, 1_000_001));

        await Counts(accepted: 1, "replayed", 2);
    }

    [Fact]
    public async Task Pawls_own_packets_are_refused_when_reflected()
    {
        await Begin();
        var capture = await Capture.Start(_neighbor.Node, _neighbor.Link);
        await capture.Hellos(_pawl.Node, 2);

        // Linux itself drops a packet with a local source, unless told otherwise.
        await _pawl.Node.Set("conf/all/accept_local=1");
        _neighbor.Send(capture.From(_pawl.Node)[..2]);

        await Counts(accepted: 0, "own-router-id", 2);
        Assert.Empty(await _pawl.Neighbors());
    }

    [Fact]
    public async Task Packets_of_different_types_may_swap_places()
    {
        await Begin();

        _neighbor.Send(_neighbor.Hello(5, 10), _neighbor.Sign(new LinkStateAck([]), 5, 12), _neighbor.Hello(5, 11));

        var row = await Wait.Until(() => _pawl.Interface(_neighbor.Link), row => row.Accepted == 3);
        Assert.Equal(0, row.Dropped("replayed"));
    }

    [Fact]
    public async Task A_forged_packet_with_a_huge_number_moves_no_mark()
    {
        await Begin();
        var forger = _neighbor with { Settings = _neighbor.Settings with { Keying = Keying.Extended(new TestKey(Secret: "a-guess")) } };

        _neighbor.Send(_neighbor.Hello(5, 10), forger.Hello(uint.MaxValue, uint.MaxValue), _neighbor.Hello(5, 11));

        await Counts(accepted: 2, "bad-digest");
    }

    private async Task Begin()
    {
        var (near, far, link) = await Pair();
        _neighbor = new(far, link, link.Ospf(Keying.Extended()) with { Dead = 1000 });
        _pawl = await PawlRouter.Start(near, _neighbor.Settings);
        await _pawl.Becomes(link, "point-to-point");
    }

    private async Task Counts(int accepted, string verdict, int dropped = 1)
    {
        var row = await Wait.Until(() => _pawl.Interface(_neighbor.Link), row => row.Accepted + row.AllDrops >= accepted + dropped);
        Assert.Equal((accepted, dropped, dropped), (row.Accepted, row.Dropped(verdict), row.AllDrops));
    }
}
