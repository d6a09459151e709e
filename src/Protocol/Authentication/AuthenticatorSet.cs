using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Authentication;

/// <summary>An <see cref="Authenticator"/> for each mode that an interface accepts.</summary>
internal sealed class AuthenticatorSet(AuthenticationSettings settings, RoutingProtocol protocol) : IDisposable
{
    /// <summary>
    /// OSPFv3's packets do not show their mode. One whose key is in both chains counts for the stronger, or the weaker could never go.
    /// </summary>
    private readonly Authenticator[] _strongestFirst =
        [.. Enumerable.Reverse(settings.Modes()).Select(accepted => new Authenticator(new(accepted.Mode, accepted.Chain), protocol))];

    public AuthenticationSettings Settings => settings;

    /// <param name="accepted">One of the settings' modes.</param>
    public Authenticator For(AcceptedMode accepted) =>
        _strongestFirst.First(each => (each.Settings.Mode, each.Settings.Chain) == (accepted.Mode, accepted.Chain));

    /// <summary>The keys of the modes that look like this packet on the wire.</summary>
    public IEnumerable<Key> KeysFor(PacketHeader header) => _strongestFirst
        .Where(each => header.Codec.OnWire(each.Settings.Mode) == header.Mode)
        .SelectMany(each => each.Settings.Chain.Keys);

    /// <summary>Costs a digest for each chain that has the packet's key id, which is two at most.</summary>
    public Verdict Verify(in Datagram datagram, in PacketHeader header, DateTimeOffset now, out Proof proof, out Strength strength)
    {
        var packet = datagram.Payload.Span;
        var nearest = Verdict.AuthTypeMismatch;
        foreach (var authenticator in _strongestFirst)
        {
            var verdict = authenticator.Verify(packet, header, datagram.Source, now, out proof, datagram.Destination);
            if (verdict == Verdict.Ok)
            {
                var isMd5 = Trailer.TryRead(packet, header, out var trailer) && trailer.DigestLength == Algorithm.Md5.DigestLength;
                strength = Strengths.Of(authenticator.Settings.Mode, isMd5);
                return verdict;
            }

            if (Nearness(verdict) > Nearness(nearest))
                nearest = verdict;
        }

        proof = default;
        strength = default;
        return nearest;
    }

    public void Dispose()
    {
        foreach (var authenticator in _strongestFirst)
            authenticator.Dispose();
    }

    /// <summary>The verdict of the mode that came nearest to accepting a packet says most about it.</summary>
    private static int Nearness(Verdict verdict) => verdict switch
    {
        Verdict.AuthTypeMismatch => 0,
        Verdict.UnknownKey => 1,
        Verdict.KeyNotValid => 3,
        _ => 2,
    };
}
