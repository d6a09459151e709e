using System.Text.RegularExpressions;
using Pawl.Protocol.Configuration;

namespace Pawl.Kubernetes.Routers;

/// <summary>A router file with placeholders, which gives each node a router of its own.</summary>
internal sealed record NodeTemplate(string FileName, string Text)
{
    public const string Suffix = ".template.yaml";

    /// <summary>The template of the nodes whose label names no other.</summary>
    public const string Default = "default";

    /// <summary>The label value that gives a node no router.</summary>
    public const string None = "none";

    /// <summary>A made-up node to check a template with while no real node uses it, so that a mistake shows early.</summary>
    public static readonly NodeFacts Sample = new(new("node"), [IpAddress.Parse("192.0.2.1"), IpAddress.Parse("2001:db8::1")]);

    private static readonly Regex Placeholder = new(@"\$\{node\.([a-zA-Z0-9_.-]{0,32})\}", RegexOptions.NonBacktracking);

    public string Name => FileName[..^Suffix.Length];

    /// <summary>Null if all are known.</summary>
    public Diagnostic? UnknownPlaceholder => Placeholder.Matches(Text)
        .Where(match => match.Groups[1].Value is not ("name" or "address" or "ipv6-address" or "router-id"))
        .Select(Unknown)
        .FirstOrDefault();

    /// <summary>Null unless the router that was made for the node has left it.</summary>
    public static string? Strays(RouterConfiguration router, NodeFacts node) => router.Edges().All(edge => edge == node.Name)
        ? null
        : "a node's router stays on that node. Name interfaces as `${node.name}/eth0`.";

    /// <summary>Only parsed values are filled in, so nothing that a node says of itself can add to the file.</summary>
    /// <exception cref="InvalidDataException">With a sentence for the operator.</exception>
    /// <remarks>Check <see cref="UnknownPlaceholder"/> first.</remarks>
    public string Render(NodeFacts node) => Placeholder.Replace(Text, match => match.Groups[1].Value switch
    {
        "name" => node.Name.Value,
        "address" => AddressOf(node, IpFamily.Ipv4, match.Value),
        "ipv6-address" => AddressOf(node, IpFamily.Ipv6, match.Value),
        "router-id" => $"{IdOf(node)}",
        _ => match.Value,
    });

    private static string AddressOf(NodeFacts node, IpFamily family, string placeholder)
    {
        var text = node.AddressOf(family)?.ToString()
            ?? throw new InvalidDataException($"It has no {family.Name()} address for `{placeholder}`.");

        // YAML would read a word that ends in a colon as a key.
        return text.EndsWith(':') ? $"{text}0" : text;
    }

    private static RouterId IdOf(NodeFacts node) => node switch
    {
        { RouterId: { } text } => RouterId.TryParse(text, out var id) && id.Value != 0
            ? id
            : throw new InvalidDataException($"Its annotation {Facts.RouterIdAnnotation} is no router ID. Write one such as 10.255.0.1."),
        _ when node.AddressOf(IpFamily.Ipv4) is { } address => new(address.ToIpv4().Value),
        _ => throw new InvalidDataException(
            $"It has no IPv4 address to take a router ID from. Annotate it with {Facts.RouterIdAnnotation}."),
    };

    private Diagnostic Unknown(Match match)
    {
        var before = Text.AsSpan(0, match.Index);
        var message = $"unknown placeholder `{match.Value}`. "
            + "Here may stand `${node.name}`, `${node.router-id}`, `${node.address}` or `${node.ipv6-address}`.";
        return new(true, FileName, before.Count('\n') + 1, before.Length - before.LastIndexOf('\n'), message);
    }
}
