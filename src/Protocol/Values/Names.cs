using System.Collections.Frozen;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Pawl.Protocol.Values;

/// <summary>The one spelling of each enum value in configuration, JSON, tables and logs: kebab-case.</summary>
public static class Names
{
    public static string Name<T>(this T value)
        where T : struct, Enum => Table<T>.Names.GetValueOrDefault(value) ?? value.ToString();

    private static class Table<T>
        where T : struct, Enum
    {
        public static readonly FrozenDictionary<T, string> Names = Enum.GetValues<T>().ToFrozenDictionary(
            value => value,
            value => typeof(T).GetField(value.ToString())?.GetCustomAttribute<JsonStringEnumMemberNameAttribute>()?.Name
                ?? JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString()));
    }
}
