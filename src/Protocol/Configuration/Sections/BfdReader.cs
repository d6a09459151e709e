using Pawl.Protocol.Bfd;
using Pawl.Protocol.Configuration.Syntax;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>Reads an interface's <c>bfd</c>: <c>true</c>, <c>false</c> or a map.</summary>
internal static class BfdReader
{
    public static BfdSettings? Read(Field field)
    {
        if (field.Node is ScalarNode { IsNull: false })
            return field.Boolean() == true ? BfdSettings.Default : null;
        if (field.Section("interval", "multiplier", "strict") is not { } section)
            return null;

        var interval = section["interval"]?.Duration(BfdSettings.ShortestInterval, BfdSettings.LongestInterval);
        return new(
            interval ?? BfdSettings.Default.Interval,
            (byte?)section["multiplier"]?.Number(1, byte.MaxValue) ?? BfdSettings.Default.Multiplier,
            section["strict"]?.Boolean() ?? false);
    }
}
