using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Protocol.Tests.Interfaces;

/// <summary>One interface on a LAN, at hello 10 s and dead 40 s, whose clock and wire the test holds.</summary>
public abstract class HeldInterface : IDisposable
{
    private ulong _sequence = SequenceNumber.Of(1, 0).Value;

    protected HeldInterface(string address)
    {
        Spec = new(
            new(Self, InterfaceName.Parse("eth0"), default, OspfOptions.External, NetworkType.Broadcast, false, 2,
                LinkAddress.Parse(address)),
            new() { Authentication = Keying.Of(AuthenticationMode.Extended) },
            1500);
        Ospf = new(Spec, 1, default);
    }

    protected static RouterId Self { get; } = RouterId.Parse("1.1.1.1");

    protected InterfaceSpec Spec { get; }

    protected OspfInterface Ospf { get; }

    protected Moment Now { get; private set; } = new(default, Timeline.Epoch);

    public void Dispose()
    {
        Ospf.Dispose();
        GC.SuppressFinalize(this);
    }

    protected void Pass(double seconds) => Now = Now with { Instant = Now.Instant + TimeSpan.FromSeconds(seconds) };

    protected void Hear(Sender sender, PacketBody body, string chain = "chain")
    {
        using var authenticator = new Authenticator(Keying.Of(AuthenticationMode.Extended, chain));
        var packet = authenticator.Sign(body, sender, authenticator.Settings.Chain.Keys[0], new(++_sequence));
        Ospf.Receive([new(sender.Address, Ipv4Address.AllSpfRouters, packet)], 0, Now);
    }
}
