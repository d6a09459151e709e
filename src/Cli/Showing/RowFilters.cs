using System.IO.Enumeration;
using Pawl.Cli.Output;
using Pawl.Management;
using Pawl.Protocol.Configuration.Syntax;
using Pawl.Protocol.Lsas;

namespace Pawl.Cli.Showing;

/// <summary>The filters of each table that <c>pawl show</c> prints.</summary>
internal static class RowFilters
{
    public static RowFilter<NeighborRow>[] Neighbors() =>
    [
        new("neighbor", "NEIGHBOR", "Only this neighbor: its name, router ID or address.", text =>
            row => IsRouter(text, row.RouterId, row.HostName) || (IpAddress.TryParse(text, out var address) && address == row.Address))
        {
            IsAlsoArgument = true,
        },
        Interface<NeighborRow>(row => [row.Interface.ToString()]),
        Area<NeighborRow>(row => row.Area),
        Protocol<NeighborRow>(row => row.Protocol),
    ];

    public static RowFilter<InterfaceRow>[] Interfaces() =>
    [
        Interface<InterfaceRow>(row => [row.Name.ToString()], isAlsoArgument: true),
        Area<InterfaceRow>(row => row.Area),
        Type((InterfaceRow row) => row.Type),
        Protocol<InterfaceRow>(row => row.Protocol),
    ];

    public static RowFilter<BfdRow>[] Bfd() =>
        [Interface<BfdRow>(row => [row.Interface.ToString()]), Protocol<BfdRow>(row => row.Protocol)];

    public static RowFilter<RouteRow>[] Routes() =>
    [
        Prefixes<RouteRow>(row => [row.Prefix], isAlsoArgument: true),
        Interface<RouteRow>(row => row.NextHops.Select(hop => hop.Interface.ToString())),
        Area<RouteRow>(row => row.Area),
        Type((RouteRow row) => row.Type),
        Protocol<RouteRow>(row => row.Protocol),
    ];

    public static RowFilter<AnnouncementRow>[] Announcements() => [Prefixes<AnnouncementRow>(row => [row.Prefix], isAlsoArgument: true)];

    public static RowFilter<DatabaseRow>[] Database() =>
    [
        new("advertiser", "ROUTER", "Only from this router: its name or ID.", text => row => IsRouter(text, row.Advertiser, row.HostName)),
        Prefixes<DatabaseRow>(row => PrefixesIn(row.Details)),
        Interface<DatabaseRow>(row => row.Interface is null ? [] : [row.Interface]),
        Area<DatabaseRow>(row => row.Area),
        Type((DatabaseRow row) => row.Type),
        Protocol<DatabaseRow>(row => row.Protocol),
    ];

    /// <summary>An ID always stands for itself, whatever name a router has given itself.</summary>
    private static bool IsRouter(string text, RouterId id, string? name) =>
        RouterId.TryParse(text, out var asked) ? asked == id : text.Equals(name, StringComparison.OrdinalIgnoreCase);

    /// <summary>A link's name without an edge matches on every edge.</summary>
    private static RowFilter<TRow> Interface<TRow>(Func<TRow, IEnumerable<string>> names, bool isAlsoArgument = false) =>
        new("interface", "INTERFACE", "Only on this interface. It may hold * and ?.", text => row => names(row).Any(name =>
            FileSystemName.MatchesSimpleExpression(text, text.Contains('/') ? name : name[(name.IndexOf('/') + 1)..], ignoreCase: false)))
        {
            IsAlsoArgument = isAlsoArgument,
        };

    private static RowFilter<TRow> Area<TRow>(Func<TRow, AreaId?> areaOf) => new("area", "AREA", "Only in this area.", text =>
        AreaId.TryParse(text, out var area)
            ? row => areaOf(row) == area
            : throw Refuse(text, "is no area. Give one such as 0 or 0.0.0.1."));

    private static RowFilter<TRow> Type<TRow, TType>(Func<TRow, TType> typeOf)
        where TType : struct, Enum => OneOf("type", typeOf);

    private static RowFilter<TRow> Protocol<TRow>(Func<TRow, RoutingProtocol> protocolOf) => OneOf("protocol", protocolOf);

    /// <summary>A name without its number stands for each that has one, as <c>external</c> does for <c>external-1</c>.</summary>
    private static RowFilter<TRow> OneOf<TRow, TValue>(string name, Func<TRow, TValue> valueOf)
        where TValue : struct, Enum
    {
        var values = Enum.GetValues<TValue>();
        return new(name, name.ToUpperInvariant(), $"Only of this {name}: {string.Join(", ", values.Select(Names.Name))}.", text =>
            Array.FindAll(values, value => IsNamed(value.Name(), Spelling.Fold(text))) is [_, ..] meant
                ? row => meant.Contains(valueOf(row))
                : throw Refuse(text, $"is no {name} of this table. Give {Spelling.Alternatives(values.Select(Names.Name))}."));

        static bool IsNamed(string name, string typed) =>
            Spelling.Fold(name) == typed || (name is [.. var stem, '-', '1' or '2'] && stem == typed);
    }

    private static RowFilter<TRow> Prefixes<TRow>(Func<TRow, IEnumerable<Prefix>> prefixesOf, bool isAlsoArgument = false) =>
        new("prefix", "PREFIX", "Only what lies in this prefix, or holds this address.", text =>
        {
            var asked = RoutingApi.ReadPrefix(text);
            return row => prefixesOf(row).Any(asked.Selects);
        })
        {
            IsAlsoArgument = isAlsoArgument,
        };

    private static IEnumerable<Prefix> PrefixesIn(LsaDetails lsa) =>
        (lsa.Links ?? []).Where(link => link.Type == RouterLinkType.Stub).Select(link => Prefix.FromMask(link.Id, link.Data))
            .Append(lsa.Prefix).OfType<Prefix>().Concat((lsa.Prefixes ?? []).Select(details => details.Prefix));

    private static CommandException Refuse(string text, string reason) => new($"'{Printable.Text(text)}' {reason}", ExitStatus.Usage);
}
