using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;

namespace Pawl.Protocol.Values;

/// <summary>A dictionary for the tables that have an entry for each route. An IPv4 key takes 8 bytes, where a prefix takes 24.</summary>
[SuppressMessage("Naming", "CA1710", Justification = "It has only a part of a dictionary's interface.")]
public sealed class PrefixMap<T> : IReadOnlyCollection<KeyValuePair<Prefix, T>>
{
    private readonly Dictionary<Ipv4Key, T> _ipv4 = [];
    private readonly Dictionary<Prefix, T> _ipv6 = [];

    public int Count => _ipv4.Count + _ipv6.Count;

    public IEnumerable<Prefix> Keys
    {
        get
        {
            foreach (var key in _ipv4.Keys)
                yield return key.ToPrefix();
            foreach (var key in _ipv6.Keys)
                yield return key;
        }
    }

    public IEnumerable<T> Values => _ipv4.Values.Concat(_ipv6.Values);

    public T this[Prefix prefix]
    {
        get => TryGetValue(prefix, out var value) ? value : throw new KeyNotFoundException($"There is no entry for {prefix}.");
        set => Slot(prefix) = value;
    }

    public bool ContainsKey(Prefix prefix) => TryGetValue(prefix, out _);

    public T? GetValueOrDefault(Prefix prefix) => TryGetValue(prefix, out var value) ? value : default;

    public bool TryGetValue(Prefix prefix, [MaybeNullWhen(false)] out T value) =>
        prefix.Family == IpFamily.Ipv4 ? _ipv4.TryGetValue(Ipv4Key.Of(prefix), out value) : _ipv6.TryGetValue(prefix, out value);

    /// <summary>The entry's place, which is added if there is none. It is valid until the next change.</summary>
    public ref T? Slot(Prefix prefix) => ref prefix.Family == IpFamily.Ipv4
        ? ref CollectionsMarshal.GetValueRefOrAddDefault(_ipv4, Ipv4Key.Of(prefix), out _)
        : ref CollectionsMarshal.GetValueRefOrAddDefault(_ipv6, prefix, out _);

    /// <summary>The entry's place, or a null reference. It is valid until the next change.</summary>
    public ref T SlotOrNull(Prefix prefix) => ref prefix.Family == IpFamily.Ipv4
        ? ref CollectionsMarshal.GetValueRefOrNullRef(_ipv4, Ipv4Key.Of(prefix))
        : ref CollectionsMarshal.GetValueRefOrNullRef(_ipv6, prefix);

    public void EnsureCapacity(IpFamily family, int count) =>
        _ = family == IpFamily.Ipv4 ? _ipv4.EnsureCapacity(count) : _ipv6.EnsureCapacity(count);

    /// <summary>Gives memory back if most of the entries have gone.</summary>
    public void Shrink()
    {
        Shrink(_ipv4);
        Shrink(_ipv6);
    }

    public bool Remove(Prefix prefix) => Remove(prefix, out _);

    public bool Remove(Prefix prefix, [MaybeNullWhen(false)] out T value) =>
        prefix.Family == IpFamily.Ipv4 ? _ipv4.Remove(Ipv4Key.Of(prefix), out value) : _ipv6.Remove(prefix, out value);

    public IEnumerator<KeyValuePair<Prefix, T>> GetEnumerator()
    {
        foreach (var (key, value) in _ipv4)
            yield return new(key.ToPrefix(), value);
        foreach (var entry in _ipv6)
            yield return entry;
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static void Shrink<TKey>(Dictionary<TKey, T> map)
        where TKey : notnull
    {
        if (map.Capacity > 1024 && map.Count < map.Capacity / 8)
            map.TrimExcess();
    }

    private readonly record struct Ipv4Key(uint Address, byte Length)
    {
        public static Ipv4Key Of(Prefix prefix) => new((uint)prefix.Address.Bits, prefix.Length);

        public Prefix ToPrefix() => new(new(Address), Length);

        // Seeded per process: prefixes come from the network, and must not be chosen to collide.
        public override int GetHashCode() => HashCode.Combine(Address, Length);
    }
}
