namespace Pawl.Protocol.Authentication;

/// <summary>RFC 7474 §4: a table of keys, and which of them serves at a given time.</summary>
public sealed record KeyChain(string Name, ValueList<Key> Keys)
{
    public static readonly KeyChain Empty = new("", []);

    /// <summary>
    /// The valid key with the latest <c>send-from</c>, then the highest id. When the last has expired it goes on serving
    /// (RFC 5709 §3.2). Null while every key lies in the future.
    /// </summary>
    public Key? SendKey(DateTimeOffset now)
    {
        Key? valid = null, expired = null;
        foreach (var key in Keys)
        {
            if (!key.Sends || now < key.Send.Start)
                continue;
            if (now < key.Send.End)
                valid = valid is null || valid.Rank.IsBelow(key.Rank) ? key : valid;
            else if (expired is null || expired.Send.End < key.Send.End
                || (expired.Send.End == key.Send.End && expired.Rank.IsBelow(key.Rank)))
                expired = key;
        }

        return valid ?? expired;
    }

    /// <summary>RFC 7474 §4.3, and RFC 5709 §3.2 for the last key.</summary>
    public bool Accepts(Key key, DateTimeOffset now) =>
        key.Receives && now >= key.Accept.Start
            && (now < key.Accept.End || key.Accept.End == AcceptsUntil(now) || IsSendingOverdue(key, now));

    /// <summary>The key that serves beyond its lifetime because none follows it, if there is one.</summary>
    public Key? Overdue(DateTimeOffset now)
    {
        if (SendKey(now) is { } sending && now >= sending.Send.End)
            return sending;
        return AcceptsUntil(now) <= now ? Keys.FirstOrDefault(key => Accepts(key, now)) : null;
    }

    /// <summary>When the chain runs out of keys to send or to accept with; null if it never does.</summary>
    public DateTimeOffset? Expiry()
    {
        var send = Keys.Where(key => key.Sends).Select(key => key.Send.End).DefaultIfEmpty(DateTimeOffset.MaxValue).Max();
        var accept = Keys.Where(key => key.Receives).Select(key => key.Accept.End).DefaultIfEmpty(DateTimeOffset.MaxValue).Max();
        var expiry = send < accept ? send : accept;
        return expiry == DateTimeOffset.MaxValue ? null : expiry;
    }

    private bool IsSendingOverdue(Key key, DateTimeOffset now) => now >= key.Send.End && ReferenceEquals(key, SendKey(now));

    /// <summary>The latest end among the accept lifetimes that have begun.</summary>
    private DateTimeOffset AcceptsUntil(DateTimeOffset now)
    {
        var latest = DateTimeOffset.MinValue;
        foreach (var key in Keys)
        {
            if (key.Receives && key.Accept.Start <= now && key.Accept.End > latest)
                latest = key.Accept.End;
        }

        return latest;
    }
}
