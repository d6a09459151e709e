using Pawl.Cli.Inspection.Captures;
using Pawl.Protocol;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Packets;

namespace Pawl.Cli.Inspection;

/// <summary>A captured packet, as much of it as could be decoded, and what a router with these keys would make of it.</summary>
internal sealed record Finding(IpPacket Packet, PacketHeader? Header, Trailer? Trailer, PacketBody? Body, Judgement Judgement)
{
    /// <summary>Without a header, the IP version decides.</summary>
    public RoutingProtocol Protocol => Header?.Protocol ?? Inspector.ProtocolOver(Packet.Family);
}

/// <summary>Judges packets in a router's order: header, authentication, body, mode, sequence number.</summary>
internal sealed class Inspector(KeyRing keys, bool strictSequence)
{
    public const int MaxSenders = 50_000;
    private const byte Ospfv3 = 3;

    private readonly RecentTable<Origin, SenderHistory> _senders = new(MaxSenders);
    private readonly RecentTable<Origin, ModeHistory> _modes = new(MaxSenders);

    public bool HasForgottenSenders => _senders.HasForgotten;

    public static RoutingProtocol ProtocolOver(IpFamily family) =>
        family == IpFamily.Ipv4 ? RoutingProtocol.Ospfv2 : RoutingProtocol.Ospfv3;

    /// <summary>Null for OSPFv3 over IPv4 (RFC 7949), which Pawl does not speak.</summary>
    public Finding? Inspect(in IpPacket packet)
    {
        var bytes = packet.Payload.Span;
        if (packet.Family == IpFamily.Ipv4 && bytes is [Ospfv3, ..])
            return null;

        var codec = ProtocolOver(packet.Family).Dialect.Packets;
        if (!codec.TryReadHeader(bytes, out var header))
        {
            PacketHeader? partly = bytes.Length >= codec.HeaderSize && bytes[0] == codec.Version ? header : null;
            return new(packet, partly, null, null, Malformed(packet, WhatIsWrong(codec, bytes, header)));
        }

        var body = header.ReadBody(bytes);
        Trailer? trailer = Trailer.TryRead(bytes, header, out var read) ? read : null;
        var judgement = Authenticate(packet, header, trailer, out var signer);
        if (judgement.IsAcceptable && body is null)
            judgement = new(Verdict.Malformed, $"Its {header.Length - codec.HeaderSize} bytes of body make no {header.Type.Name()}.");
        else if (judgement.Verdict == Verdict.Ok && body is not null && keys.HasAlsoAccept && !packet.HasAh)
            judgement = FollowMode(packet, header, trailer, body, signer);
        else if (judgement.IsAcceptable && body is not null && trailer is not null)
            judgement = Follow(packet, header, read, body, signer);
        if (packet.HasAh && judgement.Verdict == Verdict.Ok && trailer is null)
            judgement = new(Verdict.Unverified, "IPsec AH (RFC 4552) authenticates it, which Pawl does not check. Its checksum is right.");
        return new(packet, header, trailer, body, judgement);
    }

    private static string WhatIsWrong(PacketCodec codec, ReadOnlySpan<byte> bytes, in PacketHeader header)
    {
        if (bytes.Length < codec.HeaderSize)
            return $"Its {bytes.Length} bytes are too few for an OSPF header.";
        if (bytes[0] != codec.Version)
            return $"Its OSPF version is {bytes[0]}.";
        return Enum.IsDefined(header.Type)
            ? $"Its header gives a length of {header.Length}, and it has {bytes.Length} bytes."
            : $"OSPF has no packet type {(int)header.Type}.";
    }

    /// <summary>The verdict for a malformed packet. If the capture cut the packet short, the hint says so.</summary>
    private static Judgement Malformed(in IpPacket packet, string hint) => new(
        Verdict.Malformed,
        (packet.Payload.Length < packet.Length, packet.Frame.IsCut) switch
        {
            (true, true) => $"The capture's snap length cut this packet at {packet.Payload.Length} of {packet.Length} bytes, "
                + "so it may have been sound. Capture again with `tcpdump -s 0`.",
            (true, false) => $"Its IP header promises {packet.Length} bytes, and the frame has {packet.Payload.Length}.",
            _ => hint,
        });

