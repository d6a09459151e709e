using System.Security.Cryptography;
using System.Text;

namespace Pawl.Protocol.Authentication;

/// <summary>Key material. It has no public property and no text, so neither a log nor a serializer shows it by accident.</summary>
public readonly record struct Secret
{
    private readonly byte[]? _bytes;

    public Secret(ReadOnlySpan<byte> bytes) => _bytes = bytes.ToArray();

    public static Secret FromText(string text) => new(Encoding.UTF8.GetBytes(text));

    public ReadOnlySpan<byte> Reveal() => _bytes;

    /// <summary>Tells secrets apart in stored state. It gives a guesser no more than any signed packet does.</summary>
    public SecretFingerprint Fingerprint() => new(HMACSHA256.HashData(Reveal(), "Pawl secret fingerprint"u8).U64(0));

    public bool Equals(Secret other) => CryptographicOperations.FixedTimeEquals(Reveal(), other.Reveal());

    public override int GetHashCode() => Reveal().Length;

    public override string ToString() => "(secret)";
}

public readonly record struct SecretFingerprint(ulong Value);
