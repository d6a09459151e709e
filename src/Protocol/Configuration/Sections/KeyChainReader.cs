using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration.Syntax;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>A key, and where in the file each of its settings stands.</summary>
internal sealed record DeclaredKey(Key Key, Section Section, Field SecretSource)
{
    public int SecretLength => Key.Secret.Reveal().Length;

    /// <summary>The setting if the key has it, else the key.</summary>
    public Field Place(string setting) => Section[setting] ?? Section.Owner;
}

/// <param name="Keys">The keys that could be read.</param>
/// <param name="IsWhole">Every key could be read, so the checks that compare keys with each other may run.</param>
internal sealed record DeclaredChain(string Name, Field Field, IReadOnlyList<DeclaredKey> Keys, bool IsWhole)
{
    public KeyChain Chain { get; } = new(Name, Keys.Select(declared => declared.Key).ToValueList());

    /// <summary>The protocols and modes that it is used under.</summary>
    public HashSet<(RoutingProtocol Protocol, AuthenticationMode Mode)> Uses { get; } = [];

    /// <summary>It is some block's own chain, and not only under <c>also-accept</c>.</summary>
    public bool IsSentWith { get; set; }
}

/// <summary>Reads <c>key-chains</c>.</summary>
internal static class KeyChainReader
{
    private static readonly string[] Known =
    [
        "id", "algorithm", .. SecretReader.SecretKeys, "direction", "key-preparation",
        "accept-from", "send-from", "send-until", "accept-until",
    ];

    public static List<DeclaredChain> Read(Field? chains, SecretReader secrets)
    {
        List<DeclaredChain> read = [];
        foreach (var (name, field) in chains?.Named("a key chain") ?? [])
        {
            if (Spelling.IsName(name))
                read.Add(ReadChain(name, field, secrets));
            else
                field.Error($"this is no valid name for a key chain. {Spelling.NameRule}");
        }

        return read;
    }

    private static DeclaredChain ReadChain(string name, Field field, SecretReader secrets)
    {
        var items = field.Items("a key");
        if (items is [])
            field.Error("this key chain has no keys. Add one, or remove the chain.");
        if (items is { Count: > ConfigurationLimits.KeysPerChain })
            field.Error($"this key chain has more than {ConfigurationLimits.KeysPerChain} keys. Remove those that have expired.");

        List<DeclaredKey> keys = [];
        Dictionary<KeyId, int> lines = [];
        foreach (var item in items?.Take(ConfigurationLimits.KeysPerChain) ?? [])
        {
            if (item.Section(Known) is not { } section || ReadKey(section, secrets) is not { } key)
                continue;
            if (lines.TryAdd(key.Key.Id, item.At.Line))
                keys.Add(key);
            else
            {
                key.Place("id").Reject(
                    $"the key on line {lines[key.Key.Id]} has the id {key.Key.Id} too. Give each key of a chain its own.");
            }
        }

        return new(name, field, keys, keys.Count > 0 && keys.Count == items?.Count);
    }

    private static DeclaredKey? ReadKey(Section section, SecretReader secrets)
    {
        var id = section.Require("id", "1")?.Number(0, uint.MaxValue);
        var algorithm = section["algorithm"] is not { } named ? Algorithm.None : named.DigestAlgorithm();
        var secret = secrets.Read(section, SecretReader.SecretKeys);
        var direction = section["direction"]?.Choice<KeyDirection>() ?? default;
        var preparation = section["key-preparation"]?.Choice<KeyPreparation>() ?? default;
        var accept = ReadLifetime(section, "accept");
        var send = ReadLifetime(section, "send");
        if (id is null || algorithm is null || secret is null || accept is null || send is null)
            return null;

        var key = new Key(new(id.Value), algorithm.Value, secret.Value.Secret)
        {
            Direction = direction,
            Preparation = preparation,
            Accept = accept.Value,
            Send = send.Value,
        };
        return new(key, section, secret.Value.Source);
    }

    private static Lifetime? ReadLifetime(Section section, string verb)
    {
        var from = section[$"{verb}-from"];
        var until = section[$"{verb}-until"];
        var lifetime = new Lifetime(from?.Time(), until?.Time());
        if ((from is not null && lifetime.From is null) || (until is not null && lifetime.Until is null))
            return null;
        if (lifetime.Start < lifetime.End)
            return lifetime;
        (until ?? from)!.Reject($"`{verb}-until` is not after `{verb}-from`, so the key would never serve. Correct one of the two.");
        return null;
    }
}
