using Pawl.Protocol.Authentication;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Interfaces;

/// <summary>
/// Gives an interface's packets their key and number. Without either, it signs nothing: silence, never an unsigned packet.
/// </summary>
internal sealed class Signer(InterfaceSpec spec) : IDisposable
{
    private readonly Lessor _lessor = new();
    private InterfaceIdentity _identity = spec.Identity;

    public Authenticator Authenticator { get; private set; } = new(spec.Settings.Authentication);

    public SendSequence CryptographicNumbers { get; } = new();

    public SendSequence ExtendedNumbers { get; } = new();

    public SendSequence Numbers => Settings.Mode == AuthenticationMode.Extended ? ExtendedNumbers : CryptographicNumbers;

    public long Sent { get; private set; }

    private AuthenticationSettings Settings => Authenticator.Settings;

    public void Configure(InterfaceSpec changed)
    {
        _identity = changed.Identity;
        if (changed.Settings.Authentication == Settings)
            return;
        Authenticator.Dispose();
        Authenticator = new(changed.Settings.Authentication);
    }

    public ValueList<SignedPacket> Drain(Transmitter transmitter, Moment now, int most)
    {
        List<SignedPacket> packets = [];
        while (packets.Count < most && transmitter.Take(now.Instant) is var (to, body))
        {
            if (HasKey(now, out var key) && (Settings.IsNumbered ? Numbers.Take() : default(SequenceNumber)) is { } number)
                packets.Add(Sign(body, to, key, number));
        }

        Sent += packets.Count;
        return packets.ToValueList();
    }

    /// <param name="hello">Null if the interface has nothing to say.</param>
    public HelloLease? Lease(Hello? hello, TimeSpan length, Moment now) => _lessor.Renew(
        HasKey(now, out var key) ? hello : null,
        [Ipv4Address.AllSpfRouters],
        key,
        Numbers,
        length,
        (body, to, number) => Sign(body, to, key, number),
        Settings.IsNumbered);

    public void ForfeitLease() => _lessor.Forfeit();

    public void Dispose() => Authenticator.Dispose();

    private bool HasKey(Moment now, out Key? key) =>
        (key = Settings.Chain.SendKey(now.Wall)) is not null || Settings.Mode == AuthenticationMode.None;

    private SignedPacket Sign(PacketBody body, Ipv4Address to, Key? key, SequenceNumber number)
    {
        var sender = new Sender(_identity.RouterId, _identity.Area, _identity.Address.Local);
        return new(new(sender.Address, to, Authenticator.Sign(body, sender, key, number)), Settings.Mode, number);
    }
}
