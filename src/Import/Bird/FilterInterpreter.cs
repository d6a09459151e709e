using Pawl.Import.Policies;

namespace Pawl.Import.Bird;

/// <summary>
/// Runs a filter on all routes of one source at once. A condition on what is not yet known splits the routes, so the result is a
/// <see cref="Decision{T}"/>. Whatever is reached and not understood throws: nothing is skipped.
/// </summary>
/// <param name="facts">Null for a constant expression.</param>
/// <param name="user">The definitions that are used are carried over if this is.</param>
internal sealed class FilterInterpreter(Symbols symbols, RouteFacts? facts, Statement user)
{
    private const uint LargestMetric = 0xFFFFFE;

    private static readonly string[] Keywords = ["RTS_", "RTD_", "NET_", "SCOPE_"];

    private readonly Effort _effort = symbols.Effort;

    /// <summary>Each route ends as accepted or as rejected. One that reaches the end of the filter is rejected, as in BIRD.</summary>
    public Decision<RouteState> Filter(Step filter, RouteState state) => Run(filter, state with { Flow = Flow.Running })
        .Select(end => end.Flow == Flow.Accepted
            ? end with { Value = null, Variables = RouteState.Rejected.Variables }
            : RouteState.Rejected);

    public Decision<RouteState> Evaluate(Expression expression, RouteState state) => symbols.Nested(() => expression switch
    {
        Literal literal => Giving(state, literal.Value),
        Name name => Giving(state, ValueOf(name.Text, state)),
        Not not => Next(Evaluate(not.Operand, state), after => Giving(after, !Truth(after))),
        Binary { Sign: "&&" or "||" } both => Next(
            Evaluate(both.Left, state), after => Truth(after) == (both.Sign == "&&") ? Evaluate(both.Right, after) : _effort.Always(after)),
        Binary binary => Next(Evaluate(binary.Left, state), left => Next(
            Evaluate(binary.Right, left), right => Combine(binary.Sign, left.Value!, right))),
        SetOf set => Giving(state, Values.SetOf(set, member => Evaluate(member, state).Only.Value!, _effort)),
        Call call => Invoke(call, state),
        _ => throw Unreadable("uses a construct that is not understood"),
    });

    private static UnreadableException Unreadable(string what) => new($"the filter {what}");

    private static bool Truth(RouteState state) => state.Value as bool? ?? throw Unreadable("has a condition that is not understood");

    private Decision<RouteState> Giving(RouteState state, object? value) => _effort.Always(state with { Value = value });

    /// <summary>Goes on with the routes that no verdict has ended.</summary>
    private Decision<RouteState> Next(Decision<RouteState> before, Func<RouteState, Decision<RouteState>> next) =>
        before.Then(state => state.Flow == Flow.Running ? next(state) : _effort.Always(state));

    private Decision<RouteState> Run(Step step, RouteState state) => symbols.Nested(() => step switch
    {
        Steps steps => steps.All.Aggregate(_effort.Always(state), (so, next) => Next(so, after => Run(next, after))),
        If branch => Next(Evaluate(branch.Condition, state), after =>
            (Truth(after) ? branch.Then : branch.Else) is { } taken ? Run(taken, after with { Value = null }) : Giving(after, null)),
        Case choice => Run(AsConditions(choice), state),
        Verdict verdict => _effort.Always(verdict.Accepts ? state with { Flow = Flow.Accepted, Value = null } : RouteState.Rejected),
        Return result => Next(Evaluate(result.Value, state), after => _effort.Always(after with { Flow = Flow.Returned })),
        Assign { Target: ['b', 'g', 'p', '_', ..] } => _effort.Always(state),
        Assign assign => Next(Evaluate(assign.Value, state), after => Giving(Assigned(assign.Target, after), null)),
        _ => throw Unreadable("uses a statement that is not understood"),
    });

