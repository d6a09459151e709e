using System.Security.Cryptography;
using Pawl.Protocol.Packets;
using Pawl.Protocol.V2;

namespace Pawl.Protocol.Authentication;

/// <summary>What a verified digest proves: this number was signed with this key.</summary>
public readonly record struct Proof(SequenceNumber Sequence, KeyRank Key, SecretFingerprint Secret);

/// <summary>
/// Signs and verifies packets in one mode (RFC 2328 appendix D, RFC 5709, RFC 7474, RFC 7166). Replay is the neighbor's concern.
/// </summary>
public sealed class Authenticator(AuthenticationSettings settings, RoutingProtocol protocol = RoutingProtocol.Ospfv2) : IDisposable
{
    private readonly PacketCodec _codec = protocol.Dialect.Packets;
    private readonly Dictionary<KeyId, PreparedKey> _keys = !settings.IsNumbered
        ? []
        : settings.Chain.Keys.ToDictionary(
            key => key.Id,
            key => new PreparedKey(key, new(protocol.Dialect.Packets.RecipeFor(settings.Mode, key)), key.Secret.Fingerprint()));

    public AuthenticationSettings Settings => settings;

    /// <summary>Costs at most one digest, and allocates nothing.</summary>
    /// <param name="destination">Only OSPFv3's checksum covers it.</param>
    public Verdict Verify(
        ReadOnlySpan<byte> packet, in PacketHeader header, IpAddress source, DateTimeOffset now, out Proof proof,
        IpAddress destination = default)
    {
        proof = default;
        if (header.Mode != _codec.OnWire(settings.Mode))
            return Verdict.AuthTypeMismatch;
        if (!settings.IsNumbered)
        {
            if (!_codec.ChecksumHolds(packet[..header.Length], source, destination))
                return Verdict.BadChecksum;
            return settings.Mode == AuthenticationMode.Simple ? VerifyPassword(packet, now) : Verdict.Ok;
        }

        if (!Trailer.TryRead(packet, header, out var trailer))
            return Verdict.Malformed;
        if (!_keys.TryGetValue(trailer.KeyId, out var prepared))
            return Verdict.UnknownKey;
        if (!settings.Chain.Accepts(prepared.Key, now))
            return Verdict.KeyNotValid;
        if (!prepared.Digester.Verifies(packet, trailer, source))
            return Verdict.BadDigest;

        proof = new(trailer.Sequence, prepared.Key.Rank, prepared.Fingerprint);
        return Verdict.Ok;
    }

    /// <summary>The packet as it goes on the wire. <paramref name="key"/> is one of the chain's, or null under <c>none</c>.</summary>
    /// <param name="destination">Only OSPFv3's checksum covers it.</param>
    public byte[] Sign(PacketBody body, in Sender sender, Key? key, SequenceNumber sequence, IpAddress destination = default)
    {
        var length = checked((ushort)(_codec.HeaderSize + _codec.SizeOf(body)));
        var header = new PacketHeader(body.Type, length, sender.RouterId, sender.Area, sender.Instance, settings.Mode, protocol);
        var packet = new byte[length + _codec.TrailerSize(settings.Mode, key?.Algorithm ?? Algorithm.None)];
        _codec.WriteHeader(header, packet);
        _codec.WriteBody(body, packet.AsSpan(_codec.HeaderSize), hasTrailer: settings.IsNumbered);

        if (!settings.IsNumbered)
            _codec.FillChecksum(packet, sender.Address, destination);
        if (settings.Mode == AuthenticationMode.None)
            return packet;

        ArgumentNullException.ThrowIfNull(key);
        if (settings.Mode == AuthenticationMode.Simple)
        {
            WritePassword(key.Secret, packet.AsSpan(V2Packets.AuthenticationOffset, AuthenticationSettings.PasswordLength));
            return packet;
        }

        _codec.WriteTrailer(packet, header, key.Id, sequence);
        var digestOffset = packet.Length - key.Algorithm.DigestLength;
        _keys[key.Id].Digester.Compute(packet.AsSpan(0, digestOffset), sender.Address, packet.AsSpan(digestOffset));
        return packet;
    }

    public void Dispose()
    {
        foreach (var prepared in _keys.Values)
            prepared.Digester.Dispose();
    }

    private static void WritePassword(Secret secret, Span<byte> field)
    {
        var password = secret.Reveal();
        field.Clear();
        password[..Math.Min(password.Length, field.Length)].CopyTo(field);
    }

    private Verdict VerifyPassword(ReadOnlySpan<byte> packet, DateTimeOffset now)
    {
        var verdict = Verdict.BadPassword;
        Span<byte> expected = stackalloc byte[AuthenticationSettings.PasswordLength];
        foreach (var key in settings.Chain.Keys)
        {
            WritePassword(key.Secret, expected);
            if (!CryptographicOperations.FixedTimeEquals(expected, packet.Slice(V2Packets.AuthenticationOffset, expected.Length)))
                continue;
            if (settings.Chain.Accepts(key, now))
                return Verdict.Ok;
            verdict = Verdict.KeyNotValid;
        }

        return verdict;
    }

    private sealed record PreparedKey(Key Key, Digester Digester, SecretFingerprint Fingerprint);
}

/// <summary>Who a packet says that it is from.</summary>
public readonly record struct Sender(RouterId RouterId, AreaId Area, IpAddress Address, byte Instance = 0);
