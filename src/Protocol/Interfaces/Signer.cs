using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Interfaces;

/// <summary>The fields that all of an interface's packets share: everything but the body, the key and the sequence number.</summary>
internal readonly record struct PacketTemplate(RoutingProtocol Protocol, Sender Sender, AuthenticationMode Mode, byte Ttl)
{
    public PacketCodec Codec => Protocol.Dialect.Packets;

    public static PacketTemplate Of(InterfaceSpec spec) => new(
        spec.Identity.Protocol,
        new(spec.Identity.RouterId, spec.Identity.Area, spec.Identity.Address.Local, spec.Identity.Instance),
        spec.WireMode,
        spec.Virtual is not null ? Datagram.RoutedTtl : spec.Settings.TtlSecurity == TtlSecurity.Off ? (byte)1 : Datagram.SecureTtl);
}

/// <summary>
/// Gives an interface's packets their key and number. Without either, it signs nothing: silence, never an unsigned packet.
/// </summary>
internal sealed class Signer(InterfaceSpec spec) : IDisposable
{
    private readonly HelloLeaseIssuer _leases = new();
    private PacketTemplate _template = PacketTemplate.Of(spec);
    private TimeSpan _betweenHellos = spec.Settings.BetweenHellos();

    public Authenticator Authenticator { get; private set; } = new(spec.Settings.Authentication, spec.Identity.Protocol);

    public SendSequence CryptographicNumbers { get; } = new();

    public SendSequence ExtendedNumbers { get; } = new();

    public SendSequence Numbers => _template.Mode == AuthenticationMode.Extended ? ExtendedNumbers : CryptographicNumbers;

    public long Sent { get; private set; }

    private AuthenticationSettings Settings => Authenticator.Settings;

    public void Configure(InterfaceSpec changed)
    {
        _template = PacketTemplate.Of(changed);
        _betweenHellos = changed.Settings.BetweenHellos();
        if (changed.Settings.Authentication == Settings)
            return;
        Authenticator.Dispose();
        Authenticator = new(changed.Settings.Authentication, changed.Identity.Protocol);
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

    /// <param name="hello">Null if the interface sends no Hellos now.</param>
    public HelloLease? Lease(Hello? hello, ValueList<IpAddress> listeners, TimeSpan length, Moment now) => _leases.Renew(
        HasKey(now, out var key) ? hello : null,
        listeners,
        key,
        _template,
        Numbers,
        _betweenHellos,
        length,
        (body, to, number) => Sign(body, to, key, number),
        Settings.IsNumbered);

    public void ForfeitLease() => _leases.Forfeit();

    public void Dispose() => Authenticator.Dispose();

    private bool HasKey(Moment now, out Key? key)
    {
        key = Settings.Chain.SendKey(now.Wall);
        return key is not null || Settings.Mode == AuthenticationMode.None;
    }

    private SignedPacket Sign(PacketBody body, IpAddress to, Key? key, SequenceNumber number)
    {
        var payload = Authenticator.Sign(body, _template.Sender, key, number, to);
        return new(new(_template.Sender.Address, to, payload, _template.Ttl), _template.Mode, number);
    }
}
