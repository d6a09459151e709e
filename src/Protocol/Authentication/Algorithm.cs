using System.Security.Cryptography;
using System.Text.Json.Serialization;

namespace Pawl.Protocol.Authentication;

public enum Algorithm
{
    /// <summary>No digest: the secret is the password of <c>mode: simple</c>.</summary>
    None,
    [JsonStringEnumMemberName("md5")]
    Md5,
    [JsonStringEnumMemberName("hmac-sha-1")]
    HmacSha1,
    [JsonStringEnumMemberName("hmac-sha-256")]
    HmacSha256,
    [JsonStringEnumMemberName("hmac-sha-384")]
    HmacSha384,
    [JsonStringEnumMemberName("hmac-sha-512")]
    HmacSha512,
}

public static class Algorithms
{
    public const int MaxDigestLength = 64;

    extension(Algorithm algorithm)
    {
        /// <summary>L in RFC 5709 §3.3.</summary>
        public int DigestLength => algorithm.Facts().Digest;

        /// <summary>B in RFC 5709 §3.3.</summary>
        public int BlockLength => algorithm.Facts().Block;

        public HashAlgorithmName Hash => algorithm.Facts().Hash;

        public bool IsHmac => algorithm is not (Algorithm.None or Algorithm.Md5);

        private (HashAlgorithmName Hash, int Digest, int Block) Facts() => algorithm switch
        {
            Algorithm.Md5 => (HashAlgorithmName.MD5, 16, 64),
            Algorithm.HmacSha1 => (HashAlgorithmName.SHA1, 20, 64),
            Algorithm.HmacSha256 => (HashAlgorithmName.SHA256, 32, 64),
            Algorithm.HmacSha384 => (HashAlgorithmName.SHA384, 48, 128),
            Algorithm.HmacSha512 => (HashAlgorithmName.SHA512, 64, 128),
            _ => default,
        };
    }
}
