using Pawl.Import.Model;
using Pawl.Import.Yaml;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Packets;

namespace Pawl.Import.Commands;

/// <summary>
/// The authentication commands of an interface, a virtual link, an area or a process. A mode and its keys are given apart.
/// </summary>
internal sealed class AuthenticationLines
{
    private readonly OrderedDictionary<uint, ImportedKey> _digestKeys = [];
    private ImportedKey? _password;
    private Given<string>? _chain;
    private Statement? _unread;

    public Given<AuthenticationMode>? Mode { get; private set; }

    public bool HasKeyFor(AuthenticationMode mode) => mode == AuthenticationMode.Simple ? _password is not null : _digestKeys.Count > 0;

    /// <summary>False if the next word is not about authentication.</summary>
    /// <param name="isWholeLine">False on a virtual link, where other options may follow.</param>
    public bool Read(Words words, Device device, RoutingProtocol protocol, bool isWholeLine)
    {
        try
        {
            if (words.Take("authentication-|key"))
                _password = Key(0, Algorithm.None, words, device, _password);
            else if (words.Take("m|essage-digest-key"))
                ReadDigestKey(words, device);
            else if (words.Take("au|thentication"))
                ReadMode(words, device, protocol);
            else if (words.Take("encryption"))
                throw new UnreadableException("Pawl has no IPsec. Move the link to a key chain (RFC 7166) first");
            else
                return false;
            if (isWholeLine)
                words.End();
            return true;
        }
        catch (UnreadableException)
        {
            _unread = words.Statement;
            throw;
        }
    }

    /// <param name="outer">Where the mode comes from if these lines give none, nearest first.</param>
    public Credentials Resolve(Device device, RoutingProtocol protocol, params AuthenticationLines?[] outer)
    {
        var deciding = outer.Prepend(this).FirstOrDefault(lines => lines is { Mode: not null } or { _unread: not null });
        foreach (var key in _digestKeys.Values.Append(_password).OfType<ImportedKey>())
            key.Origins.ForEach(origin => origin.Idle("the link is not told to authenticate in this way, so the key is not used."));
        if (deciding is null)
            return Credentials.None();
        if (_unread is not null || deciding is not { Mode: { } mode, _unread: null })
            return Credentials.Unusable();

        mode.From.Idle("no link that is carried over authenticates in this way.");
        var preparation = device.IsCisco || protocol != RoutingProtocol.Ospfv2 ? KeyPreparation.Rfc5709 : KeyPreparation.Rfc2104;
        IEnumerable<ImportedKey> keys = mode.Value switch
        {
            AuthenticationMode.None => [],
            AuthenticationMode.Simple => _password is null ? [] : [_password],
            _ when deciding._chain is { } chain => KeysOf(chain, device, protocol),

            // Both routers sign with the key that was configured last.
            _ => _digestKeys.Values.Reverse(),
        };
        if (!device.IsCisco && protocol == RoutingProtocol.Ospfv3 && mode.Value != AuthenticationMode.None)
            mode.From.Note("FRR before 9.1 computes OSPFv3's digest wrongly. Pawl cannot authenticate with a neighbor of that age.");
        return new Credentials(mode.Value, [.. keys]) { Name = deciding._chain?.Value, Preparation = preparation }.From(mode.From);
    }

    public static Algorithm ReadAlgorithm(Words words) => words.Take("md5") ? Algorithm.Md5
        : words.Take("hmac-sha-1|") ? Algorithm.HmacSha1
        : words.Take("hmac-sha-256|") ? Algorithm.HmacSha256
        : words.Take("hmac-sha-384|") ? Algorithm.HmacSha384
        : words.Take("hmac-sha-512|") ? Algorithm.HmacSha512
        : throw words.Lacking("MD5 or an HMAC");

