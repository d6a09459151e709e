using Pawl.Import.Policies;

namespace Pawl.Import.Commands;

internal readonly record struct ListName(string Name, bool IsPrefixList);

/// <summary>
/// A prefix list, an access list or a route map. Other protocols have them too, so a fault counts only once OSPF uses it.
/// </summary>
internal class Sequenced<T> : Section
{
    public SortedDictionary<long, T> Entries { get; } = [];

    public List<Statement> Lines { get; } = [];

    public UnreadableException? Fault { get; private set; }

    private long _highest;

    public override bool IsStrict => true;

    public override bool Read(Words words) => false;

    public override void Spoil(Statement unread) => Spoil(unread, "a line of the policy is not understood");

    public void Spoil(Statement line, string cause)
    {
        line.Leave();
        Fault ??= new(cause, line);
    }

    public void Add(uint? sequence, T entry)
    {
        var number = sequence ?? ((_highest / 5 * 5) + 5);
        _highest = Math.Max(_highest, number);
        Entries[number] = entry;
    }

    /// <summary>Reads one of its lines, and keeps what is wrong with it for later.</summary>
    public bool Keep(Words words, Action read)
    {
        Lines.Add(words.Statement);
        words.Statement.Leave();
        try
        {
            read();
        }
        catch (UnreadableException fault)
        {
            Spoil(words.Statement, $"in the policy, {fault.Message}");
        }

        return true;
    }
}

/// <summary>Each entry is some ranges of prefixes, and whether they are permitted.</summary>
internal sealed class PrefixList(IpFamily family) : Sequenced<(List<PrefixRange> Ranges, bool Permits)>
{
    /// <summary>The entries under IOS's <c>ip access-list standard</c>.</summary>
    public override bool Read(Words words) =>
        (char.IsAsciiDigit(words.Peek[0]) || words.Mentions("permit", "deny", "remark"))
            && !words.Mentions("access-list", "prefix-list", "route-map")
        && Keep(words, () => ReadEntry(words, isPrefixList: false));

    public void ReadEntry(Words words, bool isPrefixList)
    {
        if (words.TakeAny("description", "remark"))
            return;
        var sequence = words.Take("seq") ? words.Number() : words.TakeNumber();
        var permits = words.Take("p|ermit");
        if (!permits)
            words.Expect("d|eny");
        List<PrefixRange> ranges = words.Take("any") ? [PrefixRange.All(family)] : isPrefixList ? ReadLengths(words) : ReadAddresses(words);
        words.Take("log");
        words.End();
        Add(sequence, (ranges, permits));
    }

    private static List<PrefixRange> ReadLengths(Words words)
    {
        var prefix = words.Network();
        var width = (uint)prefix.Address.Width;
        uint? shortest = null;
        uint? longest = null;
        while (!words.AtEnd)
        {
            if (words.Take("ge"))
                shortest = words.Number(0, width);
            else if (words.Take("le"))
                longest = words.Number(0, width);
            else
                words.End();
        }

        var range = new PrefixRange(prefix, (int)Math.Max(shortest ?? 0, prefix.Length),
            (int)(longest ?? (shortest is null ? prefix.Length : width)));
        return range.Shortest <= range.Longest ? [range] : [];
    }

    private static List<PrefixRange> ReadAddresses(Words words)
    {
        if (words.Peek.Contains('/'))
        {
            var prefix = words.Network();
            return [words.Take("exact-match") ? PrefixRange.Exactly(prefix) : PrefixRange.Inside(prefix)];
        }

        if (!words.Take("host") && !Ipv4Address.TryParse(words.Peek, out _))
            throw new UnreadableException("an extended access list cannot be carried over");
        var address = words.Quad();
        var covered = Words.UnderWildcard(address, words.TakeAddress() is { Family: IpFamily.Ipv4 } wildcard ? wildcard.ToIpv4() : default)
            ?? throw new UnreadableException("a wildcard has gaps");

        // A standard list tests a route's address and not its length, so it also matches shorter prefixes that begin there.
        return
        [
            .. Enumerable.Range(0, covered.Length).Select(length => new Prefix(covered.Address, length))
                .Where(shorter => shorter.Address == covered.Address).Select(PrefixRange.Exactly),
            PrefixRange.Inside(covered),
        ];
    }
}

