using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Protocol.Tests.Interfaces;

public sealed class HelloLeaseTests : IDisposable
{
    private static readonly TimeSpan Length = TimeSpan.FromSeconds(20);

    private static readonly InterfaceSpec Spec = new(
        new(new(1), InterfaceName.Parse("eth0"), default, OspfOptions.External, NetworkType.PointToPoint, false, 2,
            LinkAddress.Parse("10.0.0.1/24")),
        new() { HelloInterval = 2, Authentication = Keying.Of(AuthenticationMode.Extended, rollovers: TimeSpan.FromHours(1)) },
        1500);

    private readonly OspfInterface _ospf = new(Spec, 1, default);
    private Moment _now = new(default, Timeline.Epoch);

    public HelloLeaseTests() => _ospf.ExtendedNumbers.Grant(NumberBlock.OfBoot(1));

    [Fact]
    public void A_lease_has_one_hello_for_each_interval_numbered_upward_from_above_what_was_sent()
    {
        var sent = NextHello();

        var lease = Lease(Length);

        Assert.Equal(10, lease.Count);
        Assert.All(lease.Prepend(sent).Zip(lease), pair => Assert.True(pair.First < pair.Second));
    }

    [Fact]
    public void A_lease_is_replaced_only_when_the_interfaces_own_numbers_reach_it()
    {
        var first = Lease(Length)[0];

        while (NextHello().Value + 1 < first.Value)
            Assert.Null(_ospf.TakeLease(Length, _now));

        Assert.True(Lease(Length)[0] > first);
    }

    [Fact]
    public void A_new_key_brings_a_new_lease()
    {
        Lease(Length);

        _now = _now with { Wall = _now.Wall.AddHours(2) };

        Assert.NotEmpty(Lease(Length));
    }

    [Fact]
    public void An_interface_that_comes_back_to_a_mode_goes_on_above_the_lease_that_it_left_in_it()
    {
        var left = Lease(Length);
        _ospf.CryptographicNumbers.Grant(new(new(1), new(10_000)));
        var other = Spec.Settings with { Authentication = Keying.Of(AuthenticationMode.Cryptographic) };

        _ospf.Configure(Spec with { Settings = other }, _now.Instant);
        Lease(Length);
        _ospf.Configure(Spec, _now.Instant);

        Assert.True(NextHello() > left[^1]);
    }

    [Fact]
    public void After_a_forfeit_the_interface_goes_on_above_every_lease_that_the_edge_may_have_used()
    {
        var longer = Lease(Length);
        Lease(Length / 2);

        _ospf.ForfeitLease(_now.Instant);

        Assert.True(NextHello() > longer[^1]);
    }

    [Fact]
    public void An_interface_that_stops_withdraws_its_lease()
    {
        Lease(Length);

        _ospf.Stop(_now.Instant);

        Assert.Empty(Lease(Length));
    }

    [Fact]
    public void An_interface_without_numbers_neither_sends_nor_leases()
    {
        using var ospf = new OspfInterface(Spec, 1, default);

        ospf.Tick(default);

        Assert.Empty(ospf.TakePackets(_now));
        Assert.Equal(0, ospf.TakeLease(Length, _now)?.Rounds.Count);
    }

    public void Dispose() => _ospf.Dispose();

    private List<SequenceNumber> Lease(TimeSpan length) =>
        [.. Assert.IsType<HelloLease>(_ospf.TakeLease(length, _now)).Rounds.Select(round => Assert.Single(round).Sequence)];

    private SequenceNumber NextHello()
    {
        _now = _now with { Instant = _ospf.NextWake };
        _ospf.Tick(_now.Instant);
        return Assert.Single(_ospf.TakePackets(_now)).Sequence;
    }
}
