using Pawl.Protocol.Configuration.Syntax;
using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>Reads an area's type, and the settings that say what crosses its border.</summary>
internal static class AreaTypeReader
{
    private static readonly string[] StubKeys = ["summaries", "default-cost"];
    private static readonly string[] NssaKeys = ["external-ranges", "own-externals", "translator", "translator-stability"];

    public static string[] Known => ["type", "ranges", .. StubKeys, .. NssaKeys];

    public static AreaConfiguration Read(AreaConfiguration defaults, Section section)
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

        return defaults with
        {
            Type = type ?? AreaType.Normal,
            Summaries = section["summaries"]?.Boolean() ?? defaults.Summaries,
            DefaultCost = section["default-cost"]?.Number(0, Lsa.Unreachable - 1) ?? defaults.DefaultCost,
            Ranges = ReadRanges(section["ranges"], "prefix", "advertise", "cost"),
            ExternalRanges = ReadRanges(section["external-ranges"], "prefix", "advertise", "cost", "tag"),
            OwnExternals = section["own-externals"]?.Boolean() ?? defaults.OwnExternals,
            Translator = section["translator"]?.Choice<TranslatorRole>() ?? defaults.Translator,
            TranslatorStability = section["translator-stability"]?.Seconds(ushort.MaxValue) ?? defaults.TranslatorStability,
        };
    }

    private static ValueList<AddressRange> ReadRanges(Field? list, params string[] known)
    {
        Dictionary<Prefix, int> lines = [];
        List<AddressRange> ranges = [];
        foreach (var field in list?.Items("a range") ?? [])
        {
            if (field.Section(known) is not { } range || range.Require("prefix", "10.1.0.0/16")?.Network() is not { } prefix)
                continue;
            if (!lines.TryAdd(prefix, field.At.Line))
                field.Error($"duplicate range: its prefix is also on line {lines[prefix]}. Remove one of the two.");
            ranges.Add(new(
                prefix,
                range["advertise"]?.Boolean() ?? true,
                range["cost"]?.Number(0, Lsa.Unreachable - 1),
                range["tag"]?.Number(0, uint.MaxValue) ?? 0));
        }

        return ranges.ToValueList();
    }
}
