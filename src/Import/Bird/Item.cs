namespace Pawl.Import.Bird;

/// <summary>
/// One statement of BIRD: its tokens up to a <c>;</c>, or up to a block of further items. A filter's body counts as tokens.
/// </summary>
internal sealed record Item(Statement Statement, List<Token> Tokens, List<Item> Block)
{
    public IEnumerable<Item> WithAllInside => Block.SelectMany(item => item.WithAllInside).Prepend(this);

    public bool Begins(params ReadOnlySpan<string> keywords) => keywords.Contains(Tokens[0].Text);

    public void LeaveAll()
    {
        foreach (var item in WithAllInside)
            item.Statement.Leave();
    }

    public void IdleAll(string why)
    {
        Statement.Idle(why);
        foreach (var item in WithAllInside.Skip(1))
            item.Statement.Idle(IsOnItsLine(item) ? why : $"this belongs to {Statement.SeenFrom(item.Statement)}, which has no effect.");
    }

    /// <summary>Lists what is inside an item that has been listed itself.</summary>
    public void RefuseInside()
    {
        foreach (var item in WithAllInside.Skip(1))
            item.Statement.Differs($"this belongs to {Statement.SeenFrom(item.Statement)}, which is left out.");
    }

    private bool IsOnItsLine(Item inside) => (inside.Statement.File, inside.Statement.Line) == (Statement.File, Statement.Line);
}

/// <summary>Finds the items of BIRD's grammar, without knowing what they mean.</summary>
internal sealed class ItemParser(List<Token> tokens, Ledger ledger)
{
    private int _at;

    public List<Item> All() => Block(null, depth: 0);

    private List<Item> Block(Token? opening, int depth)
    {
        if (depth > ImportLimits.Nesting)
            throw opening!.Error($"blocks are nested more than {ImportLimits.Nesting} deep. Check the braces.");

        List<Item> items = [];
        while (_at < tokens.Count)
        {
            if (tokens[_at] is { Kind: TokenKind.Sign, Text: ";" or "}" } sign)
            {
                _at++;
                if (sign.Text == "}")
                    return opening is not null ? items : throw sign.Error("this `}` closes nothing. Check the braces.");
            }
            else
            {
                items.Add(Next(depth));
            }
        }

        return opening is null ? items : throw opening.Error("this `{` is never closed. Check that the file is whole.");
    }

    private Item Next(int depth)
    {
        var start = _at;
        var first = tokens[start];
        var statement = ledger.Add(first.File, first.Line);

        // Variables are declared between a function's name and its body, each with a `;`.
        var isDefinition = first.Text is "filter" or "function";
        var brackets = 0;
        List<Item> block = [];
        var end = -1;
        while (end < 0 && _at < tokens.Count)
        {
            var sign = tokens[_at].Kind == TokenKind.Sign ? tokens[_at].Text : "";
            brackets += sign == "[" ? 1 : sign == "]" && brackets > 0 ? -1 : 0;
            if ((sign == ";" && !isDefinition) || (sign == "}" && brackets == 0))
            {
                end = _at;
            }
            else if (sign != "{" || brackets > 0)
            {
                _at++;
            }
            else if (isDefinition || _at == start || first.Text == "route" || tokens[_at - 1].Text == "filter")
            {
                SkipBody();
                end = _at;
            }
            else
            {
                end = _at;
                _at++;
                block = Block(tokens[end], depth + 1);
            }
        }

        var own = tokens[start..(end < 0 ? _at : end)];
        statement.LastLine = own.Where(token => token.File == first.File).Max(token => token.Line);

        // A list or a filter may go on in an included file. Those lines share its fate.
        foreach (var elsewhere in own.Where(token => token.File != first.File).GroupBy(token => token.File))
        {
            var continued = ledger.Add(elsewhere.Key, elsewhere.First().Line);
            continued.LastLine = elsewhere.Last().Line;
            continued.Leave();
            statement.Needs(continued);
        }

        return new(statement, own, block);
    }

    private void SkipBody()
    {
        var opening = tokens[_at];
        var open = 0;
        do
        {
            if (_at == tokens.Count)
                throw opening.Error("this `{` is never closed. Check that the file is whole.");
            open += tokens[_at] is { Kind: TokenKind.Sign, Text: "{" or "}" } brace ? (brace.Text == "{" ? 1 : -1) : 0;
            _at++;
        }
        while (open > 0);
    }
}
