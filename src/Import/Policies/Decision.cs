namespace Pawl.Import.Policies;

/// <summary>The work that all policies of one import may take. A few lines of nested conditions can stand for millions of rules.</summary>
internal sealed class Effort
{
    private long _left = ImportLimits.PolicySteps;

    public void Spend(int steps)
    {
        _left -= steps;
        if (_left < 0)
            throw TooLarge();
    }

    public static UnreadableException TooLarge() => new("the policy is too large to be made into a list of rules");

    public Decision<T> Always<T>(T value) => new(this, value);

    /// <summary>The first rule that matches decides, and none means false. What is known of the routes is decided now.</summary>
    public Decision<bool> Test(Match known, IEnumerable<(Match Match, bool Value)> rules)
    {
        List<(Match, bool)> open = [];
        foreach (var (match, value) in rules)
        {
            Spend(1);
            if (match.Covers(known))
                return new(this, open, value);
            if (match.MayOverlap(known))
                open.Add((match, value));
        }

        return new(this, open, false);
    }

    public Decision<bool> Test(Match known, params IEnumerable<Match> anyOf) => Test(known, anyOf.Select(match => (match, true)));
}

/// <summary>
/// A function of a route, as a flat list in which the first match decides. Route maps and BIRD's filters are evaluated into these, with
/// <see cref="Then"/> for each branch, and Pawl's filters are written from them.
/// </summary>
internal sealed class Decision<T>
{
    private readonly Effort _effort;

    /// <summary>Costs no effort, so a policy that has run out of it can still be replaced by one that refuses all.</summary>
    public Decision(Effort effort, T always)
    {
        _effort = effort;
        Rules = [(Match.Any, always)];
    }

    public Decision(Effort effort, List<(Match Match, T Value)> rules, T otherwise)
    {
        if (rules.Count > ImportLimits.Rules * 4)
            throw Effort.TooLarge();
        _effort = effort;
        effort.Spend(20 + (rules.Count * rules.Count));
        Rules = WithoutRedundant(Reachable([.. rules, (Match.Any, otherwise)]));
        if (Rules.Count > ImportLimits.Rules)
            throw Effort.TooLarge();
    }

    /// <summary>The last one matches any route.</summary>
    public List<(Match Match, T Value)> Rules { get; }

    public IEnumerable<T> Values => Rules.Select(rule => rule.Value);

    /// <exception cref="UnreadableException">It still depends on something that is not known of the route.</exception>
    public T Only => Rules is [var only]
        ? only.Value
        : throw new UnreadableException("the policy tests the route's link, which is known only on the running host");

    public Decision<TNext> Select<TNext>(Func<T, TNext> next) =>
        new(_effort, [.. Rules.SkipLast(1).Select(rule => (rule.Match, next(rule.Value)))], next(Rules[^1].Value));

    /// <summary>For each route, what the decision that follows from this one's value says.</summary>
    public Decision<TNext> Then<TNext>(Func<T, Decision<TNext>> next)
    {
        if (Rules is [var only])
            return next(only.Value);

        Dictionary<ValueTuple<T>, Decision<TNext>> following = [];
        List<(Match Match, TNext Value)> rules = [];
        foreach (var (match, value) in Rules)
        {
            if (!following.ContainsKey(new(value)))
                following[new(value)] = next(value);
            var inner = following[new(value)].Rules;
            _effort.Spend(inner.Count);
            foreach (var rule in inner)
            {
                if (match.And(rule.Match) is not { } both)
                    continue;
                rules.Add((both, rule.Value));
                if (both == match)
                    break;
            }

            if (rules.Count > ImportLimits.Rules * 4)
                throw Effort.TooLarge();
        }

        return new(_effort, rules[..^1], rules[^1].Value);
    }

    /// <summary>Of conditions: the other is asked only about the routes for which this one holds.</summary>
    public Decision<T> And(Func<Decision<T>> other) => Then(value => Same(value, default!) ? _effort.Always(value) : other());

    public bool SaysTheSameAs(Decision<T> other) => Rules.SequenceEqual(other.Rules);

    private static List<(Match Match, T Value)> Reachable(List<(Match Match, T Value)> rules)
    {
        List<(Match Match, T Value)> reachable = [];
        foreach (var rule in rules)
        {
            if (rule.Match.Covers(Match.Any))
                return [.. reachable, (Match.Any, rule.Value)];
            if (!reachable.Exists(earlier => earlier.Match.Covers(rule.Match)))
                reachable.Add(rule);
        }

        return reachable;
    }

    /// <summary>A rule is redundant if the rules below it give its routes the same value.</summary>
    private static List<(Match Match, T Value)> WithoutRedundant(List<(Match Match, T Value)> rules)
    {
        for (var i = rules.Count - 2; i >= 0; i--)
        {
            var (match, value) = rules[i];
            var deciding = rules.FindIndex(
                i + 1, later => Same(later.Value, value) ? later.Match.Covers(match) : later.Match.MayOverlap(match));
            if (Same(rules[deciding].Value, value))
                rules.RemoveAt(i);
        }

        return rules;
    }

    private static bool Same(T a, T b) => EqualityComparer<T>.Default.Equals(a, b);
}