    /// <summary>An OSPFv3 packet with a trailer has no checksum, so a trailer that was not noticed shows as a wrong one.</summary>
    private static Judgement BadChecksum(in IpPacket packet, in PacketHeader header)
    {
        if (header.Protocol == RoutingProtocol.Ospfv2 || packet.Length == header.Length)
            return new(Verdict.BadChecksum);
        if (packet.Payload.Length < packet.Length)
            return Malformed(packet, "It is cut short.");

        return Trailer.TryRead(packet.Payload.Span, header with { Mode = AuthenticationMode.Extended }, out _)
            ? new(Verdict.BadChecksum, "It has an authentication trailer without the AT-bit of RFC 7166 §2.1. Update the sender.")
            : new(Verdict.BadChecksum);
    }

    private Judgement Authenticate(in IpPacket packet, in PacketHeader header, Trailer? trailer, out ChainedKey? signer)
    {
        signer = null;
        return header.Mode switch
        {
            AuthenticationMode.None or AuthenticationMode.Simple
                when !header.Codec.ChecksumHolds(packet.Payload.Span[..header.Length], packet.Source, packet.Destination) =>
                BadChecksum(packet, header),
            AuthenticationMode.None => new(Verdict.Ok),
            AuthenticationMode.Simple => keys.VerifyPassword(packet, header),
            AuthenticationMode.Cryptographic or AuthenticationMode.Extended => trailer is { } whole
                ? keys.VerifyDigest(packet, header, whole, out signer)
                : Malformed(packet, header.Protocol == RoutingProtocol.Ospfv2
                    ? "Its digest is missing, or shorter than its header says."
                    : "Its authentication trailer is missing, shorter than it says, or of another type than HMAC."),
            _ => new(Verdict.AuthTypeMismatch, $"Its AuType is {(int)header.Mode}, and only 0 to 3 are defined."),
        };
    }

    /// <summary>Checks a verified packet's mode against that of the sender's earlier ones, and then its sequence number.</summary>
    private Judgement FollowMode(in IpPacket packet, in PacketHeader header, Trailer? trailer, PacketBody body, ChainedKey? signer)
    {
        // An OSPFv3 trailer does not show which of its two modes it is in.
        var mode = trailer is not null && header.Protocol != RoutingProtocol.Ospfv2 ? AuthenticationMode.Cryptographic : header.Mode;
        var strength = Strengths.Of(mode, signer?.Key.Algorithm == Algorithm.Md5);
        var history = _modes[new(packet.Frame.CapturePoint, null, packet.Source, header.RouterId, header.Area, header.Instance, default)];
        var judgement = history.Refuse(packet.Frame, strength, signer?.Chain)
            ?? (trailer is { } numbered ? Follow(packet, header, numbered, body, signer) : new(Verdict.Ok));
        if (judgement.Verdict == Verdict.Ok)
            history.Accept(packet.Frame, body, strength, signer?.Chain);
        return judgement;
    }

    /// <summary>
    /// Checks the sequence number against the sender's earlier packets. Without keys there is no <paramref name="signer"/>, and a replay is
    /// only a hint.
    /// </summary>
    private Judgement Follow(in IpPacket packet, in PacketHeader header, in Trailer trailer, PacketBody body, ChainedKey? signer)
    {
        // Where the capture names no interface, a chain is the only sign of which unnumbered link this is.
        var point = packet.Frame.CapturePoint;
        var chain = point.IsAmbiguous ? signer?.Chain.Name : null;
        var history = _senders[new(point, chain, packet.Source, header.RouterId, header.Area, header.Instance, header.Mode)];
        var proof = signer is null
            ? new Proof(trailer.Sequence, new(default, trailer.KeyId), new(trailer.KeyId.Value))
            : new Proof(trailer.Sequence, signer.Key.Rank, signer.Fingerprint);
        var (verdict, hint) = header switch
        {
            { Protocol: not RoutingProtocol.Ospfv2 } => history.FollowTrailer(packet.Frame, body, proof),
            { Mode: AuthenticationMode.Extended } => history.FollowExtended(packet.Frame, body, proof),
            _ => history.FollowCryptographic(packet.Frame, body, trailer.Sequence, strictSequence),
        };

        if (verdict == Verdict.Replayed && point.IsAmbiguous)
            hint += " Linux cooked v1 names no interface, so it may be a copy from another one: capture with `tcpdump -y LINUX_SLL2`.";
        if (signer is not null)
            return new(verdict, hint);
        return new(Verdict.Unverified, hint is null ? null : $"{hint} Give the keys with --config to check that both packets are genuine.");
    }

    /// <summary>One sender. The area is part of it, because a virtual link shares its address with an interface.</summary>
    private readonly record struct Origin(
        CapturePoint Point, string? Chain, IpAddress Source, RouterId RouterId, AreaId Area, byte Instance, AuthenticationMode Mode);
}
