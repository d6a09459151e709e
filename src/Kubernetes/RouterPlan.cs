using System.Text;
using System.Text.Unicode;
using Pawl.Grains.Catalog;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;
using Pawl.Transport.Wire;

namespace Pawl.Kubernetes;

/// <param name="Node">The node that it belongs to, if a template made it.</param>
internal sealed record PlannedRouter(RouterConfiguration Configuration, ConfigurationSource Source, EdgeName? Node)
{
    public string Name => Configuration.Name;

    public DeclaredRouter Entry => new(Name, Configuration.RouterId, [.. Configuration.Edges()], Node);
}

/// <summary>The routers that a declaration asks for on the present nodes.</summary>
internal sealed class RouterPlan
{
    private readonly Declaration _declaration;
    private readonly DateTimeOffset _now;
    private readonly Dictionary<string, PlannedRouter> _byName = [];
    private readonly Dictionary<RouterId, PlannedRouter> _byId = [];
    private readonly Dictionary<string, NodeTemplate> _templates = [];

    /// <param name="running">Settles which of two nodes keeps a router ID that both claim.</param>
    public RouterPlan(Declaration declaration, IEnumerable<NodeFacts> nodes, IReadOnlyList<DeclaredRouter> running, DateTimeOffset now)
    {
        _declaration = declaration;
        _now = now;
        foreach (var (name, bytes) in declaration.Routers.Entries)
            AddFile(name, bytes);

        var taken = _byName.Values.SelectMany(router => router.Configuration.Edges()).ToHashSet();
        var uses = nodes.ToLookup(node => node.Template ?? (taken.Contains(node.Name) ? NodeTemplate.None : NodeTemplate.Default));
        var made = _templates.Values.SelectMany(template => Make(template, uses[template.Name])).ToList();
        var ids = running.Select(router => (router.Node, router.RouterId)).ToHashSet();
        foreach (var (node, router) in made
            .OrderBy(pair => !ids.Contains((pair.Node.Name, pair.Router.Configuration.RouterId)))
            .ThenBy(pair => pair.Node.Created)
            .ThenBy(pair => pair.Node.Name.Value, StringComparer.Ordinal))
        {
            if (Add(router) is { } clash)
                Held[node.Name] = clash;
        }

        var labelled = uses.Where(use => use.Key is not (NodeTemplate.None or NodeTemplate.Default));
        foreach (var use in labelled.Where(use => !_templates.ContainsKey(use.Key)))
        {
            var file = Checked.Text(use.Key) + NodeTemplate.Suffix;
            foreach (var node in use)
                Held[node.Name] = $"Its label {Facts.TemplateLabel} asks for {file}, which does not exist.";
        }
    }

    /// <summary>The errors of the declaration itself. If there is any, none of it is applied.</summary>
    public List<string> Errors { get; } = [];

    public HashSet<string> Warnings { get; } = [];

    /// <summary>The nodes that cannot be given a router, and why. Each keeps the one that it has.</summary>
    public Dictionary<EdgeName, string> Held { get; } = [];

    public IReadOnlyDictionary<string, PlannedRouter> Routers => _byName;

    private void AddFile(string name, byte[] bytes)
    {
        // A file with an unknown name is an error. If it were skipped, a misspelt name would delete its router.
        if (Path.GetExtension(name) is not (".yaml" or ".yml" or ".json"))
        {
            Errors.Add(
                $"{Checked.Text(name)}: an entry's name must end in .yaml, .yml or .json, and a template's in {NodeTemplate.Suffix}.");
            return;
        }

        if (!Utf8.IsValid(bytes))
        {
            Errors.Add($"{name}: this is not valid UTF-8. Save it as UTF-8.");
            return;
        }

        var text = Encoding.UTF8.GetString(bytes).TrimStart('\uFEFF');
        if (name == NodeTemplate.None + NodeTemplate.Suffix)
            Errors.Add($"{name}: the label's value `{NodeTemplate.None}` means no router. Give the template another name.");
        else if (name.EndsWith(NodeTemplate.Suffix, StringComparison.Ordinal) && new NodeTemplate(name, text) is var template)
            _templates[template.Name] = template;
        else if (text.Contains("${node.", StringComparison.Ordinal))
            Errors.Add($"{name}: it has placeholders, so its name must end in {NodeTemplate.Suffix}.");
        else
            AddRouter(name, text);
    }

    private void AddRouter(string name, string text)
    {
        try
        {
            var router = Read(name, text, null);
            var conflict = _byName.Values.Select(other => Conflicts.Between(router.Configuration, other.Configuration)).OfType<string>();
            if ((conflict.FirstOrDefault() ?? Add(router)) is { } clash)
                Errors.Add($"{name}: {clash}");
        }
        catch (InvalidDataException failure)
        {
            Errors.Add(failure.Message);
        }
    }

    /// <summary>A template is at fault if it suits no node at all. Otherwise each node that it does not suit is.</summary>
    private List<(NodeFacts Node, PlannedRouter Router)> Make(NodeTemplate template, IEnumerable<NodeFacts> nodes)
    {
        List<(NodeFacts, PlannedRouter)> made = [];
        string? first = null;
        foreach (var node in nodes)
        {
            try
            {
                made.Add((node, Make(template, node)));
            }
            catch (InvalidDataException failure)
            {
                Held[node.Name] = failure.Message;
                first ??= failure.Message;
            }
        }

        try
        {
            if (made.Count == 0)
                Make(template, NodeTemplate.Sample);
        }
        catch (InvalidDataException failure)
        {
            Errors.Add(first?.StartsWith(template.FileName, StringComparison.Ordinal) == true ? first : failure.Message);
        }

        return made;
    }

    private PlannedRouter Make(NodeTemplate template, NodeFacts node)
    {
        var router = Read(template.FileName, template.Render(node), node.Name);
        return router.Configuration.Edges().All(edge => edge == node.Name)
            ? router
            : throw new InvalidDataException(
                $"{template.FileName}: a node's router stays on that node. Name interfaces as `${{node.name}}/eth0`.");
    }

    private PlannedRouter Read(string fileName, string text, EdgeName? node)
    {
        var (reading, source) = _declaration.Read(fileName, text, _now);
        if (reading.Value is null)
            throw new InvalidDataException(string.Join(' ', reading.Diagnostics.Where(diagnostic => diagnostic.IsError).Take(3)));
        Warnings.UnionWith(reading.Diagnostics.Select(warning => $"{fileName}:{warning.Line}: {warning.Message}"));
        return new(reading.Value, source, node);
    }

    /// <summary>Returns why it cannot be added, or null.</summary>
    private string? Add(PlannedRouter router)
    {
        if (_byId.GetValueOrDefault(router.Configuration.RouterId) is { } twin)
            return $"The router ID {router.Configuration.RouterId} is also that of {Origin(twin)}. Give each router its own.";
        if (!_byName.TryAdd(router.Name, router))
            return $"The name {router.Name} is also that of {Origin(_byName[router.Name])}. Give each router its own.";
        _byId[router.Configuration.RouterId] = router;
        return null;

        static string Origin(PlannedRouter other) =>
            other.Node is { } node ? $"node {node}'s router" : $"the router in {other.Source.Path}";
    }
}
