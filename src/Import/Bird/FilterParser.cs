namespace Pawl.Import.Bird;

internal abstract record Expression;

internal sealed record Literal(object Value) : Expression;

/// <summary>A constant, a variable or an attribute, with its members, as in <c>net.len</c>.</summary>
internal sealed record Name(string Text) : Expression;

internal sealed record Not(Expression Operand) : Expression;

internal sealed record Binary(string Sign, Expression Left, Expression Right) : Expression;

internal sealed record Call(string Function, List<Expression> Arguments) : Expression;

/// <param name="To">The end of a range.</param>
/// <param name="Lengths">After a prefix: null, or its shortest and longest length, where -1 is its own.</param>
internal sealed record SetMember(Expression From, Expression? To, (int Shortest, int Longest)? Lengths);

internal sealed record SetOf(List<SetMember> Members) : Expression;

/// <summary>What could not be parsed. It matters only if it is reached, which BGP's parts of a filter are not.</summary>
internal sealed record Opaque : Expression;

internal abstract record Step;

internal sealed record Steps(List<Step> All) : Step;

internal sealed record If(Expression Condition, Step Then, Step? Else) : Step;

internal sealed record Case(Expression Subject, List<(SetOf? Labels, Step Body)> Branches) : Step;

internal sealed record Verdict(bool Accepts) : Step;

internal sealed record Return(Expression Value) : Step;

/// <param name="Target">Null for a call whose value is not used.</param>
internal sealed record Assign(string? Target, Expression Value) : Step;

/// <summary>Parses BIRD's filter language.</summary>
internal sealed class FilterParser(TokenReader tokens)
{
    private static readonly string[][] Precedence = [["&&", "||"], ["=", "!=", "<", "<=", ">", ">=", "~", "!~"], ["+", "-"], ["*", "/"]];
    private static readonly string[] Types =
        ["int", "bool", "ip", "prefix", "string", "pair", "quad", "ec", "lc", "rd", "bgppath", "bgpmask", "clist", "eclist", "lclist"];
    private static readonly Step Unparsed = new Assign(null, new Opaque());

    private int _depth;

    public Expression Expression() => Operation(0);

    /// <summary>A filter's or a function's body, from its <c>{</c>.</summary>
    public Step Step()
    {
        var start = tokens.Position;
        var depth = _depth;
        try
        {
            return Nested(ReadStep);
        }
        catch (UnreadableException) when (tokens.TextAt(start - tokens.Position) is not ("{" or "if" or "case"))
        {
            _depth = depth;
            tokens.Position = start;
            SkipTo(";");
            tokens.Take(";");
            return tokens.Position > start ? Unparsed : throw new UnreadableException("a filter is not understood");
        }
    }

    public Expression Operand() => Nested<Expression>(() =>
    {
        if (tokens.Take("!"))
            return new Not(Operand());
        if (tokens.Take("("))
            return Closed(Expression(), ")");
        if (tokens.Take("["))
            return Closed(Members("]"), "]");

        var token = tokens.Next();
        if (token.Kind != TokenKind.Word)
            return token.Value is { } value ? new Literal(value) : throw new UnreadableException("a value is missing");
        if (tokens.Take("("))
            return Closed(new Call(token.Text, Arguments()), ")");
        return new Name(tokens.Take(".") ? $"{token.Text}.{tokens.Word()}" : token.Text);
    });

    private T Nested<T>(Func<T> read)
    {
        _depth++;
        var value = _depth <= ImportLimits.Nesting ? read() : throw new UnreadableException("a filter is nested too deeply");
        _depth--;
        return value;
    }

    private T Closed<T>(T value, string sign)
    {
        tokens.Expect(sign);
        return value;
    }

    /// <summary>BIRD gives <c>&amp;&amp;</c> and <c>||</c> one precedence, and reads them from the left.</summary>
    private Expression Operation(int level)
    {
        if (level == Precedence.Length)
            return Operand();
        var left = Operation(level + 1);
        for (var count = 0; Array.Find(Precedence[level], tokens.Take) is { } sign; count++)
            left = count < ImportLimits.Nesting * 4
                ? new Binary(sign, left, Operation(level + 1))
                : throw new UnreadableException("an expression is too long");
        return left;
    }

