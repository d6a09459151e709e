using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Protocol.Tests.Interfaces;

public sealed class RestartOpeningTests
{
    [Theory]
    [InlineData(NetworkType.Broadcast, 0)]
    [InlineData(NetworkType.PointToPoint, 1.5)]
    public void The_grace_lsa_waits_for_a_slow_store_and_on_a_link_without_a_dr_the_hello_waits_for_birds_calculation(
        NetworkType type, double seconds)
    {
        using var ospf = new OspfInterface(Restarting(type) with { UnplannedGrace = 120 }, 1, default);
        Assert.Empty(Sent(ospf, from: 0, to: 2.95));

        ospf.ExtendedNumbers.Grant(NumberBlock.OfBoot(1));
        var sent = Sent(ospf, from: 3, to: 5);

        Assert.Equal([(3, PacketType.LinkStateUpdate), (3, PacketType.LinkStateUpdate)], sent[..2]);
        Assert.Equal(PacketType.Hello, sent[2].Type);
        Assert.InRange(sent[2].At - 3, seconds, seconds + 0.2);
    }

    [Fact]
    public void The_wait_ends_with_the_restart()
    {
        var spec = Restarting(NetworkType.PointToPoint);
        using var ospf = new OspfInterface(spec, 1, default);
        ospf.ExtendedNumbers.Grant(NumberBlock.OfBoot(1));
        Assert.Empty(Sent(ospf, from: 0, to: 0.5));

        ospf.Configure(spec with { Restart = RestartRole.Helps }, At(0.5));

        Assert.Equal([(0.5, PacketType.Hello)], Sent(ospf, from: 0.5, to: 1));
    }

    private static InterfaceSpec Restarting(NetworkType type) => new(
        new(new(1), InterfaceName.Parse("eth0"), default, OspfOptions.External, type, false, 2, LinkAddress.Parse("10.0.0.1/24")),
        new() { HelloInterval = 1, Authentication = Keying.Of(AuthenticationMode.Extended, rollovers: TimeSpan.FromHours(1)) },
        1500)
    {
        Restart = RestartRole.Restarting,
    };

    private static Instant At(double seconds) => new(TimeSpan.FromSeconds(seconds).Ticks);

    private static List<(double At, PacketType Type)> Sent(OspfInterface ospf, double from, double to)
    {
        List<(double, PacketType)> sent = [];
        for (var at = from; at < to; at += 0.125)
        {
            ospf.Tick(At(at));
            var packets = ospf.TakePackets(new(At(at), Timeline.Epoch));
            sent.AddRange(packets.Select(packet => (at, (PacketType)packet.Datagram.Payload.Span[1])));
        }

        return sent;
    }
}
