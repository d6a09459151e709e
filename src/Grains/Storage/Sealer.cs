using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Pawl.Interfaces;

namespace Pawl.Grains.Storage;

/// <summary>Encrypts and authenticates what leaves the silos: configurations for Redis, and checkpoints for the edges.</summary>
/// <param name="key">The 32 bytes that every silo of the cluster has.</param>
public sealed class Sealer(byte[] key)
{
    // Format 1: format (1), salt (16), tag (16), then JSON under AES-256-GCM. Each seal has a key of its own, derived from the salt
    // and the purpose: checkpoints are sealed so often that random nonces under one key would meet.
    private const byte Format = 1;
    private const int TagOffset = 17;
    private const int TextOffset = 33;

    private static ReadOnlySpan<byte> Nonce => [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];

    /// <param name="purpose">What and whose it is. It opens for no other.</param>
    public byte[] Seal<T>(T value, string purpose) => SealJson(JsonSerializer.SerializeToUtf8Bytes(value, MessageJson.Options), purpose);

    /// <inheritdoc cref="Seal"/>
    public byte[] SealJson(ReadOnlySpan<byte> plain, string purpose)
    {
        var box = new byte[TextOffset + plain.Length];
        box[0] = Format;
        RandomNumberGenerator.Fill(box.AsSpan(1..TagOffset));
        using var cipher = CipherFor(box, purpose);
        cipher.Encrypt(Nonce, plain, box.AsSpan(TextOffset), box.AsSpan(TagOffset..TextOffset));
        return box;
    }

    /// <summary>Null if it was sealed under another key or for another purpose, was changed, or is of a later format.</summary>
    public T? Open<T>(ReadOnlySpan<byte> box, string purpose)
        where T : class
    {
        if (box.Length < TextOffset || box[0] != Format)
            return null;

        var plain = new byte[box.Length - TextOffset];
        using var cipher = CipherFor(box, purpose);
        try
        {
            cipher.Decrypt(Nonce, box[TextOffset..], box[TagOffset..TextOffset], plain);
            return JsonSerializer.Deserialize<T>(plain, MessageJson.Options);
        }
        catch (Exception failure) when (failure is CryptographicException or JsonException)
        {
            return null;
        }
    }

    private AesGcm CipherFor(ReadOnlySpan<byte> box, string purpose)
    {
        Span<byte> derived = stackalloc byte[32];
        HKDF.Expand(HashAlgorithmName.SHA256, key, derived, [.. box[..TagOffset], .. Encoding.UTF8.GetBytes(purpose)]);
        return new(derived, TextOffset - TagOffset);
    }
}