/// <summary>All of a router's prefix lists, access lists and route maps.</summary>
internal sealed class PolicyLists
{
    private readonly Dictionary<(ListName, IpFamily), PrefixList> _lists = [];
    private readonly Dictionary<string, RouteMap> _maps = [];

    /// <summary>The lists that take one line for each entry.</summary>
    public bool Read(Words words, Device device)
    {
        var family = words.Take("ipv6|") ? IpFamily.Ipv6 : IpFamily.Ipv4;
        var isPrefixList = words.TakeAny("prefix-list", "ip prefix-list");
        if (!isPrefixList && (!words.Take("access-list") || (device.IsCisco && family == IpFamily.Ipv6)))
            return false;
        var list = ListOf(new(words.Name(), isPrefixList), family);
        return list.Keep(words, () => list.ReadEntry(words, isPrefixList));
    }

    /// <summary>Scripts remove a list before they define it, which changes nothing. One that is removed later counts as unread.</summary>
    public bool ReadRemoval(Words words)
    {
        const string Cause = "a later line removes the policy, or a part of it";
        var line = words.Statement;
        var family = words.Mentions("ipv6") ? IpFamily.Ipv6 : IpFamily.Ipv4;
        if (words.Take("no route-|map"))
            _maps.GetValueOrDefault(words.Peek)?.Spoil(line, Cause);
        else if (words.TakeAny("no ip prefix-list", "no ipv6 prefix-list"))
            _lists.GetValueOrDefault((new(words.Peek, IsPrefixList: true), family))?.Spoil(line, Cause);
        else if (words.TakeAny("no access-list", "no ipv6 access-list", "no ip access-list standard"))
            _lists.GetValueOrDefault((new(words.Peek, IsPrefixList: false), family))?.Spoil(line, Cause);
        else
            return false;

        line.Leave();
        return true;
    }

    public Section OpenAccessList(Words words)
    {
        if (!words.TakeAny("standard", "extended"))
            return new OtherSection(words.Statement);
        var list = ListOf(new(words.Name(), IsPrefixList: false), IpFamily.Ipv4);
        list.Keep(words, words.End);
        return list;
    }

    public Section OpenRouteMap(Words words, Device device)
    {
        var name = words.Name();
        _maps.TryAdd(name, new(device));
        _maps[name].Keep(words, () => _maps[name].StartEntry(words));
        return _maps[name];
    }

    /// <summary>Whether the list permits a route. Its lines are carried over if <paramref name="user"/> is.</summary>
    public Decision<bool> Test(ListName name, Match known, Effort effort, Statement user)
    {
        var list = Usable(_lists.GetValueOrDefault((name, known.Prefixes!.Value.Prefix.Family)), effort, user);
        if (list.Entries.Count == 0)
            throw new UnreadableException("a list has no entries, which to the router may mean that all passes", list.Lines[0]);
        return effort.Test(known,
            list.Entries.Values.SelectMany(entry => entry.Ranges, (entry, range) => (Match.Of(range), entry.Permits)));
    }

    public Decision<RouteChanges?> Apply(string map, Match known, Effort effort, Statement user) =>
        Usable(_maps.GetValueOrDefault(map), effort, user).Apply(known, effort, user);

    private static T Usable<T>(T? policy, Effort effort, Statement user)
        where T : Section
    {
        var (lines, fault) = policy switch
        {
            PrefixList list => (list.Lines, list.Fault),
            RouteMap map => (map.Lines, map.Fault),
            _ => throw new UnreadableException("a list or a route map that this needs is in none of the files"),
        };
        if (fault is not null)
            throw fault.Again();
        effort.Spend(lines.Count);
        lines.ForEach(user.Needs);
        return policy;
    }

    private PrefixList ListOf(ListName name, IpFamily family)
    {
        _lists.TryAdd((name, family), new(family));
        return _lists[(name, family)];
    }
}
