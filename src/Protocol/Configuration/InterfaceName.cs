using System.IO.Enumeration;
using System.Text.Json.Serialization;

namespace Pawl.Protocol.Configuration;

[JsonConverter(typeof(TextValueConverter<EdgeName>))]
public readonly record struct EdgeName(string Value) : ITextValue<EdgeName>
{
    public static readonly EdgeName Default = new("default");

    public static bool TryParse(ReadOnlySpan<char> text, out EdgeName value)
    {
        value = new(text.ToString());
        return text is [not '.', ..] && text.Length <= 253 && value.Value.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_' or '.');
    }

    /// <summary>What a sentence that begins with the edge calls it.</summary>
    public string AsSubject() => this == Default ? "This host" : Value;

    public override string ToString() => Value;
}

/// <summary><c>eth0</c> on the edge <c>default</c>, or <c>EDGE/eth0</c>. In a rule the link may hold <c>*</c> and <c>?</c>.</summary>
[JsonConverter(typeof(TextValueConverter<InterfaceName>))]
public readonly record struct InterfaceName(EdgeName Edge, string Link) : ITextValue<InterfaceName>
{
    public bool IsPattern => Link.AsSpan().ContainsAny('*', '?');

    public bool IsVirtual => VirtualLinkName.Names(Link);

    public static InterfaceName Parse(string text) => TextValue.Parse<InterfaceName>(text);

    public static bool TryParse(ReadOnlySpan<char> text, out InterfaceName value)
    {
        var slash = text.IndexOf('/');
        var edge = EdgeName.Default;
        var valid = slash < 0 || EdgeName.TryParse(text[..slash], out edge);
        value = new(edge, text[(slash + 1)..].ToString());
        return valid && value.Link.Length > 0 && !value.Link.Contains('/');
    }

    public bool Matches(InterfaceName pattern) =>
        Edge == pattern.Edge && FileSystemName.MatchesSimpleExpression(pattern.Link, Link, ignoreCase: false);

    public override string ToString() => Edge == EdgeName.Default ? Link : $"{Edge}/{Link}";
}
