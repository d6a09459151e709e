using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Interfaces;

/// <summary>The checks of RFC 2328 §8.2 and §10.5. Until its digest verifies, a packet changes nothing but a counter.</summary>
internal sealed class Receiver(InterfaceSpec spec, AuthenticatorSet authenticators, DropCounter drops, RefusedSenders refused)
{
    /// <summary>
    /// The least time between two searches for why digests fail. A search costs many digests, and forged packets must not be able to force
    /// them.
    /// </summary>
    private static readonly TimeSpan DiagnosisInterval = TimeSpan.FromSeconds(5);

    /// <summary>What a packet that verified must agree on, in the order in which it is judged.</summary>
    private static readonly Verdict[] Disagreements =
    [
        Verdict.InstanceMismatch, Verdict.OwnRouterId, Verdict.AreaMismatch, Verdict.BadSource,
        Verdict.MaskMismatch, Verdict.HelloIntervalMismatch, Verdict.DeadIntervalMismatch, Verdict.OptionsMismatch,
    ];

    private readonly PacketCodec _codec = spec.Identity.Codec;
    private readonly RouterId? _peer = VirtualLinkName.Read(spec.Identity.Name.Link)?.Peer;
    private Instant _diagnosedAt = Instant.LongAgo;
    private (IpAddress Source, string Text)? _nearMiss;

    /// <summary>The last explanation found for a failed digest. It is cleared when that sender's packets verify.</summary>
    public string? Hint => _nearMiss is var (source, text) ? $"Packets from {source} fail. {text}" : null;

    /// <param name="admits">Decides whether the sender of a verified packet may be a neighbor.</param>
    public (NeighborKey From, VerifiedPacket Packet)? Receive(
        in Datagram datagram, InterfaceState state, Func<NeighborKey, PacketType, Strength, Verdict> admits, in Moment now)
    {
        if (IsForAnotherInterface(datagram) || IsForAnotherFamily(datagram))
            return null;

        var packet = datagram.Payload.Span;
        PacketBody? body = null;
        var verdict = Authenticate(datagram, state, now, out var header, out var proof, out var strength);
        var from = new NeighborKey(header.RouterId, datagram.Source);
        if (verdict == Verdict.Ok)
        {
            if (_nearMiss?.Source == datagram.Source)
                _nearMiss = null;
            refused.Unverified.Remove(datagram.Source);
            body = header.ReadBody(packet);
            verdict = Check(header, body, datagram.Source, strength);
            if (verdict == Verdict.Ok)
                verdict = admits(from, header.Type, strength);
            if (body is Hello hello)
                List(from, header, hello, strength, verdict, now.Instant);
            if (verdict == Verdict.Ok && body is not null)
                return (from, new(body, proof) { Strength = strength });
        }
        else if (verdict is not (Verdict.Malformed or Verdict.BadDestination or Verdict.InstanceMismatch))
        {
            refused.Unverified.Note(datagram.Source, verdict, header, KeyOf(packet, header), now.Instant);
        }

        var logDue = drops.Count(verdict, datagram.Source, now.Instant);
        var failedDigest = verdict is Verdict.BadDigest or Verdict.UnknownKey;
        if ((failedDigest && FindsNewNearMiss(datagram, header, now.Instant)) || logDue)
        {
            var key = verdict == Verdict.Malformed ? default : KeyOf(packet, header);
            var advice = NearMissOf(datagram.Source, verdict) ?? DropAdvice.For(verdict, spec, header, key, body as Hello);
            drops.Log(verdict, datagram.Source, advice, now.Instant);
        }

        return null;
    }

    /// <summary>Why a sender's digests fail, if that has been found.</summary>
    public string? NearMissOf(IpAddress source, Verdict verdict) =>
        verdict is Verdict.BadDigest or Verdict.UnknownKey && _nearMiss is { } miss && miss.Source == source ? miss.Text : null;

    private static KeyId KeyOf(ReadOnlySpan<byte> packet, in PacketHeader header) =>
        Trailer.TryRead(packet, header, out var trailer) ? trailer.KeyId : default;

    /// <summary>
    /// Whether the packet is meant for another interface. A virtual link and the interface below it each receive the other's packets.
    /// </summary>
    private bool IsForAnotherInterface(in Datagram datagram) => spec.Virtual is { } ends
        ? !ends.Near.Span.Contains(datagram.Destination) || PacketHeader.VirtualSender(datagram) != _peer
        : spec.VirtualPeers.Count > 0 && PacketHeader.VirtualSender(datagram) is { } sender && spec.VirtualPeers.Span.Contains(sender);

    /// <summary>RFC 5838: the instances for IPv6 and for IPv4 hear each other's packets, which is no fault.</summary>
    private bool IsForAnotherFamily(in Datagram datagram) =>
        _codec.TryReadHeader(datagram.Payload.Span, out var header) && header.Protocol != spec.Identity.Protocol;

