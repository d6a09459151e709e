using System.Collections.Concurrent;

namespace Pawl.Grains;

/// <summary>The keys of the routers and the interfaces that are at work on this silo.</summary>
public sealed class Roster
{
    public KeySet Routers { get; } = new();

    public KeySet Interfaces { get; } = new();

    public sealed class KeySet
    {
        private readonly ConcurrentDictionary<string, bool> _keys = [];

        public ICollection<string> Keys => _keys.Keys;

        internal void Set(string key, bool present) => _ = present ? _keys.TryAdd(key, true) : _keys.TryRemove(key, out _);
    }
}
