using Pawl.Protocol.Bfd;

namespace Pawl.Protocol.Tests.Bfd;

/// <summary>One session, against packets that are written out by hand from RFC 5880.</summary>
public sealed class BfdTableTests : IBfdWire
{
    private const uint Theirs = 0x0A0B_0C0D;
    private static readonly BfdPeer Peer = new(2, Ipv4Address.Parse("10.0.0.1"), Ipv4Address.Parse("10.0.0.2"));
    private static readonly BfdTimers Fast = new(Ms(50), 3);

    private readonly List<(Instant At, byte[] Bytes)> _sent = [];
    private BfdTable _table;
    private Instant _now = new(TimeSpan.TicksPerHour);
    private BfdReading _reading;
    private int _openError;

    public BfdTableTests()
    {
        _table = new(this, new(1), []);
        _table.Want(Peer, Fast, _now);
        Run(0);
    }

    private BfdPacket Last => BfdPacket.Read(_sent[^1].Bytes)!.Value;

    [Fact]
    public void The_first_packet_says_down_asks_for_the_configured_rate_and_offers_one_a_second()
    {
        var bytes = Assert.Single(_sent).Bytes;

        Assert.Equal("20480318", Convert.ToHexString(bytes[..4]));
        Assert.NotEqual(0u, bytes.U32(4));
        Assert.Equal("00000000" + "000F4240" + "0000C350" + "00000000", Convert.ToHexString(bytes[8..]));
    }

    [Theory]
    [InlineData("Down", BfdState.Init)]
    [InlineData("Init", BfdState.Up)]
    [InlineData("Up", BfdState.Down)]
    [InlineData("AdminDown", BfdState.Down)]
    [InlineData("Down Down", BfdState.Init)]
    [InlineData("Down Init", BfdState.Up)]
    [InlineData("Down Up", BfdState.Up)]
    [InlineData("Down AdminDown", BfdState.Down)]
    [InlineData("Init Init", BfdState.Up)]
    [InlineData("Init Down", BfdState.Down)]
    [InlineData("Init AdminDown", BfdState.Down)]
    public void The_state_machine_is_that_of_section_6_2(string heard, BfdState expected)
    {
        foreach (var state in heard.Split(' '))
            Hear(Enum.Parse<BfdState>(state));

        Assert.Equal((expected, expected), (_reading.State, Last.State));
        Assert.Equal(heard == "Init Down" ? 1u : 0, _reading.Failures);
    }

    [Fact]
    public void It_falls_after_the_peers_multiplier_times_the_slower_interval_and_forgets_the_peer()
    {
        ComeUp();
        Hear(BfdState.Up, multiplier: 4, tx: 70);

        Run(279);
        Assert.Equal(BfdState.Up, _reading.State);
        Run(1);

        Assert.Equal((BfdState.Down, 1u), (_reading.State, _reading.Failures));
        Assert.Equal((BfdDiagnostic.DetectionTimeExpired, 0u, Ms(1000)), (Last.Diagnostic, Last.YourDiscriminator, Last.DesiredMinTx));
    }

    [Fact]
    public void Packets_leave_at_the_slower_interval_less_a_jitter_of_a_tenth_to_a_quarter()
    {
        ComeUp();
        Hear(BfdState.Up, multiplier: 255, rx: 100);
        _sent.Clear();

        Run(10_000);

        var gaps = _sent.Zip(_sent.Skip(1), (a, b) => (b.At - a.At).TotalMilliseconds).ToList();
        Assert.InRange(gaps.Min(), 75, 77);
        Assert.InRange(gaps.Max(), 88, 90);
    }

    [Fact]
    public void A_poll_is_answered_at_once_and_never_with_both_bits()
    {
        Hear(BfdState.Init);
        Assert.True(Last.Has(BfdBits.Poll));

        Hear(BfdState.Up, BfdBits.Poll);

        Assert.Equal((_now, true, false), (_sent[^1].At, Last.Has(BfdBits.Final), Last.Has(BfdBits.Poll)));
    }

    [Fact]
    public void It_polls_and_keeps_its_pace_until_the_peer_has_confirmed_a_slower_one()
    {
        ComeUp();
        Hear(BfdState.Up, multiplier: 255);
        _table.Want(Peer, new(Ms(400), 3), _now);
        _sent.Clear();

        Run(200);
        Assert.InRange(_sent.Count, 5, 6);
        Assert.Equal((true, Ms(400)), (Last.Has(BfdBits.Poll), Last.DesiredMinTx));
        Hear(BfdState.Up, BfdBits.Final, multiplier: 255);
        _sent.Clear();
        Run(400);

        Assert.Single(_sent);
        Assert.False(Last.Has(BfdBits.Poll));
    }

