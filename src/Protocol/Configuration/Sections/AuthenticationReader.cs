using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration.Syntax;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>Reads one router's <c>authentication</c> blocks, and binds them to its chains.</summary>
internal sealed class AuthenticationReader(IReadOnlyList<DeclaredChain> chains, SecretReader secrets)
{
    private static readonly string[] ModeKeys = ["mode", "key-chain", .. SecretReader.PasswordKeys, "strict-sequence"];

    private readonly Dictionary<string, DeclaredChain> _byName = chains.ToDictionary(chain => chain.Name);
    private readonly List<KeyChain> _passwords = [];

    /// <summary>The declared chains, and one for each password read so far.</summary>
    public ValueList<KeyChain> Chains => [.. chains.Select(declared => declared.Chain), .. _passwords];

    public static void WarnOfLongPassword(Field source, int length)
    {
        if (length > AuthenticationSettings.PasswordLength)
            source.Warn($"{source.Label} is cut to 8 bytes, all that `mode: simple` carries. Shorten it.");
    }

    /// <summary>The chain of one key that stands for a password. Its name is one that no declared chain can have.</summary>
    public static KeyChain? ReadPassword(Section block, string owner, SecretReader secrets)
    {
        if (secrets.Read(block, SecretReader.PasswordKeys) is not var (secret, source))
            return null;
        var bytes = secret.Reveal();
        WarnOfLongPassword(source, bytes.Length);
        var sent = new Secret(bytes[..Math.Min(bytes.Length, AuthenticationSettings.PasswordLength)]);
        return new($"password of {owner}", [new(new(0), Algorithm.None, sent)]);
    }

    /// <summary>
    /// Reads an <c>authentication</c> block. An invalid one is reported once and counts as <c>none</c>, so that inheriting it adds no
    /// further errors.
    /// </summary>
    /// <param name="onlyFor">The protocol in whose own map it stands, if it does.</param>
    /// <returns>Null if there is no block.</returns>
    public AuthenticationSettings? Read(Field? field, string owner, RoutingProtocol? onlyFor = null) =>
        field is null ? null : ReadBlock(field, owner, onlyFor) ?? AuthenticationSettings.None;

    /// <summary>Notes that a protocol runs with these settings, so that their chain is judged for it.</summary>
    public void Use(AuthenticationSettings settings, RoutingProtocol protocol, Field user)
    {
        if (settings.Mode == AuthenticationMode.Simple && protocol != RoutingProtocol.Ospfv2)
        {
            user.Error($"{protocol.Name()} has no `mode: simple`. Give it a mode of its own, here, on the area or at the top, as in "
                + $"`{protocol.Name()}: {{authentication: {{mode: cryptographic, key-chain: NAME}}}}`.");
        }
        else if (_byName.TryGetValue(settings.Chain.Name, out var declared))
        {
            declared.Uses.Add((protocol, settings.Mode));
            declared.IsSentWith = true;
        }

        foreach (var accepted in settings.AlsoAccept)
            _byName.GetValueOrDefault(accepted.Chain.Name)?.Uses.Add((protocol, accepted.Mode));
    }

    private AuthenticationSettings? ReadBlock(Field field, string owner, RoutingProtocol? onlyFor)
    {
        if (field.Node is ScalarNode)
        {
            field.Reject("`authentication` must be a map. Write `{mode: extended, key-chain: NAME}`, or `{mode: none}`.");
            return null;
        }

        if (field.Section([.. ModeKeys, "also-accept"]) is not { } block)
            return null;

        var own = ReadMode(block, owner);
        var entries = ReadEntries(block["also-accept"], owner);
        if (own is null || entries is [])
            return own;
        return own with { AlsoAccept = AlsoAcceptRules.Check(own.Own, entries, onlyFor) };
    }

    private List<DeclaredMode> ReadEntries(Field? list, string owner)
    {
        var items = list?.Items("an entry of `also-accept`") ?? [];
        List<DeclaredMode> entries = [];
        foreach (var item in items)
        {
            if (item.Node is ScalarNode)
                item.Reject("an entry of `also-accept` must be a map. Write `{mode: cryptographic, key-chain: NAME}`, or `{mode: none}`.");
            else if (item.Section([.. ModeKeys, "follow"]) is { } entry && ReadMode(entry, owner) is { } read)
                entries.Add(new(read.Own, entry));
        }

        return entries;
    }

    private AuthenticationSettings? ReadMode(Section block, string owner)
    {
        if (block.Require("mode", "extended")?.Choice<AuthenticationMode>() is not { } mode)
            return null;

        var strict = block["strict-sequence"]?.Boolean() ?? false;
        if (strict && mode is AuthenticationMode.None or AuthenticationMode.Simple)
            block["strict-sequence"]!.Warn($"`mode: {mode.Name()}` has no sequence numbers. Remove `strict-sequence`.");

        var password = SecretReader.PasswordKeys.Select(key => block[key]).FirstOrDefault(given => given is not null);
        var named = block["key-chain"];
        if (mode == AuthenticationMode.None)
        {
            (named ?? password)?.Warn("`mode: none` uses no secret, so packets go unauthenticated. Change the mode, or remove this.");
            return AuthenticationSettings.None;
        }

        if (password is not null && mode != AuthenticationMode.Simple)
            password.Error($"{password.Label} goes with `mode: simple` only. Put the secret in a chain, and name that with `key-chain`.");
        else if (password is not null && named is not null)
            password.Error($"{password.Label} and `key-chain` both give the password. Keep one of them.");
        else if (password is null && named is null && mode == AuthenticationMode.Simple)
            block.Missing(ModeKeys, "`mode: simple` needs a password. Add `password`, `password-file`, `password-env` or `key-chain`.");
        else if ((password is null ? Bind(block.Require("key-chain", "NAME")) : AddPassword(block, owner)) is { } chain)
            return new(mode, chain, strict);
        return null;
    }

    private KeyChain? AddPassword(Section block, string owner)
    {
        var chain = ReadPassword(block, owner, secrets);
        if (chain is not null && !_passwords.Contains(chain))
            _passwords.Add(chain);
        return chain;
    }

    private KeyChain? Bind(Field? field)
    {
        if (field?.Text() is not { } name)
            return null;
        if (_byName.TryGetValue(name, out var declared))
            return declared.Chain;

        var names = chains.Where(chain => chain.Field.Node is ListNode).Select(chain => chain.Name);
        field.Reject($"no key chain has this name. Define it under `key-chains`{Spelling.OrNearest(name, names)}.");
        return null;
    }
}
