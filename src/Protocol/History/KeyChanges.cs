using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;

namespace Pawl.Protocol.History;

/// <summary>Notices when a chain in use signs with another key, or accepts other keys. It keeps only their IDs.</summary>
internal sealed class KeyChanges
{
    private List<KeyChain> _chains = [];
    private Dictionary<string, (KeyId? Signs, ValueList<KeyId> Accepts)> _seen = [];

    public void Follow(RouterConfiguration configuration) => _chains = [.. configuration.ChainsInUse()];

    public List<HistoryEvent> Review(string cause, DateTimeOffset now)
    {
        var before = _seen;
        _seen = _chains.ToDictionary(
            chain => chain.Name,
            chain => (chain.SendKey(now)?.Id, chain.Keys.Where(key => chain.Accepts(key, now)).Select(key => key.Id).ToValueList()));
        List<HistoryEvent> events = [];
        foreach (var (chain, (signs, accepts)) in _seen)
        {
            if (!before.TryGetValue(chain, out var old) || old == (signs, accepts))
                continue;
            IEnumerable<string> parts =
            [
                .. signs == old.Signs ? [] : (string[])[signs is null ? "has no key to sign with" : $"signs with key {signs}"],
                .. accepts.Except(old.Accepts).Select(id => $"accepts key {id}"),
                .. old.Accepts.Except(accepts).Select(id => $"refuses key {id}"),
            ];
            if (parts.Any())
                events.Add(new(now, EventKind.Key, $"key chain {chain} now {Words.List([.. parts])}", cause));
        }

        return events;
    }
}
