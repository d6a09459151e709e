using Pawl.Protocol.Authentication;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Interfaces;

/// <summary>
/// The addresses whose Hellos fail authentication. Anybody can forge those, so the list has a fixed size, allocates nothing for a packet,
/// and decides nothing.
/// </summary>
internal sealed class UnverifiedList
{
    /// <summary>Beyond it, the one that has been silent longest makes room.</summary>
    public const int MaxEntries = 16;

    /// <summary>The sender's intervals are unknown, so it stays for at least the usual dead interval.</summary>
    private static readonly TimeSpan ShortestStay = TimeSpan.FromSeconds(40);

    private readonly List<Entry> _entries = [];

    public void Note(IpAddress source, Verdict verdict, in PacketHeader header, KeyId key, Instant now)
    {
        if (header.Type != PacketType.Hello)
            return;

        var known = IndexOf(source);
        var since = known >= 0 ? _entries[known].Since : now;
        if (known >= 0 || _entries.Count == MaxEntries)
            _entries.RemoveAt(Math.Max(known, 0));
        _entries.Add(new(source, verdict, header, key, since, now));
    }

    public void Remove(IpAddress source)
    {
        if (IndexOf(source) is >= 0 and var known)
            _entries.RemoveAt(known);
    }

    public void Clear() => _entries.Clear();

    public IEnumerable<NeighborView> Describe(InterfaceSpec spec, Receiver receiver, Instant now)
    {
        _entries.RemoveAll(entry => now - entry.HeardAt > ShortestStay && (now - entry.HeardAt).TotalSeconds > spec.Settings.DeadInterval);
        foreach (var (source, verdict, header, key, since, _) in _entries)
        {
            var advice = receiver.NearMissOf(source, verdict) ?? DropAdvice.For(verdict, spec, header, key);
            var hint = $"Unverified: its Hellos claim the router ID {header.RouterId}, and are dropped as {verdict.Name()}. {advice}";
            yield return new(new(default, source), default, now - since, 0, hint) { IsUnverified = true };
        }
    }

    private int IndexOf(IpAddress source)
    {
        var index = _entries.Count - 1;
        while (index >= 0 && _entries[index].Source != source)
            index--;
        return index;
    }

    private readonly record struct Entry(
        IpAddress Source, Verdict Verdict, PacketHeader Header, KeyId Key, Instant Since, Instant HeardAt);
}
