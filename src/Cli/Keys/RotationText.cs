using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;

namespace Pawl.Cli.Keys;

/// <summary>Writes a rotation in the style of its chain. All but the key is comment, so the whole can be pasted.</summary>
internal static class RotationText
{
    /// <param name="secret">The setting that gives the new key's secret.</param>
    public static IEnumerable<string> Lines(Rotation rotation, ChainOutline outline, (string Name, string Value) secret)
    {
        List<(string Name, string Value)> settings = [("id", rotation.Id.ToString())];
        if (rotation.Algorithm != Algorithm.None)
            settings.Add(("algorithm", rotation.Algorithm.Name()));
        settings.AddRange(secret, ("accept-from", Literals.Format(rotation.AcceptFrom)), ("send-from", Literals.Format(rotation.SendFrom)));

        var place = outline.Indent is null ? "after the `[` of" : "to the end of";
        string[] lines =
        [
            $"# Add this {place} key chain {outline.Chain.Name}, here and on every neighbor, before its send-from.",
            .. outline.Indent is null ? InFlow(settings) : InBlock(settings, secret.Name),
            .. rotation.Retired.SelectMany(Describe),
        ];
        return lines.Select(line => new string(' ', outline.Indent ?? 0) + line);
    }

    private static IEnumerable<string> InBlock(List<(string Name, string Value)> settings, string quoted) =>
        settings.Select((s, index) => $"{(index == 0 ? '-' : ' ')} {s.Name}: {(s.Name == quoted ? Quote(s.Value) : s.Value)}");

    /// <summary>The key as a YAML flow mapping, quoted so that it is valid JSON too.</summary>
    private static IEnumerable<string> InFlow(List<(string Name, string Value)> settings) =>
        [$"{{{string.Join(", ", settings.Select(s => $"{Quote(s.Name)}: {(s.Name == "id" ? s.Value : Quote(s.Value))}"))}}},"];

    private static IEnumerable<string> Describe(Retirement key)
    {
        yield return $"# Set on key {key.Id}:";
        if (key.SendUntil is { } send)
            yield return $"#   send-until: {Literals.Format(send)}";
        if (key.AcceptUntil is { } accept)
            yield return $"#   accept-until: {Literals.Format(accept)}";
    }

    private static string Quote(string text) => $"\"{text.Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";
}
