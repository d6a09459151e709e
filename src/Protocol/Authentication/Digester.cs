using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Pawl.Protocol.Authentication;

/// <summary>What Apad holds besides its constant.</summary>
public enum SourceInApad
{
    /// <summary>RFC 5709 §3.3.</summary>
    Absent,

    /// <summary>Once, at its start: RFC 7474 §5, and RFC 7166 §4.5.</summary>
    First,

    /// <summary>A misreading of RFC 7474's drafts, used only to explain a failed digest.</summary>
    Repeated,
}

/// <summary>Everything that decides a digest, apart from the packet and its source.</summary>
public sealed record DigestRecipe(Algorithm Algorithm, Secret Secret, KeyPreparation Preparation, ushort? ProtocolId, SourceInApad Source);

/// <summary>One prepared key with a hash context that it reuses, so that a digest allocates nothing. For one thread at a time.</summary>
public sealed class Digester : IDisposable
{
    private const uint ApadWord = 0x878FE1F3;

    /// <summary>
    /// Each call into the hash has a high fixed cost, so a packet up to this size is copied beside its pad and hashed in one call.
    /// </summary>
    private const int MaxJoinedLength = 1536;

    private readonly IncrementalHash _hash;
    private readonly SourceInApad _source;

    /// <summary>What stands in the digest's place while it is computed: Apad, or the MD5 key (RFC 2328 D.4.3).</summary>
    private readonly byte[] _pad;

    public Digester(DigestRecipe recipe)
    {
        var secret = recipe.Secret.Reveal();
        _pad = new byte[recipe.Algorithm.DigestLength];
        if (recipe.Algorithm == Algorithm.Md5)
        {
            secret[..Math.Min(secret.Length, _pad.Length)].CopyTo(_pad);
            _hash = IncrementalHash.CreateHash(recipe.Algorithm.Hash);
            return;
        }

        for (var at = 0; at < _pad.Length; at += 4)
            _pad.Put32(at, ApadWord);
        _source = recipe.Source;

        byte[] key = recipe.ProtocolId is { } id ? [.. secret, (byte)(id >> 8), (byte)id] : [.. secret];
        if (recipe.Preparation == KeyPreparation.Rfc5709 && key.Length > _pad.Length)
            key = CryptographicOperations.HashData(recipe.Algorithm.Hash, key);
        _hash = IncrementalHash.CreateHMAC(recipe.Algorithm.Hash, key);
    }

    /// <summary>False if the host's cryptography refuses the algorithm or the key, as OpenSSL refuses MD5 in FIPS mode.</summary>
    public static bool IsAvailable(DigestRecipe recipe)
    {
        try
        {
            using var digester = new Digester(recipe);
            digester.Compute([], default, stackalloc byte[recipe.Algorithm.DigestLength]);
            return true;
        }
        catch (Exception refusal) when (refusal is CryptographicException or PlatformNotSupportedException)
        {
            return false;
        }
    }

    /// <summary><paramref name="signed"/> is the packet, and what its trailer has before the digest.</summary>
    public void Compute(ReadOnlySpan<byte> signed, IpAddress source, Span<byte> digest)
    {
        var apart = signed.Length > MaxJoinedLength ? signed.Length : 0;
        Span<byte> joined = stackalloc byte[signed.Length - apart + _pad.Length];
        signed[apart..].CopyTo(joined);
        var pad = joined[^_pad.Length..];
        _pad.CopyTo(pad);
        var size = source.Width / 8;
        var sourceBytes = _source switch { SourceInApad.First => size, SourceInApad.Repeated => pad.Length, _ => 0 };
        for (var at = 0; at + size <= sourceBytes; at += size)
            source.Write(pad[at..]);
        if (apart > 0)
            _hash.AppendData(signed);
        _hash.AppendData(joined);
        _hash.GetHashAndReset(digest);
    }

    /// <summary>Compares in constant time.</summary>
    public bool Verifies(ReadOnlySpan<byte> packet, in Trailer trailer, IpAddress source)
    {
        if (trailer.DigestLength != _pad.Length)
            return false;

        Span<byte> expected = stackalloc byte[_pad.Length];
        Compute(packet[..trailer.DigestOffset], source, expected);
        return Difference(expected, packet.Slice(trailer.DigestOffset, trailer.DigestLength)) == 0;
    }

    public void Dispose() => _hash.Dispose();

    /// <summary>
    /// No branch depends on the data. <see cref="CryptographicOperations.FixedTimeEquals"/> does the same by the byte and unoptimised,
    /// which costs a quarter of a digest. Every digest is a whole number of words.
    /// </summary>
    private static uint Difference(ReadOnlySpan<byte> one, ReadOnlySpan<byte> other)
    {
        var difference = 0u;
        for (var at = 0; at < one.Length; at += sizeof(uint))
            difference |= MemoryMarshal.Read<uint>(one[at..]) ^ MemoryMarshal.Read<uint>(other[at..]);
        return difference;
    }
}
