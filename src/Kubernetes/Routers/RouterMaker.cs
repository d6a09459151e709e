using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Routers;

namespace Pawl.Kubernetes.Routers;

/// <summary>A router file or a template, from the ConfigMap or from an OspfRouter, with the Secret that it may name entries of.</summary>
internal sealed record RouterText(NodeTemplate Template, Files Keys)
{
    public RouterText(RouterResource resource, Files keys)
        : this(new NodeTemplate($"ospfrouter/{resource.Name}", resource.Text), keys) => Resource = resource;

    public RouterResource? Resource { get; }

    /// <summary>An OspfRouter's author has never seen its text, so a field's path stands in for the line.</summary>
    public string Describe(Diagnostic diagnostic) => Resource is null
        ? diagnostic.ToString()
        : $"{diagnostic.File}: {Resource.Paths.ElementAtOrDefault(diagnostic.Line - 1) ?? "spec.router"}: {diagnostic.Message}";
}

/// <param name="Node">The node that it belongs to, if a template made it.</param>
/// <param name="Resource">The name of its OspfRouter. Null if it is from the ConfigMap.</param>
internal sealed record PlannedRouter(RouterConfiguration Configuration, ConfigurationSource Source, EdgeName? Node, string? Resource)
{
    public string Name => Configuration.Name;

    public DeclaredRouter Entry => new(Name, Configuration.RouterId, [.. Configuration.Edges()], Node) { Resource = Resource };

    /// <summary>
    /// Null unless it would take the last link from an edge where the running router has one. That is nearly always a mistyped name, and
    /// would withdraw every route, so it is not applied until the link exists.
    /// </summary>
    public string? WouldSilence(RouterConfiguration running, ValueList<EdgeLinks> edges) => edges
        .Where(edge => MissingLinks.On(edge.Edge, edge.Links, running) is not { LeavesNone: true })
        .Select(edge => MissingLinks.On(edge.Edge, edge.Links, Configuration))
        .FirstOrDefault(missing => missing is { LeavesNone: true }) is { } mistake
        ? $"{mistake.Message} Until then the router runs on as it was."
        : null;
}

/// <summary>Reads routers from their texts, and collects the warnings.</summary>
internal sealed class RouterMaker(DateTimeOffset now)
{
    public HashSet<string> Warnings { get; } = [];

    /// <param name="node">Null unless the text is a template.</param>
    /// <exception cref="InvalidDataException">With a sentence for the operator.</exception>
    public PlannedRouter Make(RouterText text, NodeFacts? node)
    {
        var template = text.Template;
        if (template.UnknownPlaceholder is { } unknown)
            throw new InvalidDataException(text.Describe(unknown));

        var (reading, source) = Declaration.Read(template.FileName, node is null ? template.Text : template.Render(node), text.Keys, now);
        var errors = reading.Diagnostics.Where(found => found.IsError).Take(3).Select(text.Describe);
        if (reading.Value is not { } router)
            throw new InvalidDataException(string.Join(' ', errors));
        if (node is not null && NodeTemplate.Strays(router, node) is { } stray)
            throw new InvalidDataException($"{template.FileName}: {stray}");

        // Columns differ with the nodes' names, and one warning is enough for all.
        Warnings.UnionWith(reading.Diagnostics.Select(warning =>
            text.Resource is null ? $"{template.FileName}:{warning.Line}: {warning.Message}" : text.Describe(warning)));
        return new(router, source, node?.Name, text.Resource?.Name);
    }
}
