using Pawl.Protocol.Configuration.Syntax;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>The parts of the file format that this version recognizes and cannot run.</summary>
internal static class Unsupported
{
    public static readonly string[] AreaKeys = ["virtual-links"];

    public static void RefuseAreaSettings(Section area)
    {
        foreach (var key in AreaKeys)
            area[key]?.Error($"`{key}` is not supported by this version. Remove it.");
    }
}
