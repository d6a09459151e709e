using System.Collections.Frozen;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Pawl.Protocol.Values;

/// <summary>How values are spelled in configuration, JSON, tables and logs.</summary>
public static class Names
{
    /// <summary>The one spelling of an enum value: kebab-case.</summary>
    public static string Name<T>(this T value)
        where T : struct, Enum => Table<T>.Names.GetValueOrDefault(value) ?? value.ToString();

    /// <summary>The first few items for a message, and how many more there are.</summary>
    public static string List<T>(IReadOnlyCollection<T> items, int shown = 5) =>
        string.Join(", ", items.Take(shown)) + (items.Count > shown ? $" and {items.Count - shown} more" : "");

    private static class Table<T>
        where T : struct, Enum
    {
        public static readonly FrozenDictionary<T, string> Names = Enum.GetValues<T>().ToFrozenDictionary(
            value => value,
            value => typeof(T).GetField(value.ToString())?.GetCustomAttribute<JsonStringEnumMemberNameAttribute>()?.Name
                ?? JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString()));
    }
}
