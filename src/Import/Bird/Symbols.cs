using Pawl.Import.Policies;

namespace Pawl.Import.Bird;

/// <summary>A filter or a function.</summary>
internal sealed record Routine(Statement From, List<string> Parameters, Step Body);

/// <summary>What <c>define</c>, <c>filter</c> and <c>function</c> name. Each is parsed when it is first used.</summary>
internal sealed class Symbols(Effort effort, LinkNames names)
{
    private readonly Dictionary<string, Item> _items = [];
    private readonly Dictionary<string, object?> _constants = [];
    private readonly Dictionary<string, Routine> _routines = [];
    private int _depth;

    public Effort Effort => effort;

    public LinkNames Names => names;

    public void Define(Item item)
    {
        item.Statement.Leave();
        if (item.Tokens is [_, { Kind: TokenKind.Word } name, ..])
            _items.TryAdd(name.Text, item);
    }

    /// <summary>The value of an expression that does not depend on a route.</summary>
    public object Constant(Expression expression, Statement user) =>
        expression is Literal literal ? literal.Value : new FilterInterpreter(this, null, user).Evaluate(expression, new()).Only.Value!;

    /// <summary>Null if no constant has the name.</summary>
    public object? Constant(string name, Statement user)
    {
        if (!_items.TryGetValue(name, out var item) || !item.Begins("define"))
            return null;
        user.Needs(item.Statement);
        if (!_constants.TryAdd(name, null))
            return _constants[name] ?? throw new UnreadableException("a constant is not understood", item.Statement);

        var tokens = new TokenReader(item.Tokens) { Position = 2 };
        tokens.Expect("=");
        var expression = tokens.Last(new FilterParser(tokens).Expression());
        _constants[name] = Nested(() => Constant(expression, item.Statement));
        return _constants[name];
    }

    public Routine Routine(string name, Statement user)
    {
        if (!_items.TryGetValue(name, out var item) || item.Begins("define"))
            throw new UnreadableException("a filter or a function that this needs is in none of the files, or is one of BIRD's own");
        user.Needs(item.Statement);
        if (_routines.TryGetValue(name, out var known))
            return known;

        // A parameter's name is the last word before each `,`, `;` or `)` in the parentheses.
        effort.Spend(item.Tokens.Count);
        var heading = item.Tokens.TakeWhile(token => token.Text != "{").ToList();
        var inParentheses = heading is [_, _, { Text: "(" }, ..] ? heading[..(heading.FindIndex(token => token.Text == ")") + 1)] : [];
        List<string> parameters =
            [.. inParentheses.Zip(inParentheses.Skip(1))
                .Where(it => it.First.Kind == TokenKind.Word && it.Second.Text is ("," or ";" or ")")).Select(it => it.First.Text)];
        _routines[name] = new(item.Statement, parameters, new FilterParser(new(item.Tokens) { Position = heading.Count }).Step());
        return _routines[name];
    }

    /// <summary>Bounds the depth of evaluation, through constants and calls too.</summary>
    public T Nested<T>(Func<T> evaluate)
    {
        effort.Spend(10);
        _depth++;
        try
        {
            return _depth <= ImportLimits.Nesting * 5 ? evaluate() : throw new UnreadableException("a filter is nested too deeply");
        }
        finally
        {
            _depth--;
        }
    }
}
