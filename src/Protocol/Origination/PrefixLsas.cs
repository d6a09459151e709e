using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Origination;

/// <summary>
/// This router's LSAs of one type in one scope, by prefix. It gives each the first link state ID that is free of those that it may
/// have. A prefix keeps its ID until a narrower one has no other, which happens only in OSPFv2 (RFC 2328 appendix E).
/// </summary>
internal sealed class PrefixLsas(Originator originator, Scope scope, LsaType type, RouterId self)
{
    private readonly PrefixMap<(LinkStateId Id, LsaContent Content)> _placed = new();
    private readonly Dictionary<LinkStateId, Prefix> _holders = [];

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

    /// <summary>RFC 5187 §3.1: after a graceful restart, a prefix goes on under the ID that the neighbors have for it.</summary>
    public void KeepId(Prefix prefix, LinkStateId id, Instant now)
    {
        if (!_placed.TryGetValue(prefix, out var placed) || placed.Id == id)
            return;

        Release(prefix, placed.Id, now);
        Take(id, prefix, placed.Content, now);
    }

    private void Place(Prefix prefix, LsaContent content, Instant now)
    {
        LinkStateId? ofWider = null;
        foreach (var id in originator.Format.IdsFor(prefix))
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

        Take(taken, prefix, content, now);
    }

    /// <summary>A prefix that has the ID gets another.</summary>
    private void Take(LinkStateId id, Prefix prefix, LsaContent content, Instant now)
    {
        var isHeld = _holders.TryGetValue(id, out var holder);
        Put(prefix, id, content, now);
        if (isHeld && _placed.Remove(holder, out var displaced))
            Place(holder, displaced.Content, now);
    }

    private void Put(Prefix prefix, LinkStateId id, LsaContent content, Instant now)
    {
        _placed[prefix] = (id, content);
        _holders[id] = prefix;
        originator.Want(scope, new(type, id, self), content, now);
    }

    private void Release(Prefix prefix, LinkStateId id, Instant now)
    {
        _placed.Remove(prefix);
        _holders.Remove(id);
        originator.Want(scope, new(type, id, self), null, now);
        for (var length = 31; length >= 0 && _waiting.Count > 0; length--)
        {
            var around = new Prefix(new(id.Value), length);
            if (_waiting.Remove(around, out var content))
            {
                Put(around, id, content, now);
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
