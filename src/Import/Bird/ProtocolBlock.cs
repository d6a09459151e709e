using Pawl.Import.Policies;

namespace Pawl.Import.Bird;

/// <summary>A protocol's connection to a table.</summary>
internal sealed class Channel(IpFamily family, Symbols symbols)
{
    private readonly Dictionary<Item, Step> _parsed = [];

    public IpFamily Family => family;

    public string Table { get; private set; } = family == IpFamily.Ipv4 ? "master4" : "master6";

    public Given<uint>? Preference { get; private set; }

    public Item? Import { get; private set; }

    public Item? Export { get; private set; }

    /// <summary>Its heading, and the options that are understood.</summary>
    public List<Statement> Lines { get; } = [];

    public List<Statement> Limits { get; } = [];

    public void Read(Item channel)
    {
        Lines.Add(channel.Statement);
        OptionReader.Each(channel.Block, symbols, option =>
        {
            if (option.Take("table"))
                Table = option.Last(option.Word());
            else if (option.Take("preference"))
                Preference = new(option.Last(option.Number()), option.Line);
            else if (option.TakeAny("import limit", "export limit", "receive limit"))
                Limits.Add(option.Line);
            else if (option.Take("import") && option.TextAt(0) is not ("keep" or "table"))
                Import = option.Item;
            else if (option.Take("export") && option.TextAt(0) != "table")
                Export = option.Item;
            else if (option.Take("include"))
                Import = Export = option.Item;
            else if (!option.Item.Begins("import", "export", "debug"))
                return;
            Lines.Add(option.Line);
        });
    }

    /// <summary>What enters the table. Without a filter, all does.</summary>
    public Decision<RouteState> Importing(RouteFacts facts, RouteState state) => Run(Import, facts, state, otherwise: true);

    /// <summary>What leaves the table, of what has entered it. Without a filter, nothing does.</summary>
    public Decision<RouteState> Exporting(RouteFacts facts, Decision<RouteState> entered) =>
        entered.Then(state => state.Flow == Flow.Accepted ? Run(Export, facts, state, otherwise: false) : symbols.Effort.Always(state));

    private Decision<RouteState> Run(Item? item, RouteFacts facts, RouteState state, bool otherwise)
    {
        if (item is null)
            return symbols.Effort.Always(otherwise ? state with { Flow = Flow.Accepted } : RouteState.Rejected);
        try
        {
            if (!_parsed.ContainsKey(item))
                _parsed[item] = Parse(item);
            return new FilterInterpreter(symbols, facts, item.Statement).Filter(_parsed[item], state);
        }
        catch (UnreadableException unreadable)
        {
            throw new UnreadableException(unreadable.Message, item.Statement);
        }
    }

    private Step Parse(Item item)
    {
        symbols.Effort.Spend(item.Tokens.Count);
        var tokens = new TokenReader(item.Tokens) { Position = 1 };
        if (item.Begins("include"))
            throw new UnreadableException("the channel's filters may be in the file that is missing");
        if (tokens.TakeAny("all", "none"))
            return tokens.Last(new Verdict(tokens.TextAt(-1).Equals("all", StringComparison.OrdinalIgnoreCase)));
        if (tokens.Take("where"))
            return tokens.Last(new If(new FilterParser(tokens).Expression(), new Verdict(true), null));
        tokens.Expect("filter");
        return tokens.Last(tokens.TextAt(0) == "{" ? new FilterParser(tokens).Step() : symbols.Routine(tokens.Word(), item.Statement).Body);
    }
}

/// <summary>A <c>protocol</c> block, with what it takes from its template, and with the options that all protocols have.</summary>
internal sealed class ProtocolBlock
{
    private readonly Symbols _symbols;

    /// <param name="counts">How many protocols of each kind have no name, which gives the next its name.</param>
    public ProtocolBlock(Item item, Symbols symbols, Dictionary<string, ProtocolBlock> templates, Dictionary<string, int> counts)
    {
        _symbols = symbols;
        Item = item;
        var heading = new TokenReader(item.Tokens) { Position = 1 };
        Kind = heading.Word().ToLowerInvariant();
        IsVersion3 = heading.Take("v3");
        heading.Take("v2");
        if (heading.AtEnd || heading.TextAt(0) == "from")
            counts[Kind] = counts.GetValueOrDefault(Kind) + 1;
        Name = heading.AtEnd || heading.TextAt(0) == "from" ? $"{Kind}{counts[Kind]}" : heading.Word();
        if (heading.Take("from"))
            Template = templates.GetValueOrDefault(heading.Word()) ?? throw new UnreadableException("its template is in none of the files");
        heading.End();
        Items = [.. Template?.Items ?? [], .. item.Block];
        symbols.Effort.Spend(100 * Items.Sum(inside => inside.WithAllInside.Count()));
        if (Template is not null)
            Header.Needs(Template.Header);
    }

    public Item Item { get; }

    public Statement Header => Item.Statement;

    public string Kind { get; }

    public string Name { get; }

    public bool IsVersion3 { get; }

    public ProtocolBlock? Template { get; }

    public List<Item> Items { get; }

    /// <summary>The items that are this kind of protocol's own.</summary>
    public List<Item> Options { get; } = [];

    public List<Channel> Channels { get; } = [];

    public bool IsDisabled { get; private set; }

    public bool IsInVrf { get; private set; }

    public Given<string>? Description { get; private set; }

    public void ReadCommonOptions() => OptionReader.Each(Items, _symbols, option =>
    {
        if (option.TakeAny("ipv4", "ipv6") && option.AtEnd)
            ChannelFor(option.Item.Begins("ipv4") ? IpFamily.Ipv4 : IpFamily.Ipv6).Read(option.Item);
        else if (option.Take("disabled"))
            IsDisabled = option.Switch();
        else if (option.Take("vrf"))
            IsInVrf = !option.Take("default");
        else if (option.Take("description"))
            Description = new(option.Text(), option.Line);
        else if (option.Item.Begins("import", "export") && Kind is ("ospf" or "kernel" or "static" or "direct"))
            throw option.Item.Tokens[0].Error(
                "a filter outside a channel is BIRD 1's syntax. Move it into `ipv4 { }` or `ipv6 { }`, as BIRD 2 needs it.");
        else if (!option.Item.Begins("debug", "mrtdump"))
            Options.Add(option.Item);

        if (option.Item.Begins("disabled", "vrf", "description"))
            Header.Needs(option.Line);
        if (option.Item.Begins("debug", "mrtdump"))
            option.Item.LeaveAll();
    });

    public bool Inherits(ProtocolBlock template)
    {
        var next = Template;
        while (next is not null && next != template)
            next = next.Template;
        return next is not null;
    }

    public Channel ChannelFor(IpFamily family)
    {
        if (!Channels.Exists(channel => channel.Family == family))
            Channels.Add(new(family, _symbols));
        return Channels.Find(channel => channel.Family == family)!;
    }

    /// <summary>Its channel to the table that another channel leads to.</summary>
    public Channel? ChannelBeside(Channel other) =>
        Channels.Find(channel => channel.Table == other.Table && channel.Family == other.Family);
}
