using System.Diagnostics.CodeAnalysis;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Interfaces;

/// <summary>The fields that all of an interface's packets share: everything but the body, the key and the sequence number.</summary>
internal readonly record struct PacketTemplate(RoutingProtocol Protocol, Sender Sender, AuthenticationMode Mode, byte Ttl)
{
    public PacketCodec Codec => Protocol.Dialect.Packets;

    public static PacketTemplate Of(InterfaceSpec spec, AuthenticationMode mode) => new(
        spec.Identity.Protocol,
        new(spec.Identity.RouterId, spec.Identity.Area, spec.Identity.Address.Local, spec.Identity.Instance),
        spec.Identity.Codec.OnWire(mode),
        spec.Virtual is not null ? Datagram.RoutedTtl : spec.Settings.TtlSecurity == TtlSecurity.Off ? (byte)1 : Datagram.SecureTtl);
}

/// <summary>
/// Gives an interface's packets their key and number. Without either, it signs nothing: silence, never an unsigned packet.
/// </summary>
internal sealed class Signer : IDisposable
{
    private readonly HelloLeaseIssuer _leases = new();
    private Authenticator _authenticator;
    private PacketTemplate _template;
    private TimeSpan _betweenHellos;

    public Signer(InterfaceSpec spec)
    {
        Authenticators = new(spec.Settings.Authentication, spec.Identity.Protocol);
        Configure(spec, spec.Settings.Authentication.Own);
    }

    public AuthenticatorSet Authenticators { get; private set; }

    public SendSequence CryptographicNumbers { get; } = new();

    public SendSequence ExtendedNumbers { get; } = new();

    /// <inheritdoc cref="PacketCodec.OnWire"/>
    public AuthenticationMode WireMode => _template.Mode;

    public SendSequence Numbers => WireMode == AuthenticationMode.Extended ? ExtendedNumbers : CryptographicNumbers;

    public long Sent { get; private set; }

    private AuthenticationSettings Settings => _authenticator.Settings;

    /// <param name="sending">One of the modes that the spec accepts.</param>
    [MemberNotNull(nameof(_authenticator))]
    public void Configure(InterfaceSpec spec, AcceptedMode sending)
    {
        _template = PacketTemplate.Of(spec, sending.Mode);
        _betweenHellos = spec.Settings.BetweenHellos();
        if (spec.Settings.Authentication != Authenticators.Settings)
        {
            Authenticators.Dispose();
            Authenticators = new(spec.Settings.Authentication, spec.Identity.Protocol);
        }

        _authenticator = Authenticators.For(sending);
    }

    public bool CanSign(Moment now) => HasKey(now, out _) && (!Settings.IsNumbered || Numbers.Left > 0);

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

    public void Dispose() => Authenticators.Dispose();

    private bool HasKey(Moment now, out Key? key)
    {
        key = Settings.Chain.SendKey(now.Wall);
        return key is not null || Settings.Mode == AuthenticationMode.None;
    }

    private SignedPacket Sign(PacketBody body, IpAddress to, Key? key, SequenceNumber number)
    {
        var payload = _authenticator.Sign(body, _template.Sender, key, number, to);
        return new(new(_template.Sender.Address, to, payload, _template.Ttl), _template.Mode, number);
    }
}
