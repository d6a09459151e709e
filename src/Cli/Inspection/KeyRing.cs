using Pawl.Cli.Inspection.Captures;
using Pawl.Cli.Output;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Packets;

namespace Pawl.Cli.Inspection;

/// <summary>Every key of a configuration. A capture does not say which interface, and so which chain, a packet was meant for.</summary>
internal sealed class KeyRing(IReadOnlyList<KeyChain> chains) : IDisposable
{
    private readonly ILookup<KeyId, ChainedKey> _keys = chains
        .SelectMany(chain => chain.Keys.Where(key => key.Algorithm != Algorithm.None).Select(key => new ChainedKey(chain, key)))
        .ToLookup(chained => chained.Key.Id);

    private readonly Authenticator[] _passwords = [.. chains.Select(chain => new Authenticator(new(AuthenticationMode.Simple, chain)))];
    private readonly Diagnosis _diagnosis = new([.. chains.SelectMany(chain => chain.Keys)]);

    /// <inheritdoc cref="Protocol.Configuration.KeyFile.HasAlsoAccept"/>
    public bool HasAlsoAccept { get; init; }

    private bool IsEmpty { get; } = chains.All(chain => chain.Keys.Count == 0);

    public Judgement VerifyPassword(in IpPacket packet, in PacketHeader header)
    {
        if (IsEmpty)
            return new(Verdict.Unverified);

        var judgement = new Judgement(Verdict.BadPassword);
        foreach (var chain in _passwords)
        {
            var verdict = chain.Verify(packet.Payload.Span, header, packet.Source, packet.Frame.Time ?? default, out _);
            if (verdict == Verdict.Ok || (verdict == Verdict.KeyNotValid && packet.Frame.Time is null))
                return new(Verdict.Ok);
            if (verdict == Verdict.KeyNotValid)
                judgement = new(verdict, $"The password is in {NameOf(chain.Settings.Chain)}, which did not accept it at that time.");
        }

        return judgement;
    }

    /// <param name="signer">The key that verified, if the verdict is <c>ok</c>.</param>
    public Judgement VerifyDigest(in IpPacket packet, in PacketHeader header, in Trailer trailer, out ChainedKey? signer)
    {
        signer = null;
        if (IsEmpty)
            return new(Verdict.Unverified);

        ChainedKey? rightButInvalid = null, wrongButValid = null, wrongAndInvalid = null;
        foreach (var key in _keys[trailer.KeyId])
        {
            switch (key.Verifies(packet, header, trailer), key.IsAccepted(packet.Frame.Time))
            {
                case (true, true):
                    signer = key;
                    return new(Verdict.Ok);
                case (true, false):
                    rightButInvalid ??= key;
                    break;
                case (false, true) when header.Protocol != RoutingProtocol.Ospfv2 && wrongButValid?.Key.Algorithm == Algorithm.Md5:
                    // That key can only be meant for OSPFv2.
                    wrongButValid = key;
                    break;
                case (false, true):
                    wrongButValid ??= key;
                    break;
                case (false, false):
                    wrongAndInvalid ??= key;
                    break;
            }
        }

        if (rightButInvalid is not null)
            return new(Verdict.KeyNotValid, $"The digest is right, but {WhyNotValid(rightButInvalid, packet.Frame.Time)}");
        if (wrongButValid is not null)
            return new(Verdict.BadDigest, _diagnosis.Explain(packet, header, trailer) ?? WhyNeverRight(wrongButValid.Key, header, trailer));
        if (wrongAndInvalid is not null)
            return new(Verdict.KeyNotValid, $"The digest is wrong too, and {WhyNotValid(wrongAndInvalid, packet.Frame.Time)}");
        return new(Verdict.UnknownKey, _diagnosis.Explain(packet, header, trailer));
    }

    public void Dispose()
    {
        foreach (var key in _keys.SelectMany(keys => keys))
            key.Dispose();
        foreach (var chain in _passwords)
            chain.Dispose();
    }

    private static string NameOf(KeyChain chain) => $"key chain {Printable.Text(chain.Name)}";

    private static string WhyNotValid(ChainedKey chained, DateTimeOffset? time)
    {
        var key = chained.Key;
        var name = $"key {key.Id} of {NameOf(chained.Chain)}";
        if (!key.Receives)
            return $"{name} has `direction: out`. Make that `both` to accept packets with it.";
        return time < key.Accept.Start
            ? $"{name} has `accept-from: {key.Accept.Start.UtcDateTime:s}Z`. Make that earlier, or check the sender's clock."
            : $"{name} has `accept-until: {key.Accept.End.UtcDateTime:s}Z`. Make that later, or move the sender to the next key.";
    }

    /// <summary>Explains a bad digest by what can be seen without the right secret: an algorithm that does not fit.</summary>
    private static string? WhyNeverRight(Key key, in PacketHeader header, in Trailer trailer)
    {
        if (header.Mode == AuthenticationMode.Extended && !key.Algorithm.IsHmac)
        {
            var taker = header.Protocol == RoutingProtocol.Ospfv2 ? "`mode: extended`" : "OSPFv3";
            return $"Key {key.Id} has `algorithm: md5`, and {taker} takes an HMAC. Give it the sender's algorithm and secret.";
        }

        var used = NearMisses.AlgorithmOf(trailer.DigestLength);
        return used == key.Algorithm || used == Algorithm.None
            ? null
            : $"The digest has the length of `algorithm: {used.Name()}`, and key {key.Id} has `{key.Algorithm.Name()}`. "
                + "Give both ends the same algorithm and secret.";
    }
}

/// <summary>A key with its chain, which decides when it is valid.</summary>
internal sealed class ChainedKey(KeyChain chain, Key key) : IDisposable
{
    private readonly Dictionary<(RoutingProtocol, AuthenticationMode), Digester> _digesters = [];

    public KeyChain Chain => chain;

    public Key Key => key;

    public SecretFingerprint Fingerprint { get; } = key.Secret.Fingerprint();

    public bool Verifies(in IpPacket packet, in PacketHeader header, in Trailer trailer)
    {
        if (header.Mode == AuthenticationMode.Extended && !key.Algorithm.IsHmac)
            return false;
        if (!_digesters.TryGetValue((header.Protocol, header.Mode), out var digester))
        {
            digester = new(header.Codec.RecipeFor(header.Mode, key));
            _digesters.Add((header.Protocol, header.Mode), digester);
        }

        return digester.Verifies(packet.Payload.Span, trailer, packet.Source);
    }

    /// <summary>Whether the key was accepted at a frame's time. For a frame without a time, lifetimes are ignored.</summary>
    public bool IsAccepted(DateTimeOffset? time) => time is { } known ? chain.Accepts(key, known) : key.Receives;

    public void Dispose()
    {
        foreach (var digester in _digesters.Values)
            digester.Dispose();
    }
}
