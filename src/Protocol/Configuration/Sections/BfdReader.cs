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

        // Other routers take milliseconds here, and every other time of Pawl's is in seconds. So a bare number could mean either.
        var interval = section["interval"]?.Parse<TimeSpan>(
            text => !char.IsAsciiDigit(text[^1]) && Literals.Milliseconds(text) is { } length
                && length >= BfdSettings.ShortestInterval.TotalMilliseconds && length <= BfdSettings.LongestInterval.TotalMilliseconds
                    ? TimeSpan.FromMilliseconds(length)
                    : null,
            "is no time from 10ms to 60s. Write one with its unit, as in `50ms`.");
        return new(
            interval ?? BfdSettings.Default.Interval,
            (byte?)section["multiplier"]?.Number(1, byte.MaxValue) ?? BfdSettings.Default.Multiplier,
            section["strict"]?.Boolean() ?? false);
    }
}
