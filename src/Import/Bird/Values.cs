using System.IO.Enumeration;
using Pawl.Import.Policies;

namespace Pawl.Import.Bird;

/// <summary>The operators of BIRD's filters.</summary>
internal static class Values
{
    public static object Calculate(string sign, object left, object right) => (sign, left, right) switch
    {
        ("/", IpAddress address, long length) when length >= 0 && length <= address.Width => new Prefix(address, (int)length),
        ("+", long a, long b) => (long)(uint)(a + b),
        ("-", long a, long b) => (long)(uint)(a - b),
        ("*", long a, long b) => (long)(uint)(a * b),
        ("/", long a, long b and not 0) => a / b,
        _ => throw new UnreadableException("the filter calculates with something that is not a fixed number"),
    };

    public static ValueSet SetOf(SetOf set, Func<Expression, object> evaluate, Effort effort)
    {
        List<object> members = [];
        foreach (var member in set.Members)
        {
            var from = evaluate(member.From);
            if (from is Prefix prefix)
                members.AddRange(RangesOf(prefix, member.Lengths ?? (-1, -1)).Cast<object>());
            else if (member.To is null)
                members.Add(from);
            else
                members.Add((from, evaluate(member.To)) is (long low, long high) ? (low, high) : throw Unsupported());
            if (members.Count > ImportLimits.Rules * 100)
                throw Effort.TooLarge();
        }

        effort.Spend(members.Count);
        return new(members);
    }

    public static Decision<bool> Compare(string sign, object left, object right, RouteFacts? facts, Symbols symbols)
    {
        if (sign is "!=" or "!~")
            return Compare(sign[1..], left, right, facts, symbols).Select(holds => !holds);
        if (right is Unknown && left is not Unknown && sign != "~")
            return Compare(sign.Replace('<', '#').Replace('>', '<').Replace('#', '>'), right, left, facts, symbols);
        return left is Unknown unknown
            ? symbols.Effort.Test(facts!.Known, MatchesOf(unknown.Attribute, sign, right, facts.Prefixes.Prefix.Family, symbols.Names))
            : symbols.Effort.Always(Holds(sign, left, right, symbols.Effort));
    }

    private static UnreadableException Unsupported() => new("the filter makes a comparison that a list of rules cannot");

    /// <summary>A pattern with lengths below its own also matches the prefixes that contain it.</summary>
    private static IEnumerable<PrefixRange> RangesOf(Prefix prefix, (int Shortest, int Longest) lengths)
    {
        var shortest = lengths.Shortest < 0 ? prefix.Length : lengths.Shortest;
        var longest = Math.Min(lengths.Longest < 0 ? prefix.Length : lengths.Longest, prefix.Address.Width);
        for (var length = shortest; length < prefix.Length && length <= longest; length++)
            yield return PrefixRange.Exactly(new(prefix.Address, length));
        if (Math.Max(shortest, prefix.Length) <= longest)
            yield return new(prefix, Math.Max(shortest, prefix.Length), longest);
    }

    private static bool Holds(string sign, object left, object right, Effort effort)
    {
        effort.Spend((left, right) switch
        {
            (_, ValueSet large) => large.Members.Count,
            (string a, string b) => (int)Math.Min(1 + (1L * a.Length * b.Length), int.MaxValue),
            _ => 1,
        });
        return (sign, left, right) switch
        {
            (_, long number, _) => Spans(sign, right).Any(span => span.Low <= number && number <= span.High),
            ("~", string text, string pattern) => FileSystemName.MatchesSimpleExpression(pattern, text, ignoreCase: false),
            ("~", Prefix prefix, ValueSet set) =>
                set.Members.OfType<PrefixRange>().Any(it => it.And(PrefixRange.Exactly(prefix)) is not null),
            ("~", IpAddress address, Prefix prefix) => prefix.Contains(address),
            ("~", Keyword or IpAddress, ValueSet set) => set.Members.Contains(left),
            ("=", not ValueSet, _) when left.GetType() == right.GetType() => left.Equals(right),
            _ => throw Unsupported(),
        };
    }

    /// <summary>The numbers for which a comparison holds.</summary>
    private static IEnumerable<(long Low, long High)> Spans(string sign, object right) => (sign, right) switch
    {
        ("=", long n) => [(n, n)],
        ("<", long n) => [(0, n - 1)],
        ("<=", long n) => [(0, n)],
        (">", long n) => [(n + 1, uint.MaxValue)],
        (">=", long n) => [(n, uint.MaxValue)],
        ("~", ValueSet set) => set.Members.Select(member => member switch
        {
            long n => (n, n),
            ValueTuple<long, long> span => span,
            _ => throw Unsupported(),
        }),
        _ => throw Unsupported(),
    };

    private static IEnumerable<long> Each(string sign, object right) => Spans(sign, right).SelectMany(span => span.High - span.Low < 256
        ? Enumerable.Range(0, (int)Math.Max(span.High - span.Low + 1, 0)).Select(offset => span.Low + offset)
        : throw Unsupported());

    private static IEnumerable<Match> MatchesOf(string attribute, string sign, object right, IpFamily family, LinkNames names)
    {
        var all = PrefixRange.All(family);
        return (attribute, sign, right) switch
        {
            ("net", "=", Prefix prefix) => [Match.Of(PrefixRange.Exactly(prefix))],
            ("net", "~", Prefix prefix) => [Match.Of(PrefixRange.Inside(prefix))],
            ("net", "~", ValueSet set) => set.Members.Select(member => member is PrefixRange range ? Match.Of(range) : throw Unsupported()),
            ("net.len", _, _) => Spans(sign, right).Where(span => span.Low <= Math.Min(span.High, all.Longest))
                .Select(span => Match.Of(all with { Shortest = (int)span.Low, Longest = (int)Math.Min(span.High, all.Longest) })),
            ("ifname", "=" or "~", string name) => [new() { Link = names.Of(name, mayBePattern: sign == "~") }],
            ("ospf_tag", _, _) => Each(sign, right).Select(tag => new Match { Tag = (uint)tag }),
            ("krt_source", _, _) =>
                Each(sign, right).Where(number => number <= byte.MaxValue).Select(number => new Match { Protocol = (byte)number }),
            _ => throw Unsupported(),
        };
    }
}
