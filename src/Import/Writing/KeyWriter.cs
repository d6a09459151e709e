using System.Globalization;
using Pawl.Import.Model;
using Pawl.Import.Yaml;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Packets;

namespace Pawl.Import.Writing;

/// <summary>Writes <c>authentication</c> blocks, the chains that they name, and the files of their secrets.</summary>
internal sealed class KeyWriter
{
    private const int PasswordLength = 8;
    private const int LongestName = 32;

    /// <summary>RFC 7166 §4.5 appends the protocol ID to the secret.</summary>
    private const int ProtocolIdLength = 2;

    private readonly string _stem;
    private readonly Dictionary<Credentials, Node> _blocks = [];
    private readonly HashSet<string> _names = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, int> _uses = [];

    /// <summary>Links with the same keys come to share one <see cref="Credentials"/>, and so one chain.</summary>
    public KeyWriter(ImportedRouter router, string stem)
    {
        _stem = Tidy(stem, "pawl");
        Dictionary<string, Credentials> known = [];
        Dictionary<Credentials, Credentials> seen = [];
        var links = router.Instances.SelectMany(instance => instance.Areas.Values
            .SelectMany(area => area.VirtualLinks.Append(area.OfNetworks)).OfType<LinkEntry>().Concat(instance.Links));
        foreach (var link in links)
        {
            var own = link.Credentials;
            if (!seen.ContainsKey(own))
                seen[own] = Share(own, known);
            link.Credentials = seen[own];
        }
    }

    public Map Chains { get; private set; } = new();

    public List<SecretFile> Files { get; } = [];

    /// <summary>What is safe both as a chain's name and in a file's.</summary>
    public static string Tidy(string? name, string otherwise) =>
        string.Concat((name ?? "").Take(LongestName).Select(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '.' ? c : '-')).Trim('-', '.')
            is [_, ..] tidy ? tidy : otherwise;

    /// <summary>Forgets the last draft.</summary>
    public void Start()
    {
        Chains = new() { IsBlock = true };
        _blocks.Clear();
        _names.Clear();
        _uses.Clear();
        Files.Clear();
    }

    /// <param name="credentials">They must be usable.</param>
    public Node Block(Credentials credentials)
    {
        if (_blocks.TryGetValue(credentials, out var known))
            return known;

        var block = new Map().Set("mode", credentials.Mode.Name()).For(credentials);
        var keys = credentials.Keys.Kept().ToList();
        if (credentials.Mode == AuthenticationMode.Simple)
        {
            block.Set("password-file", FileOf(Cut(keys[0].Secret, PasswordLength), "password"), keys[0].Origins);
        }
        else if (credentials.Mode != AuthenticationMode.None)
        {
            var name = Unique(Tidy(credentials.Name, keys.TrueForAll(key => key.Algorithm == Algorithm.Md5) ? "md5" : "hmac"));
            HashSet<(DateTimeOffset?, DateTimeOffset?)> sending = [];
            var written = keys.Select(key => Key(key, name, credentials.Preparation, sending.Add((key.SendFrom, key.SendUntil))));
            Chains.Set(name, new Sequence(written).For(credentials));
            block.Set("key-chain", name);
        }

        _blocks[credentials] = block;
        return block;
    }

    private static Credentials Share(Credentials own, Dictionary<string, Credentials> known)
    {
        var content = $"{own.Mode} {own.Preparation} " + string.Join(' ', own.Keys.Select(key => $"{key.Id},{key.Algorithm},"
            + $"{key.SecretHash},{key.AcceptFrom},{key.AcceptUntil},{key.SendFrom},{key.SendUntil}"));
        if (known.TryAdd(content, own))
            return own;

        var shared = known[content].From(own.Origins);
        foreach (var (first, second) in shared.Keys.Zip(own.Keys).Where(pair => pair.First != pair.Second))
            first.From(second.Origins);
        return shared;
    }

    private static byte[] Cut(byte[] secret, int length) => secret[..Math.Min(secret.Length, length)];

    private static string? Time(DateTimeOffset? moment) =>
        moment?.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);

    /// <param name="sends">False if the source prefers another key whenever this one is valid.</param>
    private Map Key(ImportedKey key, string chain, KeyPreparation preparation, bool sends)
    {
        var algorithm = key.Algorithm;
        var secret = algorithm == Algorithm.Md5 ? Cut(key.Secret, algorithm.DigestLength) : key.Secret;
        var isDisputed = algorithm.IsHmac && secret.Length > algorithm.DigestLength - ProtocolIdLength
            && secret.Length <= algorithm.BlockLength;
        return new Map().For(key)
            .Set("id", key.Id)
            .Set("algorithm", algorithm.Name())
            .Set("secret-file", FileOf(secret, $"{chain}-{key.Id}"))
            .Set("key-preparation", isDisputed ? preparation.Name() : null)
            .Set("direction", sends ? null : "in")
            .Set("accept-from", Time(key.AcceptFrom))
            .Set("send-from", sends ? Time(key.SendFrom) : null)
            .Set("send-until", sends ? Time(key.SendUntil) : null)
            .Set("accept-until", Time(key.AcceptUntil));
    }

    private string FileOf(byte[] secret, string name)
    {
        // Pawl takes one LF or CRLF off the end.
        Files.Add(new($"{Unique($"{_stem}-{name}")}.key", [.. secret, .. secret is [.., (byte)'\r'] ? "\r\n"u8 : "\n"u8]));
        return Files[^1].Name;
    }

    private string Unique(string name)
    {
        while (true)
        {
            _uses[name] = _uses.GetValueOrDefault(name) + 1;
            var numbered = _uses[name] == 1 ? name : $"{name}-{_uses[name]}";
            if (_names.Add(numbered))
                return numbered;
        }
    }
}
