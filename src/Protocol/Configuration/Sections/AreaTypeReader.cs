using Pawl.Protocol.Configuration.Syntax;
using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>Reads an area's type, and the settings that say what crosses its border.</summary>
internal static class AreaTypeReader
{
    private static readonly string[] StubKeys = ["summaries", "default-cost"];
    private static readonly string[] NssaKeys =
    [
        "external-ranges", "own-externals", "translator", "translator-stability",
        "p-bit", "forwarding-address", "suppress-forwarding-address", "default-type",
    ];

    public static string[] Known => ["type", "ranges", "import-filter", "export-filter", .. StubKeys, .. NssaKeys];

    public static AreaConfiguration Read(AreaConfiguration defaults, Section section, FilterReader filters)
    {
        var type = section["type"] is { } named ? named.Choice<AreaType>() : AreaType.Normal;
        if (defaults.Id == AreaId.Backbone && type is AreaType.Stub or AreaType.Nssa)
        {
            section["type"]!.Reject(
                "the backbone cannot be a stub area or an NSSA, since it carries external routes between the other areas. "
                + "Remove `type`, or give the area another ID.");
        }

        foreach (var key in type == AreaType.Normal ? StubKeys : [])
            section[key]?.Error($"`{key}` applies only to a stub area or an NSSA. Add `type: stub` or `type: nssa`, or remove it.");
        foreach (var key in type is AreaType.Normal or AreaType.Stub ? NssaKeys : [])
            section[key]?.Error($"`{key}` applies only to an NSSA. Write `type: nssa`, or remove it.");

        var defaultType = section["default-type"]?.Choice<DefaultType>();
        if (defaultType == DefaultType.None && section["summaries"]?.Boolean() == false)
            section["default-type"]!.Warn("with no summaries and no default route, nothing leads out of the area through this router.");

        return defaults with
        {
            Type = type ?? AreaType.Normal,
            Summaries = section["summaries"]?.Boolean() ?? defaults.Summaries,
            DefaultCost = section["default-cost"]?.Number(0, Lsa.Unreachable - 1) ?? defaults.DefaultCost,
            Ranges = ReadRanges(section["ranges"], "prefix", "advertise", "cost"),
            ImportFilter = filters.Read(section["import-filter"], FilterUse.Summaries),
            ExportFilter = filters.Read(section["export-filter"], FilterUse.Summaries),
            ExternalRanges = ReadRanges(section["external-ranges"], "prefix", "advertise", "cost", "tag"),
            OwnExternals = section["own-externals"]?.Boolean() ?? defaults.OwnExternals,
            ClearsPBit = section["p-bit"]?.Boolean() == false,
            ForwardingAddresses = [.. section["forwarding-address"]?.OneForEachFamily(AddressValues.Gateway) ?? []],
            SuppressForwardingAddress = section["suppress-forwarding-address"]?.Boolean() ?? false,
            DefaultType = defaultType,
            Translator = section["translator"]?.Choice<TranslatorRole>() ?? defaults.Translator,
            TranslatorStability = section["translator-stability"]?.Seconds(ushort.MaxValue) ?? defaults.TranslatorStability,
        };
    }

    private static ValueList<AddressRange> ReadRanges(Field? list, params string[] known) =>
    [
        .. list.ByPrefix("range", known).Select(range => new AddressRange(
            range.Prefix,
            range.Section["advertise"]?.Boolean() ?? true,
            range.Section["cost"]?.Number(0, Lsa.Unreachable - 1),
            range.Section["tag"]?.Number(0, uint.MaxValue) ?? 0)),
    ];
}
