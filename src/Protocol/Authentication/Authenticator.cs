using System.Security.Cryptography;
using System.Text.Json.Serialization;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Authentication;

/// <param name="StrictSequence">Under <c>cryptographic</c>, refuse a number that equals the last.</param>
public sealed record AuthenticationSettings(AuthenticationMode Mode, KeyChain Chain, bool StrictSequence = false)
{
    public const int PasswordLength = 8;

    public static readonly AuthenticationSettings None = new(AuthenticationMode.None, KeyChain.Empty);

    [JsonIgnore]
    public bool IsNumbered => Mode is AuthenticationMode.Cryptographic or AuthenticationMode.Extended;

    /// <summary>The room that every packet leaves for its trailer, whichever key comes to sign it.</summary>
    public int TrailerSize() => Chain.Keys.Select(key => Trailer.Size(Mode, key.Algorithm)).DefaultIfEmpty().Max();
}

/// <summary>What a verified digest proves: this number was signed with this key.</summary>
public readonly record struct Proof(SequenceNumber Sequence, KeyRank Key, SecretFingerprint Secret);

/// <summary>
/// Signs and verifies the packets of one interface (RFC 2328 appendix D, RFC 5709, RFC 7474). Replay is the neighbor's concern.
/// </summary>
public sealed class Authenticator(AuthenticationSettings settings) : IDisposable
{
    private readonly Dictionary<KeyId, PreparedKey> _keys = !settings.IsNumbered
        ? []
        : settings.Chain.Keys.ToDictionary(
            key => key.Id, key => new PreparedKey(key, new(DigestRecipe.For(settings.Mode, key)), key.Secret.Fingerprint()));

    public AuthenticationSettings Settings => settings;

    /// <summary>Costs at most one digest, and allocates nothing.</summary>
    public Verdict Verify(ReadOnlySpan<byte> packet, in PacketHeader header, Ipv4Address source, DateTimeOffset now, out Proof proof)
    {
        proof = default;
        if (header.Mode != settings.Mode)
            return Verdict.AuthTypeMismatch;
        if (!settings.IsNumbered)
        {
            if (!PacketChecksum.Holds(packet[..header.Length]))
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
    public byte[] Sign(PacketBody body, in Sender sender, Key? key, SequenceNumber sequence)
    {
        var header = new PacketHeader(
            body.Type, checked((ushort)(PacketHeader.Size + body.Size())), sender.RouterId, sender.Area, sender.Instance, settings.Mode);
        var packet = new byte[header.Length + Trailer.Size(settings.Mode, key?.Algorithm ?? Algorithm.None)];
        header.Write(packet);
        body.Write(packet.AsSpan(PacketHeader.Size));

        if (!settings.IsNumbered)
            PacketChecksum.Fill(packet);
        if (settings.Mode == AuthenticationMode.None)
            return packet;

        ArgumentNullException.ThrowIfNull(key);
        if (settings.Mode == AuthenticationMode.Simple)
        {
            WritePassword(key.Secret, packet.AsSpan(PacketHeader.AuthenticationOffset, AuthenticationSettings.PasswordLength));
            return packet;
        }

        Trailer.Write(packet, header, key.Id, sequence);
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
            if (!CryptographicOperations.FixedTimeEquals(expected, packet.Slice(PacketHeader.AuthenticationOffset, expected.Length)))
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
public readonly record struct Sender(RouterId RouterId, AreaId Area, Ipv4Address Address, byte Instance = 0);
