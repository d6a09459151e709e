using System.Security.Cryptography;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Authentication;

/// <summary>Explains a failed digest by trying the mistakes that people and routers are known to make. It accepts nothing.</summary>
public static class NearMisses
{
    /// <summary>The most digests that one explanation costs, however many keys there are.</summary>
    public const int MaxDigests = 512;

    /// <summary>The cause and the remedy for a <c>bad-digest</c> or an <c>unknown-key</c>, or null if no near miss fits.</summary>
    public static string? Explain(ReadOnlySpan<byte> packet, in PacketHeader header, IpAddress source, IEnumerable<Key> keys)
    {
        if (!Trailer.TryRead(packet, header, out var trailer))
            return null;
        var algorithm = AlgorithmOf(trailer.DigestLength);
        if (algorithm == Algorithm.Md5 && header.Protocol != RoutingProtocol.Ospfv2)
            return "The digest has the length of FRR's `hash-algo md5`, and RFC 7166 has no MD5. Give both ends an HMAC-SHA-256 key.";
        if (algorithm == Algorithm.None || (header.Mode == AuthenticationMode.Extended && !algorithm.IsHmac))
            return null;

        var codec = header.Codec;
        foreach (var (key, misses) in Guesses([.. keys], header, trailer.KeyId, algorithm).Take(MaxDigests))
        {
            var recipe = misses.Aggregate(codec.RecipeFor(header.Mode, key), (changed, miss) => miss.Change(changed));
            try
            {
                using var digester = new Digester(recipe);
                if (digester.Verifies(packet, trailer, source))
                    return misses.Length == 0 ? null : Hint(misses);
            }
            catch (Exception refusal) when (refusal is CryptographicException or PlatformNotSupportedException)
            {
                return $"They are signed with {algorithm.Name()}, which this host's OpenSSL refuses. Give both ends an HMAC-SHA-256 key.";
            }
        }

        return null;
    }

    /// <summary>No two algorithms have digests of one length. <see cref="Algorithm.None"/> if none has this one.</summary>
    public static Algorithm AlgorithmOf(int digestLength) =>
        Enum.GetValues<Algorithm>().FirstOrDefault(algorithm => algorithm.DigestLength == digestLength);

    /// <summary>
    /// The combinations of key and mistakes to try, likeliest first: a hint then names no needless mistake, and the budget cuts off the
    /// least likely.
    /// </summary>
    private static IEnumerable<(Key Key, NearMiss[] Misses)> Guesses(Key[] keys, PacketHeader header, KeyId id, Algorithm algorithm)
    {
        IEnumerable<(Key, NearMiss[])> Round(bool named, int mistakes) =>
            from key in keys
            where key.Id == id == named
            from misses in Combinations(Kinds(key, header, algorithm), mistakes)
            select (key, (NearMiss[])[.. Evident(key, id, algorithm), .. misses]);

        (bool Named, int Mistakes)[] rounds = [(true, 0), (true, 1), (false, 0), (true, 2), (false, 1), (true, 3), (false, 2)];
        return rounds.SelectMany(round => Round(round.Named, round.Mistakes));
    }

    /// <summary>The differences that the packet shows without any digest.</summary>
    private static IEnumerable<NearMiss> Evident(Key key, KeyId id, Algorithm algorithm)
    {
        if (key.Id != id)
            yield return NearMiss.OfKeyId(key, id);
        if (key.Algorithm != algorithm)
            yield return NearMiss.OfAlgorithm(key, algorithm);
    }

    /// <summary>The possible mistakes, grouped by kind. A sender can make at most one of each kind.</summary>
    private static IEnumerable<NearMiss>[] Kinds(Key key, in PacketHeader header, Algorithm algorithm)
    {
        var extended = header.Mode == AuthenticationMode.Extended;
        return
        [
            algorithm.IsHmac ? [NearMiss.OfPreparation(key, header.Protocol)] : [],
            NearMiss.OfSecret(key, algorithm),
            extended ? NearMiss.OfProtocolId(header.Protocol) : [],
            extended ? NearMiss.OfApad(header.Protocol) : [],
        ];
    }

    private static IEnumerable<NearMiss[]> Combinations(IEnumerable<NearMiss>[] kinds, int count) => count == 0
        ? [[]]
        : from at in Enumerable.Range(0, kinds.Length)
          from first in kinds[at]
          from rest in Combinations(kinds[(at + 1)..], count - 1)
          select (NearMiss[])[first, .. rest];

    private static string Hint(NearMiss[] misses)
    {
        // Each remedy follows its finding, so that its "that" is never in doubt. One that several share is said once, last.
        var sentences = misses.Select((miss, at) =>
        {
            var opening = at == 0 ? "The digest verifies with" : "It also takes";
            var shared = at + 1 < misses.Length && misses[at + 1].Remedy == miss.Remedy;
            return shared ? $"{opening} {miss.Finding}." : $"{opening} {miss.Finding}. {miss.Remedy}";
        });
        return string.Join(' ', sentences);
    }
}