    /// <summary>FRR's secret is one word. IOS's is the rest of the line, after an optional type.</summary>
    public static byte[] ReadSecret(Words words, Device device)
    {
        if (words.Left == 0)
            throw words.Lacking("a secret");
        var type = device.IsCisco && words.Left > 1 && words.Peek is [>= '0' and <= '9'] ? words.Name() : "0";
        return type switch
        {
            "0" => InClear(device.IsCisco ? words.Rest() : words.Name(), words.Statement),
            "7" => Type7.Reveal(words.Name()) ?? throw new UnreadableException("the secret of type 7 is damaged"),
            _ => throw new UnreadableException(
                "the secret is encrypted under a key that only the router has. Put it into the file in clear"),
        };
    }

    public static byte[] InClear(string secret, Statement line)
    {
        if (secret.Contains('\u00A0'))
            line.Note("the secret has a no-break space, which is kept. If a web page or a mail put it there, correct the secret's file.");
        return line.File.BytesOf(secret);
    }

    private static List<ImportedKey> KeysOf(Given<string> name, Device device, RoutingProtocol protocol)
    {
        if (device.Chains.TryGetValue(name.Value, out var chain))
            return chain.KeysFor(protocol, name.From);
        name.From.Differs("this key chain is in none of the files.");
        return [];
    }

    private static ImportedKey Key(uint id, Algorithm algorithm, Words words, Device device, ImportedKey? replaced)
    {
        replaced?.Origins.ForEach(origin => origin.Idle("a later line replaces this key."));
        return new ImportedKey(id) { Algorithm = algorithm, Secret = ReadSecret(words, device) }.From(words.Statement);
    }

    private void ReadDigestKey(Words words, Device device)
    {
        var id = words.Number(0, 255);
        words.Expect("md5");
        _digestKeys[id] = Key(id, Algorithm.Md5, words, device, _digestKeys.GetValueOrDefault(id));
    }

    private void ReadMode(Words words, Device device, RoutingProtocol protocol)
    {
        var line = words.Statement;
        var mode = AuthenticationMode.Cryptographic;
        _chain = null;
        if (words.TakeAny("key-c|hain", "keyc|hain"))
        {
            _chain = new(words.Name(), line);
        }
        else if (words.Take("key-i|d"))
        {
            var id = words.Number(0, 65535);
            words.Expect("hash-algo");
            var algorithm = ReadAlgorithm(words);
            words.Expect("key");
            _digestKeys.Clear();
            _digestKeys[id] = Key(id, algorithm, words, device, null);
        }
        else if (words.Take("null"))
        {
            mode = AuthenticationMode.None;
        }
        else if (protocol != RoutingProtocol.Ospfv2)
        {
            throw new UnreadableException("Pawl authenticates OSPFv3 only with a key chain (RFC 7166), and has no IPsec");
        }
        else if (words.Peek.Contains("-key", StringComparison.OrdinalIgnoreCase) || !words.Take("m|essage-digest"))
        {
            mode = AuthenticationMode.Simple;
        }

        Mode?.From.Idle("a later line replaces this mode.");
        Mode = new(mode, line);
    }
}

/// <summary>
/// IOS's <c>service password-encryption</c>: a two-digit offset into a fixed, public string, which is XORed with the secret.
/// </summary>
internal static class Type7
{
    private static ReadOnlySpan<byte> Pad => "dsfd;kfoA,.iyewrkldJKDHSUBsgvca69834ncxv9873254k;fg87"u8;

    public static byte[]? Reveal(string text)
    {
        if (text is not [>= '0' and <= '5', >= '0' and <= '9', _, ..] || text.Length % 2 != 0 || !text.All(char.IsAsciiHexDigit))
            return null;
        var offset = ((text[0] - '0') * 10) + (text[1] - '0');
        var secret = Convert.FromHexString(text.AsSpan(2));
        for (var i = 0; i < secret.Length; i++)
            secret[i] ^= Pad[(offset + i) % Pad.Length];
        return secret;
    }
}
