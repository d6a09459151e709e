using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Origination;

/// <summary>
/// This router's LSAs of one type in one scope, by prefix. It gives each its Link State ID (RFC 2328 appendix E): the network's
/// address where that is free, else one with host bits set. A prefix keeps its ID until a narrower one has no other.
/// </summary>
internal sealed class PrefixLsas(Originator originator, Scope scope, LsaType type, RouterId self)
{
    private readonly Dictionary<Prefix, (Ipv4Address Id, LsaContent Content)> _placed = [];
    private readonly Dictionary<Ipv4Address, Prefix> _holders = [];

    /// <summary>Prefixes whose every address is the ID of a narrower one.</summary>
    private readonly Dictionary<Prefix, LsaContent> _waiting = [];

    public IEnumerable<Prefix> Prefixes => _placed.Keys.Concat(_waiting.Keys);

    /// <summary>Goes on advertising a predecessor's LSA, under its ID, until <see cref="Set"/> says otherwise.</summary>
    public void Adopt(Prefix prefix, Lsa lsa, Instant now)
    {
        if (!_placed.ContainsKey(prefix))
            Put(prefix, lsa.Key.Id, new(lsa.Options, lsa.Body.ToArray()), now);
    }

    /// <summary>Null content withdraws the prefix.</summary>
    public void Set(Prefix prefix, LsaContent? content, Instant now)
    {
        if (!_placed.TryGetValue(prefix, out var placed))
        {
            _waiting.Remove(prefix);
            if (content is not null)
                Place(prefix, content, now);
        }
        else if (content is null)
        {
            Release(prefix, placed.Id, now);
        }
        else if (!content.SaysTheSameAs(placed.Content))
        {
            Put(prefix, placed.Id, content, now);
        }
    }

    private static IEnumerable<Ipv4Address> IdsFor(Prefix prefix)
    {
        yield return prefix.Address;
        for (var host = ~prefix.Mask.Value; host > 0; host--)
            yield return new(prefix.Address.Value | host);
    }

    private void Place(Prefix prefix, LsaContent content, Instant now)
    {
        Ipv4Address? ofWider = null;
        foreach (var id in IdsFor(prefix))
        {
            if (!_holders.TryGetValue(id, out var holder))
            {
                Put(prefix, id, content, now);
                return;
            }

            ofWider ??= holder.Length < prefix.Length ? id : null;
        }

        if (ofWider is not { } taken)
        {
            _waiting[prefix] = content;
            return;
        }

        var wider = _holders[taken];
        _placed.Remove(wider, out var displaced);
        Put(prefix, taken, content, now);
        Place(wider, displaced.Content, now);
    }

    private void Put(Prefix prefix, Ipv4Address id, LsaContent content, Instant now)
    {
        _placed[prefix] = (id, content);
        _holders[id] = prefix;
        originator.Want(scope, new(type, id, self), content, now);
    }

    private void Release(Prefix prefix, Ipv4Address id, Instant now)
    {
        _placed.Remove(prefix);
        _holders.Remove(id);
        originator.Want(scope, new(type, id, self), null, now);
        for (var length = 31; length >= 0 && _waiting.Count > 0; length--)
        {
            if (_waiting.Remove(new(id, length), out var content))
            {
                Put(new(id, length), id, content, now);
                return;
            }
        }
    }
}

/// <summary>This router's LSAs of one type, in every scope that it originates them in.</summary>
internal sealed class ScopedPrefixLsas(Originator originator, LsaType type)
{
    private readonly Dictionary<(Scope Scope, RouterId Self), PrefixLsas> _tables = [];

    public IEnumerable<Prefix> Prefixes => _tables.Values.SelectMany(table => table.Prefixes);

    public PrefixLsas this[Scope scope, RouterId self] =>
        _tables.GetValueOrDefault((scope, self)) ?? (_tables[(scope, self)] = new(originator, scope, type, self));

    /// <summary>Withdraws whatever is in another scope, or under another router ID.</summary>
    public void Confine(IEnumerable<Scope> scopes, RouterId self, Instant now)
    {
        foreach (var (key, table) in _tables.Where(table => table.Key.Self != self || !scopes.Contains(table.Key.Scope)).ToList())
        {
            _tables.Remove(key);
            foreach (var prefix in table.Prefixes.ToList())
                table.Set(prefix, null, now);
        }
    }
}