    private List<Expression> Arguments()
    {
        List<Expression> arguments = [];
        while (tokens.TextAt(0) != ")" && (arguments.Count == 0 || tokens.Take(",")))
            arguments.Add(Expression());
        return arguments;
    }

    private SetOf Members(string end)
    {
        List<SetMember> members = [];
        while (tokens.TextAt(0) != end && (members.Count == 0 || tokens.Take(",")) && tokens.TextAt(0) != end)
        {
            var from = Operation(Precedence.Length - 1);
            var to = tokens.Take("..") ? Operation(Precedence.Length - 1) : null;
            (int, int)? lengths = tokens.Take("+") ? (-1, 128) : tokens.Take("-") ? (0, -1)
                : tokens.Take("{") ? (Closed(Length(), ","), Closed(Length(), "}"))
                : null;
            members.Add(new(from, to, lengths));
        }

        return new(members);

        int Length() => tokens.Next().Value is long and <= 128 and var length
            ? (int)(long)length
            : throw new UnreadableException("a length is missing");
    }

    private Step ReadStep()
    {
        if (tokens.Take("{"))
        {
            List<Step> steps = [];
            while (!tokens.Take("}"))
                steps.Add(Step());
            return new Steps(steps);
        }

        if (tokens.Take("if"))
        {
            var condition = Closed(Tolerant("then"), "then");
            var then = Step();
            return new If(condition, then, tokens.TextAt(1) != ":" && tokens.Take("else") ? Step() : null);
        }

        return tokens.Take("case") ? ReadCase() : Closed(ReadSimple(), ";");
    }

    private Step ReadSimple()
    {
        if (Array.Find(["accept", "reject", "print", "printn"], tokens.Take) is { } word)
        {
            SkipTo(";");
            return word is ['p', ..] ? new Steps([]) : new Verdict(word == "accept");
        }

        if (tokens.Take("return"))
            return new Return(Tolerant(";"));

        var isDeclaration = tokens.TextAt(1) is not ("=" or "." or "(") && tokens.TakeAny(Types);
        if (isDeclaration)
            tokens.Take("set");
        if (tokens.TextAt(0) == ";" || (isDeclaration && tokens.TextAt(1) == ";" && tokens.Word() is var _))
            return new Steps([]);
        return tokens.TextAt(1) == "=" ? new Assign(Closed(tokens.Word(), "="), Tolerant(";")) : new Assign(null, Expression());
    }

    private Case ReadCase()
    {
        var subject = Closed(Tolerant("{"), "{");
        List<(SetOf?, Step)> branches = [];
        while (!tokens.Take("}"))
        {
            var labels = Closed(tokens.Take("else") ? null : Members(":"), ":");
            List<Step> body = [];
            while (tokens.TextAt(0) != "}" && !IsLabel())
                body.Add(Step());
            branches.Add((labels, new Steps(body)));
        }

        return new(subject, branches);
    }

    private bool IsLabel() => tokens.TextAt(1) is ":" or "," or "..";

    /// <summary>An expression that ends at the given token, or else <see cref="Opaque"/>.</summary>
    private Expression Tolerant(string end)
    {
        var start = tokens.Position;
        var depth = _depth;
        try
        {
            if (Expression() is var parsed && tokens.TextAt(0) == end)
                return parsed;
        }
        catch (UnreadableException)
        {
            _depth = depth;
        }

        tokens.Position = start;
        SkipTo(end);
        return new Opaque();
    }

    /// <summary>Stops before the token, or before the <c>}</c> of the enclosing block.</summary>
    private void SkipTo(string end)
    {
        for (var open = 0; !tokens.AtEnd && (open > 0 || (tokens.TextAt(0) != end && tokens.TextAt(0) != "}")); tokens.Position++)
            open += tokens.TextAt(0) == "{" ? 1 : tokens.TextAt(0) == "}" ? -1 : 0;
    }
}
