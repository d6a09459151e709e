namespace Pawl.Import.Bird;

/// <summary>Reads tokens from left to right. What does not fit throws <see cref="UnreadableException"/>.</summary>
internal class TokenReader(List<Token> tokens)
{
    public int Position { get; set; }

    public bool AtEnd => Position >= tokens.Count;

    public Token? Peek => AtEnd ? null : tokens[Position];

    public string TextAt(int ahead) => Position + ahead < tokens.Count ? tokens[Position + ahead].Text : "";

    /// <summary>Reads the keywords or signs, all or none.</summary>
    public bool Take(string keywords)
    {
        var count = 0;
        foreach (var range in keywords.AsSpan().Split(' '))
        {
            if (!keywords.AsSpan(range).Equals(TextAt(count), StringComparison.OrdinalIgnoreCase))
                return false;
            count++;
        }

        Position += count;
        return true;
    }

    public bool TakeAny(params string[] alternatives) => Array.Exists(alternatives, Take);

    public void Expect(string keywords)
    {
        if (!Take(keywords))
            throw new UnreadableException($"`{keywords}` is missing");
    }

    public Token Next() => AtEnd ? throw new UnreadableException("a value is missing") : tokens[Position++];

    public string Word() => Next() is { Kind: TokenKind.Word } word ? word.Text : throw new UnreadableException("a name is missing");

    public void End()
    {
        if (!AtEnd)
            throw new UnreadableException("this has an option that is not understood");
    }

    /// <summary>Returns the value, if nothing follows it.</summary>
    public T Last<T>(T value)
    {
        End();
        return value;
    }
}

/// <summary>Reads the values of an option, each of which may be a constant's name or an expression in parentheses.</summary>
internal sealed class OptionReader(Item item, Symbols symbols) : TokenReader(item.Tokens)
{
    public Statement Line => item.Statement;

    public Item Item => item;

    /// <summary>Reads each item, and lists those that cannot be read.</summary>
    public static void Each(IEnumerable<Item> items, Symbols symbols, Action<OptionReader> read)
    {
        foreach (var item in items)
        {
            try
            {
                read(new(item, symbols));
            }
            catch (UnreadableException unreadable)
            {
                unreadable.Blame(item.Statement);
                item.RefuseInside();
            }
        }
    }

    public object Value() => symbols.Constant(new FilterParser(this).Operand(), Line);

    public uint Number(uint least = 0, uint most = uint.MaxValue) =>
        Value() is long number && number >= least && number <= most
            ? (uint)number
            : throw new UnreadableException($"a number from {least} to {most} is missing");

    /// <summary>An option without a value is on.</summary>
    public bool Switch() => AtEnd || TakeAny("yes", "on") || (!TakeAny("no", "off") && Value() is true or (long and not 0L));

    public string Text() => Value() as string ?? throw new UnreadableException("a text in quotes is missing");

    public IpAddress Address() => Value() is IpAddress address ? address : throw new UnreadableException("an address is missing");

    public Prefix Network() => Value() switch
    {
        Prefix prefix => prefix,
        IpAddress address => Take("/") ? new(address, (int)Number(0, (uint)address.Width)) : Prefix.Host(address),
        _ => throw new UnreadableException("a prefix is missing"),
    };

    /// <summary>A router's or an area's ID.</summary>
    public uint Id() => Value() switch
    {
        long number and >= 0 and <= uint.MaxValue => (uint)number,
        IpAddress { Family: IpFamily.Ipv4 } address => address.ToIpv4().Value,
        _ => throw new UnreadableException("an ID is missing"),
    };

    public uint Milliseconds()
    {
        var count = Number(1, 60_000_000);
        return Take("ms") ? count
            : Take("us") ? (count + 999) / 1000
            : Take("s") && count <= 60_000 ? count * 1000
            : throw new UnreadableException("a unit is missing");
    }

    /// <summary>The list after <c>interface</c>, in which the first that matches a link decides.</summary>
    public List<(bool IsExcluded, string? Pattern, Prefix? Network)> Links(LinkNames names)
    {
        List<(bool, string?, Prefix?)> links = [];
        do
        {
            var isExcluded = Take("-");
            var start = Position;
            var pattern = Value() is string text ? names.Of(text, mayBePattern: true) : null;
            Position = pattern is null ? start : Position;
            links.Add((isExcluded, pattern, pattern is null || !(AtEnd || TextAt(0) is "," or "instance") ? Network() : null));
        }
        while (Take(",") && links.Count <= ImportLimits.Interfaces);
        return links;
    }
}