    [Theory]
    [InlineData(BfdBits.Demand, 50)]
    [InlineData(BfdBits.None, 0)]
    public void A_peer_that_wants_no_periodic_packets_gets_none(BfdBits bits, int rx)
    {
        ComeUp();
        Hear(BfdState.Up, bits, multiplier: 255, rx: rx);
        _sent.Clear();

        Run(5000);

        Assert.Empty(_sent);
    }

    [Fact]
    public void A_session_that_is_no_longer_wanted_says_admin_down_for_a_while()
    {
        ComeUp();
        _sent.Clear();

        _table.Release(Peer, _now);
        Run(60_000);

        Assert.InRange(_sent.Count, 3, 5);
        Assert.All(_sent, packet => Assert.Equal("2708", Convert.ToHexString(packet.Bytes[..2])));
    }

    [Fact]
    public void A_successor_goes_on_with_a_suspended_session_and_speeds_it_up_again()
    {
        ComeUp();
        var mine = Last.MyDiscriminator;
        _table.Suspend();
        Run(0);
        Assert.Equal((Ms(1000), byte.MaxValue, false), (Last.DesiredMinTx, Last.Multiplier, _table.IsSettled));
        Hear(BfdState.Up, BfdBits.Final);
        Assert.True(_table.IsSettled);

        _table = new(this, new(2), [.. _table.Suspended]);
        _table.Want(Peer, Fast, _now);
        Run(0);

        Assert.Equal(new(default, BfdState.Up, BfdBits.Poll | BfdBits.ControlPlaneIndependent, 3, mine, Theirs, Ms(50), Ms(50)), Last);
    }

    /// <summary>RFC 5880 §6.8.6 and RFC 5881 §5. Each packet would otherwise end the session.</summary>
    [Theory]
    [InlineData(0, 0x40, 255, 24, "Malformed")]
    [InlineData(1, 0x41, 255, 24, "Malformed")]
    [InlineData(2, 0, 255, 24, "Malformed")]
    [InlineData(3, 23, 255, 24, "Malformed")]
    [InlineData(3, 25, 255, 24, "Malformed")]
    [InlineData(3, 24, 255, 23, "Malformed")]
    [InlineData(1, 0x44, 255, 24, "Authenticated")]
    [InlineData(3, 24, 254, 24, "BadTtl")]
    [InlineData(8, 0xFF, 255, 24, "NoSession")]
    public void A_packet_that_must_be_discarded_is_counted_and_allocates_nothing(int offset, byte value, int ttl, int length, string count)
    {
        ComeUp();
        var bytes = Packet(BfdState.Down, BfdBits.None, 3, 50, 50);
        bytes[offset] = value;
        _table.Receive(Peer, bytes.AsSpan(..length), ttl, _now);

        var before = GC.GetAllocatedBytesForCurrentThread();
        _table.Receive(Peer, bytes.AsSpan(..length), ttl, _now);
        _table.Tick(_now);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());

        Run(0);
        Assert.Equal(BfdState.Up, _reading.State);
        Assert.Contains($"{count} = 2", _table.Counts.ToString());
    }

    [Fact]
    public void Sockets_that_cannot_be_opened_are_reported_and_tried_again()
    {
        _openError = 98;
        _table = new(this, new(2), []);
        _table.Want(Peer, Fast, _now);
        _sent.Clear();
        Run(3000);
        Assert.Equal((98, 0), (_reading.Error, _sent.Count));

        _openError = 0;
        Run(2000);

        Assert.Equal(0, _reading.Error);
        Assert.NotEmpty(_sent);
    }

    int IBfdWire.Open(BfdPeer peer, ref ushort sourcePort) => _openError;

    void IBfdWire.Send(BfdPeer peer, ReadOnlySpan<byte> payload) => _sent.Add((_now, [.. payload]));

    void IBfdWire.Close(BfdPeer peer)
    {
    }

    private static TimeSpan Ms(int count) => TimeSpan.FromMilliseconds(count);

    private void ComeUp()
    {
        Hear(BfdState.Init);
        Hear(BfdState.Up, BfdBits.Final);
        Hear(BfdState.Up);
    }

    private void Hear(BfdState state, BfdBits bits = BfdBits.None, byte multiplier = 3, int tx = 50, int rx = 50)
    {
        _table.Receive(Peer, Packet(state, bits, multiplier, tx, rx), 255, _now);
        Run(0);
    }

    private byte[] Packet(BfdState state, BfdBits bits, byte multiplier, int tx, int rx) => Convert.FromHexString(
        $"20{((int)state << 6) | (int)bits:X2}{multiplier:X2}18{Theirs:X8}{Last.MyDiscriminator:X8}{tx * 1000:X8}{rx * 1000:X8}00000000");

    private void Run(int milliseconds)
    {
        var end = _now + Ms(milliseconds);
        while (_table.Tick(_now) is var wake && _now < end)
            _now = Instant.Earliest(wake, end);
        _reading = _table.TakeChange()?.Reading ?? _reading;
    }
}