    private Verdict Authenticate(
        in Datagram datagram, InterfaceState state, in Moment now, out PacketHeader header, out Proof proof, out Strength strength)
    {
        proof = default;
        strength = default;
        if (!_codec.TryReadHeader(datagram.Payload.Span, out header))
            return Verdict.Malformed;
        if (spec.Settings.TtlSecurity == TtlSecurity.On && datagram.Ttl != Datagram.SecureTtl)
            return Verdict.BadTtl;

        var forUs = datagram.Destination == _codec.AllSpfRouters || datagram.Destination == spec.Identity.Address.Local
            || (datagram.Destination == _codec.AllDRouters && state is InterfaceState.Dr or InterfaceState.Backup);
        if (!forUs && spec.Virtual is null)
            return Verdict.BadDestination;

        // RFC 6549 §3.1: another instance has keys of its own. Only its Hellos are tried, to list a neighbor with the wrong ID.
        var ours = header.Instance == spec.Identity.Instance;
        var verdict = ours || header.Type == PacketType.Hello
            ? authenticators.Verify(datagram, header, now.Wall, out proof, out strength)
            : Verdict.InstanceMismatch;
        return ours || verdict == Verdict.Ok ? verdict : Verdict.InstanceMismatch;
    }

    private Verdict Check(in PacketHeader header, PacketBody? body, IpAddress source, Strength strength)
    {
        foreach (var disagreement in Disagreements)
        {
            if (Shows(disagreement, header, body as Hello, source, strength))
                return disagreement;
        }

        return body is null || header.RouterId == default ? Verdict.Malformed : Verdict.Ok;
    }

    private bool Shows(Verdict disagreement, in PacketHeader header, Hello? hello, IpAddress source, Strength strength)
    {
        var identity = spec.Identity;
        var settings = spec.Settings;
        var hasSubnet = identity.Type != NetworkType.PointToPoint;

        // Under AuType 3 the source is signed, so checking it stops a packet recorded on another link with the same key.
        var mustBeOnLink = hasSubnet || (header.Mode == AuthenticationMode.Extended && !identity.Unnumbered);
        return disagreement switch
        {
            Verdict.InstanceMismatch => header.Instance != identity.Instance,
            Verdict.OwnRouterId => header.RouterId == identity.RouterId,
            Verdict.AreaMismatch => header.Area != identity.Area,
            Verdict.BadSource => source.IsUnspecified || source == identity.Address.Local
                || (mustBeOnLink && !identity.IsOnLink(source) && spec.OffLink?.Admits(source) != true)
                || (strength == Strength.Extended && spec.Virtual?.Far.Span.Contains(source) == false),
            _ when hello is null => false,
            Verdict.MaskMismatch => hasSubnet && spec.OffLink is null && hello.Mask != identity.Address.Network.Mask,
            Verdict.HelloIntervalMismatch => hello.HelloInterval != settings.HelloInterval,
            Verdict.DeadIntervalMismatch => hello.DeadInterval != settings.DeadInterval,
            _ => ((hello.Options ^ identity.Options) & (OspfOptions.External | OspfOptions.Nssa)) != 0
                || !hello.Options.HasFlag(_codec.RequiredOptions),
        };
    }

    /// <summary>
    /// Records a Hello that verified but was refused, for <c>pawl show neighbors</c>. The hint names every setting that differs.
    /// </summary>
    private void List(NeighborKey from, PacketHeader header, Hello hello, Strength strength, Verdict verdict, Instant now)
    {
        if (verdict == Verdict.Ok)
        {
            refused.Mismatched.Remove(from);
            drops.HelloAccepted(from.Address);
        }
        else if (verdict != Verdict.Malformed && from.Address != spec.Identity.Address.Local && !from.Address.IsUnspecified)
        {
            var reasons = Disagreements.Where(each => Shows(each, header, hello, from.Address, strength)).DefaultIfEmpty(verdict);
            var hint = string.Join(' ', reasons.Select(reason => DropAdvice.For(reason, spec, header, hello: hello)));
            refused.Mismatched.Note(from, hello, hint, spec.Settings.DeadInterval, now);
        }
    }

    private bool FindsNewNearMiss(in Datagram datagram, in PacketHeader header, Instant now)
    {
        if (now - _diagnosedAt < DiagnosisInterval)
            return false;

        _diagnosedAt = now;
        if (NearMisses.Explain(datagram.Payload.Span, header, datagram.Source, authenticators.KeysFor(header)) is not { } text)
            return false;
        var isNew = _nearMiss is null;
        _nearMiss = (datagram.Source, text);
        return isNew;
    }
}
