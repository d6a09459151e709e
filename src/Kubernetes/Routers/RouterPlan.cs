using System.Text;
using System.Text.Unicode;
using Pawl.Grains.Catalog;
using Pawl.Protocol.Configuration;
using Pawl.Transport.Wire;

namespace Pawl.Kubernetes.Routers;

/// <summary>The routers that the ConfigMap and the OspfRouters ask for on the present nodes.</summary>
/// <remarks>
/// A node gets the router of the template that its label names; else that of the OspfRouter with the narrowest selector that matches it,
/// unless a single router has its table or a link of it; else, if no single router uses the node, that of the ConfigMap's default template.
/// </remarks>
internal sealed class RouterPlan
{
    private readonly RouterMaker _maker;
    private readonly IReadOnlyList<DeclaredRouter> _running;
    private readonly Dictionary<string, PlannedRouter> _byName = [];
    private readonly Dictionary<RouterId, PlannedRouter> _byId = [];
    private readonly Dictionary<string, NodeTemplate> _templates = [];
    private readonly Files _fileKeys;

    /// <param name="running">Settles which of two keeps a router ID, a name or a node that both claim.</param>
    /// <param name="resources">The OspfRouters.</param>
    /// <param name="keys">The Secret as it is now, for the OspfRouters. The declaration may have an earlier one.</param>
    public RouterPlan(
        Declaration declaration, IEnumerable<NodeFacts> nodes, IReadOnlyList<DeclaredRouter> running, DateTimeOffset now,
        IEnumerable<RouterResource>? resources = null, Files? keys = null)
    {
        _maker = new(now);
        _running = running;
        _fileKeys = declaration.Keys;
        keys ??= new([]);
        foreach (var (name, bytes) in declaration.Routers.Entries)
            AddFile(name, bytes);

        var byAge = (resources ?? []).OrderBy(resource => resource.Created)
            .ThenBy(resource => resource.Name, StringComparer.Ordinal).ToList();
        foreach (var resource in byAge.Where(resource => resource.Selector is null).OrderBy(resource => !Runs(resource, node: null)))
            AddResource(resource, keys);

        var singles = _byName.Values.ToList();
        var kept = running.Where(router => router.Node is null && Keeps(router)).SelectMany(router => router.Edges).ToHashSet();
        var taken = singles.SelectMany(router => router.Configuration.Edges()).Concat(kept).ToHashSet();
        var selecting = byAge.FindAll(resource => resource.Selector is not null);
        var all = nodes.ToList();

        // An OspfRouter with an error keeps the nodes that it has, and takes none from another.
        var broken = selecting.Where(resource => !SuitsAny(new(resource, keys), all.Where(node => resource.Selector!.Matches(node.Labels))))
            .ToHashSet();
        var choices = all.ConvertAll(node =>
            (Node: node, Resource: Choose(node, selecting.FindAll(resource => !broken.Contains(resource) || Runs(resource, node.Name)))));
        NodesOf = choices.Where(choice => choice.Resource is not null).ToLookup(choice => choice.Resource!.Name, choice => choice.Node);
        var uses = choices.Where(choice => choice.Resource is null).Select(choice => choice.Node)
            .ToLookup(node => node.Template ?? (taken.Contains(node.Name) ? NodeTemplate.None : NodeTemplate.Default));
        AddNodeRouters([
            .. _templates.Values.SelectMany(template => Make(new(template, _fileKeys), uses[template.Name], Errors.Add)),
            .. selecting.SelectMany(resource => Make(new(resource, keys), NodesOf[resource.Name], why => Refused[resource.Name] = why))
                .Where(made => !MustYield(made.Router))]);

        var labelled = uses.Where(use => use.Key is not (NodeTemplate.None or NodeTemplate.Default));
        foreach (var use in labelled.Where(use => !_templates.ContainsKey(use.Key)))
        {
            var file = Checked.Text(use.Key) + NodeTemplate.Suffix;
            foreach (var node in use)
                Held[node.Name] = $"Its label {Facts.TemplateLabel} asks for {file}, which does not exist.";
        }

        // What a refused single router runs is not known here, so on its nodes no router is added.
        bool MustYield(PlannedRouter router) =>
            singles.Exists(other => Conflicts.Between(router.Configuration, other.Configuration) is not null)
            || (kept.Contains(router.Node!.Value) && !running.Any(other => other.Node == router.Node));
    }

    /// <summary>The errors of the ConfigMap itself. If there is any, none of it is applied.</summary>
    public List<string> Errors { get; } = [];

    /// <summary>The OspfRouters that have an error, by name. Each keeps the routers that it has.</summary>
    public Dictionary<string, string> Refused { get; } = [];

    /// <summary>The OspfRouters that have lost a node to another with an equally narrow selector, by name.</summary>
    public Dictionary<string, string> Overlaps { get; } = [];

