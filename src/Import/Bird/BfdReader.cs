using Pawl.Import.Policies;
using Pawl.Import.Yaml;

namespace Pawl.Import.Bird;

/// <summary>Finds the timers that <c>protocol bfd</c> gives a link.</summary>
internal sealed class BfdReader(ProtocolBlock? protocol, Symbols symbols)
{
    private readonly Dictionary<Item, Node> _read = [];
    private List<(string Pattern, Item? Block)>? _links;

    /// <summary>The value of <c>bfd</c> for an interface that asks for it at <paramref name="user"/>.</summary>
    public Node For(string link, Statement user)
    {
        if (protocol is null)
        {
            user.Note("there is no `protocol bfd`, so BIRD runs no session here. Neither will Pawl.");
            return Node.Of(false);
        }

        _links ??= Links(protocol);
        user.Needs(protocol.Header);
        var index = _links.FindIndex(it => Match.LinkCovers(it.Pattern, link));
        if (_links.Take(index < 0 ? _links.Count : index).Any(it => link == "" || Match.LinksMayOverlap(it.Pattern, link)))
            user.Differs("some of these links have BFD timers of their own. Here they all get the same.");

        var block = index < 0 ? null : _links[index].Block;
        if (block is null)
            return Timers([]);
        foreach (var item in block.WithAllInside)
            user.Needs(item.Statement);
        if (!_read.ContainsKey(block))
            _read[block] = Timers(block.Block);
        return _read[block] is Map timers
            ? new Map().Set("interval", timers.Text("interval")).Set("multiplier", timers.Text("multiplier"))
            : Node.Of(false);
    }

    private List<(string, Item?)> Links(ProtocolBlock bfd)
    {
        List<(string, Item?)> links = [];
        OptionReader.Each(bfd.Options.Where(item => item.Begins("interface")), symbols, option =>
        {
            option.Expect("interface");
            var listed = option.Links(symbols.Names);
            if (listed.Exists(link => link.Network is not null) || links.Count > ImportLimits.Areas)
                throw new UnreadableException("BFD's timers can be carried over only for some links that are chosen by name");
            links.AddRange(listed.Select(link => (link.Pattern!, link.IsExcluded ? null : option.Item)));
        });
        return links;
    }

    /// <summary>By default BIRD sends every 100 ms, offers to receive every 10 ms, and gives up after 5.</summary>
    private Node Timers(List<Item> items)
    {
        var interval = 100u;
        var receive = 10u;
        var multiplier = 5u;
        var isAuthenticated = false;
        OptionReader.Each(items, symbols, option =>
        {
            if (option.Take("interval"))
                interval = receive = option.Last(option.Milliseconds());
            else if (option.Take("min tx interval"))
                interval = option.Last(option.Milliseconds());
            else if (option.Take("min rx interval"))
                receive = option.Last(option.Milliseconds());
            else if (option.Take("multiplier"))
                multiplier = option.Last(option.Number(1, 255));
            else if (option.Take("authentication") && !option.Take("none"))
                isAuthenticated = true;
            else if (option.Take("passive") && option.Switch())
                option.Line.Differs("Pawl's BFD does not wait for the neighbor to begin.");

            if (isAuthenticated && option.Item.Begins("authentication"))
                option.Line.Differs("Pawl's BFD has no authentication, so it is off on these links.");
        });
        return isAuthenticated
            ? Node.Of(false)
            : new Map().Set("interval", $"{Math.Max(interval, receive)}ms").Set("multiplier", multiplier);
    }
}
