using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Interfaces;

/// <summary>The checks of RFC 2328 §8.2 and §10.5. Until its digest verifies, a packet changes nothing but a counter.</summary>
internal sealed class Receiver(InterfaceSpec spec, Authenticator authenticator, DropCounter drops)
{
    /// <summary>A diagnosis costs many digests, and a forged packet may cost only one.</summary>
    private static readonly TimeSpan DiagnosisInterval = TimeSpan.FromSeconds(5);

    private Instant _diagnosedAt = Instant.LongAgo;
    private (Ipv4Address Source, string Text)? _nearMiss;

    /// <summary>The last near miss, until its sender's packets verify.</summary>
    public string? Hint => _nearMiss is var (source, text) ? $"Packets from {source} fail. {text}" : null;

    /// <param name="admits">The interface's say on who may be a neighbor.</param>
    public (NeighborKey From, VerifiedPacket Packet)? Receive(
        in Datagram datagram, InterfaceState state, Func<NeighborKey, PacketType, Verdict> admits, in Moment now)
    {
        var packet = datagram.Payload.Span;
        PacketBody? body = null;
        var verdict = Authenticate(datagram, state, now, out var header, out var proof);
        var from = new NeighborKey(header.RouterId, datagram.Source);
        if (verdict == Verdict.Ok)
        {
            if (_nearMiss?.Source == datagram.Source)
                _nearMiss = null;
            body = PacketBody.Read(header.Type, header.BodyOf(packet));
            verdict = Check(header, body, datagram.Source);
        }

        if (verdict == Verdict.Ok)
            verdict = admits(from, header.Type);
        if (verdict == Verdict.Ok && body is not null)
            return (from, new(body, proof));

        var logDue = drops.Count(verdict, now.Instant);
        var failedDigest = verdict is Verdict.BadDigest or Verdict.UnknownKey;
        if ((failedDigest && FindsNewNearMiss(datagram, header, now.Instant)) || logDue)
        {
            var key = header.Length > 0 && verdict != Verdict.Malformed && Trailer.TryRead(packet, header, out var trailer)
                ? trailer.KeyId
                : default;
            var advice = failedDigest && _nearMiss is { } miss && miss.Source == datagram.Source
                ? miss.Text
                : DropAdvice.For(verdict, spec, header, key, body as Hello);
            drops.Log(verdict, datagram.Source, advice, now.Instant);
        }

        return null;
    }

    private Verdict Authenticate(in Datagram datagram, InterfaceState state, in Moment now, out PacketHeader header, out Proof proof)
    {
        proof = default;
        if (!PacketHeader.TryRead(datagram.Payload.Span, out header))
            return Verdict.Malformed;
        if (header.Instance != 0)
            return Verdict.InstanceMismatch;

        var forUs = datagram.Destination == Ipv4Address.AllSpfRouters || datagram.Destination == spec.Identity.Address.Local
            || (datagram.Destination == Ipv4Address.AllDRouters && state is InterfaceState.Dr or InterfaceState.Backup);
        return forUs ? authenticator.Verify(datagram.Payload.Span, header, datagram.Source, now.Wall, out proof) : Verdict.BadDestination;
    }

    private Verdict Check(in PacketHeader header, PacketBody? body, Ipv4Address source)
    {
        var (identity, settings) = (spec.Identity, spec.Settings);
        if (header.RouterId == identity.RouterId)
            return Verdict.OwnRouterId;
        if (header.Area != identity.Area)
            return Verdict.AreaMismatch;

        // Under AuType 3 the source is signed, so checking it stops a packet recorded on another link with the same key.
        var mustBeOnLink = identity.Type == NetworkType.Broadcast || (header.Mode == AuthenticationMode.Extended && !identity.Unnumbered);
        if (source == Ipv4Address.Any || source == identity.Address.Local || (mustBeOnLink && !identity.Address.Network.Contains(source)))
            return Verdict.BadSource;

        return body switch
        {
            null => Verdict.Malformed,
            _ when header.RouterId == default => Verdict.Malformed,
            Hello hello when identity.Type == NetworkType.Broadcast && hello.Mask != identity.Address.Network.Mask => Verdict.MaskMismatch,
            Hello hello when hello.HelloInterval != settings.HelloInterval => Verdict.HelloIntervalMismatch,
            Hello hello when hello.DeadInterval != settings.DeadInterval => Verdict.DeadIntervalMismatch,
            Hello hello when ((hello.Options ^ identity.Options) & (OspfOptions.External | OspfOptions.Nssa)) != 0 =>
                Verdict.OptionsMismatch,
            _ => Verdict.Ok,
        };
    }

    private bool FindsNewNearMiss(in Datagram datagram, in PacketHeader header, Instant now)
    {
        if (now - _diagnosedAt < DiagnosisInterval)
            return false;

        _diagnosedAt = now;
        if (NearMisses.Explain(datagram.Payload.Span, header, datagram.Source, authenticator.Settings.Chain.Keys) is not { } text)
            return false;
        var isNew = _nearMiss is null;
        _nearMiss = (datagram.Source, text);
        return isNew;
    }
}