    private static Step AsConditions(Case choice) => Enumerable.Reverse(choice.Branches).Aggregate(
        (Step)new Steps([]),
        (rest, branch) =>
            branch.Labels is null ? branch.Body : new If(new Binary("~", choice.Subject, branch.Labels), branch.Body, rest));

    private Decision<RouteState> Invoke(Call call, RouteState state)
    {
        var function = symbols.Routine(call.Function, user);
        if (function.Parameters.Count != call.Arguments.Count)
            throw Unreadable("calls a function with the wrong number of arguments");
        var variables = RouteState.Rejected.Variables.SetItems(
            function.Parameters.Zip(call.Arguments, (name, argument) => KeyValuePair.Create(name, Evaluate(argument, state).Only.Value!)));
        return Run(function.Body, state with { Variables = variables, Value = null }).Select(end =>
            end.Flow is Flow.Running or Flow.Returned
                ? end with { Flow = Flow.Running, Variables = state.Variables, Value = end.Value ?? new Keyword("void") }
                : end);
    }

    private Decision<RouteState> Combine(string sign, object left, RouteState right) => sign is "+" or "-" or "*" or "/"
        ? Giving(right, Values.Calculate(sign, left, right.Value!))
        : Values.Compare(sign, left, right.Value!, facts, symbols).Select(holds => right with { Value = holds });

    private static RouteState Assigned(string? target, RouteState state) => (target, state.Value) switch
    {
        (null, _) => state,
        ("ospf_metric1", long metric and >= 0 and <= LargestMetric) => state with { Metric1 = (uint)metric },
        ("ospf_metric2", long metric and >= 0 and <= LargestMetric) => state with { Metric2 = (uint)metric },
        ("ospf_tag", long tag and >= 0 and <= uint.MaxValue) => state with { Tag = (uint)tag },
        ("krt_metric", long metric and >= 0 and <= uint.MaxValue) => state with { KernelMetric = (uint)metric },
        ("krt_prefsrc", IpAddress address) => state with { SourceAddress = address },
        _ when target is "gw" or "dest" or "ifname" or "from" or "scope" or "preference" or "weight" or "igp_metric" or "onlink"
            || target.StartsWith("krt_", StringComparison.Ordinal) || target.StartsWith("ospf_", StringComparison.Ordinal) =>
            throw Unreadable("sets something other than a fixed metric, tag or source address"),
        _ => state with { Variables = state.Variables.SetItem(target, state.Value!) },
    };

    private object ValueOf(string name, RouteState state) => state.Variables.GetValueOrDefault(name) ?? name switch
    {
        "true" or "false" => name == "true",
        _ when Array.Exists(Keywords, start => name.StartsWith(start, StringComparison.Ordinal)) => new Keyword(name),
        _ => symbols.Constant(name, user) ?? (facts is null
            ? throw new UnreadableException("a constant that this needs is in none of the files")
            : AttributeOf(name, state, facts)),
    };

    private static object AttributeOf(string name, RouteState state, RouteFacts route) => name switch
    {
        "net" or "net.len" or "ifname" => new Unknown(name),
        "net.type" => new Keyword(route.Prefixes.Prefix.Family == IpFamily.Ipv4 ? "NET_IP4" : "NET_IP6"),
        "source" => new Keyword(route.Source),
        "proto" => route.Protocol,
        "scope" => new Keyword("SCOPE_UNIVERSE"),
        "dest" when route.Destination is not null => new Keyword(route.Destination),
        "krt_source" when route.Source == "RTS_INHERIT" => new Unknown(name),
        "ospf_tag" when state.Tag is { } tag => (long)tag,
        "ospf_tag" when route.Source.StartsWith("RTS_OSPF", StringComparison.Ordinal) => new Unknown(name),
        "ospf_metric1" when state.Metric1 is { } metric => (long)metric,
        "ospf_metric2" when state.Metric2 is { } metric => (long)metric,
        _ => throw Unreadable("tests something other than prefix, source, link and tag, or uses a name that is in none of the files"),
    };
}
