using System.Globalization;
using Pawl.Import.Model;
using Pawl.Import.Yaml;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;

namespace Pawl.Import.Commands;

/// <summary>
/// The commands under <c>key chain</c>. Other protocols have chains too, so a fault counts only once OSPF uses the chain.
/// </summary>
internal sealed class KeyChainSection(Device device, Statement header) : Section
{
    private static readonly string[] DateFormats = ["H:m:s MMM d yyyy", "H:m:s d MMM yyyy", "H:m:s MMMM d yyyy", "H:m:s d MMMM yyyy"];

    private readonly SortedDictionary<uint, ImportedKey> _keys = [];
    private readonly Dictionary<ImportedKey, (UnreadableException Fault, Statement At)> _faults = [];
    private readonly Dictionary<RoutingProtocol, List<ImportedKey>> _resolved = [];
    private ImportedKey? _key;
    private Statement? _firstLifetime;

    private TimeZoneInfo Zone => device.IsCisco ? TimeZoneInfo.Utc : device.Options.Zone;

    public static Section Open(Device device, Words words)
    {
        words.Statement.Leave();
        var name = words.Name();
        device.Chains.TryAdd(name, new(device, words.Statement));
        return device.Chains[name];
    }

    public override bool EndsAtExit()
    {
        var wasInKey = _key is not null;
        _key = null;
        return !wasInKey;
    }

    public override bool Read(Words words)
    {
        if (words.Take("key|"))
        {
            if (words.TakeNumber() is not { } id)
                return false;
            _keys.TryAdd(id, new ImportedKey(id).From(header));
            ImportLimits.Check(_keys.Count, ConfigurationLimits.KeysPerChain, "keys in a chain");
            _key = _keys[id];
        }
        else if (_key is null || !ReadOfKey(words, _key))
        {
            return false;
        }

        _key.From(words.Statement);
        words.Statement.Leave();
        return true;
    }

    /// <summary>Those that the protocol can use, with the one that the source prefers first.</summary>
    public List<ImportedKey> KeysFor(RoutingProtocol protocol, Statement user)
    {
        if (_resolved.TryGetValue(protocol, out var known))
            return known;

        _firstLifetime?.Note(device.IsCisco
            ? "key lifetimes were read as UTC. If the router's clock has another zone, correct them."
            : ImportedKey.ZoneNote(Zone));
        List<ImportedKey> keys = [];
        foreach (var key in device.IsCisco ? _keys.Values.Reverse() : _keys.Values)
        {
            if (_faults.TryGetValue(key, out var found))
                found.Fault.Blame(found.At, "The key is left out.");
            else if (key.Algorithm == Algorithm.None || key.Secret is []
                || (key.Algorithm == Algorithm.Md5 && protocol != RoutingProtocol.Ospfv2))
                key.Origins[1].Differs($"this key has no secret, or no algorithm that {protocol.Name()} has. It is left out.");
            else
                keys.Add(key);
        }

        if (keys.Count == 0)
            user.Differs("this key chain has no key that Pawl can use.");
        _resolved[protocol] = keys;
        return keys;
    }

    private bool ReadOfKey(Words words, ImportedKey key)
    {
        try
        {
            if (words.Take("key-|string"))
                key.Secret = device.IsCisco
                    ? AuthenticationLines.ReadSecret(words, device)
                    : AuthenticationLines.InClear(words.Rest(), words.Statement);
            else if (words.Take("cryptographic-algorithm"))
                key.Algorithm = AuthenticationLines.ReadAlgorithm(words);
            else if (words.Take("accept-lifetime"))
                (key.AcceptFrom, key.AcceptUntil) = ReadLifetime(words);
            else if (words.Take("send-lifetime"))
                (key.SendFrom, key.SendUntil) = ReadLifetime(words);
            else
                return false;
            words.End();
        }
        catch (UnreadableException fault)
        {
            _faults[key] = (fault, words.Statement);
        }

        return true;
    }

    private (DateTimeOffset?, DateTimeOffset?) ReadLifetime(Words words)
    {
        _firstLifetime ??= words.Statement;
        words.Take("local");
        var start = ReadTime(words);
        return (start, words.Take("infinite") ? null : words.Take("duration") ? start?.AddSeconds(words.Number(1)) : ReadTime(words));
    }

    private DateTimeOffset? ReadTime(Words words) => words.Left >= 4 && DateTime.TryParseExact(
        $"{words.Name()} {words.Name()} {words.Name()} {words.Name()}", DateFormats, CultureInfo.InvariantCulture, default, out var time)
            ? ImportedKey.Moment(time, Zone)
            : throw new UnreadableException("a time is not of the form `12:00:00 Jan 31 2027`");
}