    public HashSet<string> Warnings => _maker.Warnings;

    /// <summary>The nodes that cannot be given a router, and why. Each keeps the one that it has.</summary>
    public Dictionary<EdgeName, string> Held { get; } = [];

    /// <summary>The nodes that each OspfRouter with a selector has, by its name.</summary>
    public ILookup<string, NodeFacts> NodesOf { get; }

    public IReadOnlyDictionary<string, PlannedRouter> Routers => _byName;

    /// <summary>Whether a router that is not planned stays all the same, because what should replace it has an error.</summary>
    public bool Keeps(DeclaredRouter router) =>
        (router.Resource is { } resource && Refused.ContainsKey(resource))
        || (router.Node is { } node && (Held.ContainsKey(node) || Refused.Keys.Any(name => NodesOf[name].Any(it => it.Name == node))));

    private bool Runs(RouterResource resource, EdgeName? node) =>
        _running.Any(router => router.Resource == resource.Name && router.Node == node);

    private RouterResource? Choose(NodeFacts node, List<RouterResource> byAge)
    {
        if (node.Template is not null)
            return null;

        var matching = byAge.Where(resource => resource.Selector!.Matches(node.Labels))
            .OrderByDescending(resource => resource.Selector!.Requirements.Count)
            .ThenBy(resource => !Runs(resource, node.Name))
            .ToList();
        var narrowest = matching.FirstOrDefault()?.Selector!.Requirements.Count;
        foreach (var loser in matching.Skip(1).Where(other => other.Selector!.Requirements.Count == narrowest))
            Overlaps[loser.Name] = $"The OspfRouter {matching[0].Name} also selects {node.Name}, and has it. Narrow one of the selectors.";
        return matching.FirstOrDefault();
    }

    private bool SuitsAny(RouterText text, IEnumerable<NodeFacts> nodes) => nodes.Append(NodeTemplate.Sample).Any(node =>
    {
        try
        {
            _maker.Make(text, node);
            return true;
        }
        catch (InvalidDataException)
        {
            return false;
        }
    });

    private void AddNodeRouters(List<(NodeFacts Node, PlannedRouter Router)> made)
    {
        var ids = _running.Select(router => (router.Node, router.RouterId)).ToHashSet();
        foreach (var (node, router) in made
            .OrderBy(pair => !ids.Contains((pair.Node.Name, pair.Router.Configuration.RouterId)))
            .ThenBy(pair => pair.Node.Created)
            .ThenBy(pair => pair.Node.Name.Value, StringComparer.Ordinal))
        {
            if (Add(router) is { } clash)
                Held[node.Name] = clash;
        }
    }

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
        else if (AddSingle(new(new NodeTemplate(name, text), _fileKeys)) is { } error)
            Errors.Add(error);
    }

    private void AddResource(RouterResource resource, Files keys)
    {
        var error = resource.Text.Contains("${node.", StringComparison.Ordinal)
            ? "It has placeholders, so it needs a nodeSelector. `nodeSelector: {}` selects every node."
            : AddSingle(new(resource, keys));
        if (error is not null)
            Refused[resource.Name] = error;
    }

    /// <summary>Returns why it cannot be added, or null.</summary>
    private string? AddSingle(RouterText text)
    {
        try
        {
            var router = _maker.Make(text, node: null);
            var conflict = _byName.Values.Select(other => Conflicts.Between(router.Configuration, other.Configuration)).OfType<string>();
            return (conflict.FirstOrDefault() ?? Add(router)) is { } clash ? $"{text.Template.FileName}: {clash}" : null;
        }
        catch (InvalidDataException failure)
        {
            return failure.Message;
        }
    }

    /// <summary>A template is at fault if it suits no node at all. Otherwise each node that it does not suit is.</summary>
    private List<(NodeFacts Node, PlannedRouter Router)> Make(RouterText text, IEnumerable<NodeFacts> nodes, Action<string> refuse)
    {
        List<(NodeFacts, PlannedRouter)> made = [];
        Dictionary<EdgeName, string> failed = [];
        foreach (var node in nodes)
        {
            try
            {
                made.Add((node, _maker.Make(text, node)));
            }
            catch (InvalidDataException failure)
            {
                failed[node.Name] = failure.Message;
            }
        }

        try
        {
            if (made.Count == 0)
                _maker.Make(text, NodeTemplate.Sample);
            foreach (var (node, why) in failed)
                Held[node] = why;
        }
        catch (InvalidDataException failure)
        {
            // What is wrong for a real node says more than what is wrong for the sample.
            var real = failed.Values.FirstOrDefault(why => why.StartsWith(text.Template.FileName, StringComparison.Ordinal));
            refuse(real ?? failure.Message);
        }

        return made;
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
