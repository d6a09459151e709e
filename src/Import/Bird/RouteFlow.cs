using Pawl.Import.Model;
using Pawl.Import.Policies;
using Pawl.Import.Yaml;

namespace Pawl.Import.Bird;

/// <summary>
/// Follows routes through the table that an OSPF instance is attached to: from each other protocol, through its import filter and OSPF's
/// export filter, into OSPF. What cannot be evaluated is not advertised.
/// </summary>
internal sealed class RouteFlow(ImportedRouter router, List<ProtocolBlock> protocols, Symbols symbols)
{
    private const uint OspfPreference = 150;
    private const uint StaticPreference = 200;
    private const byte BirdsKernelProtocol = 12;

    private readonly Effort _effort = router.Effort;
    private readonly Dictionary<Item, ParsedRoute> _statics = [];
    private readonly List<ProtocolBlock> _followed = [];

    public void Follow(Instance instance, ProtocolBlock ospf)
    {
        _followed.Add(ospf);
        var channel = ospf.Channels[0];
        var beside = protocols.FindAll(protocol => protocol.Kind != "ospf" && protocol.ChannelBeside(channel) is not null);
        var kernel = new KernelFlow(instance, ospf, beside.FindAll(protocol => protocol.Kind == "kernel"), symbols);
        kernel.Read();
        Statics(instance, channel, beside.FindAll(protocol => protocol.Kind == "static"), kernel);
        Connected(instance, channel, beside.FindAll(protocol => protocol.Kind == "direct"));

        var others = beside.FindAll(protocol => protocol.Kind is not ("kernel" or "static" or "direct" or "bfd" or "device"));
        if (kernel is { Learns: true, Protocol: { } learning })
            Learned(instance, channel, learning, isShared: others.Count > 0);
        others.ForEach(other => Other(other, ospf));
        others.Find(other => other.Kind == "bgp")?.Header.Note(
            "if BIRD stays for BGP and reaches its next hops by OSPF's routes, it must `learn` those from the kernel.");
        foreach (var pipe in protocols.Where(it => it.Kind == "pipe"
            && it.Options.Exists(item => item.Tokens is [.., { } table] && table.Text == channel.Table)))
            pipe.Header.Differs("Pawl has no pipes. No route passes between OSPF and the other table.");
    }

    /// <summary>The two instances that route IPv4 may share a table.</summary>
    public void ListBetweenInstances()
    {
        foreach (var ospf in _followed)
        {
            var channel = ospf.Channels[0];
            var known = Match.Of(PrefixRange.All(channel.Family));
            if (_followed.Find(other => other != ospf && other.ChannelBeside(channel) is not null) is { } source
                && KernelFlow.Sources.Any(it => MayPass(channel, new(known, it.Source, source.Name)) != false))
            {
                var line = channel.Export!.Statement;
                line.Differs($"this may pass the routes of the OSPF of {source.Header.SeenFrom(line)}, which Pawl does not redistribute.");
            }
        }
    }

    private static void Blame(UnreadableException unreadable, ProtocolBlock source, Channel ospf) => unreadable.Blame(
        ospf.Export?.Statement ?? source.Header,
        $"Nothing is redistributed from the protocol of {source.Header.SeenFrom(ospf.Lines.FirstOrDefault(source.Header))}.");

    private static IEnumerable<Statement> LinesOf(ProtocolBlock source, Channel ospf) =>
        source.ChannelBeside(ospf)!.Lines.Append(source.Header);

    /// <summary>Where OSPF exports nothing, the source's own filter does not matter, and need not be understood.</summary>
    private Decision<Export?> Exported(ProtocolBlock source, Channel ospf, RouteFacts facts, RouteState state)
    {
        if (ospf.Export is null or { Tokens: [_, { Text: "none" }] })
            return _effort.Always<Export?>(null);
        try
        {
            return ospf.Exporting(facts, source.ChannelBeside(ospf)!.Importing(facts, state)).Select(end => end.Exported);
        }
        catch (UnreadableException unreadable)
        {
            Blame(unreadable, source, ospf);
            return _effort.Always<Export?>(null);
        }
    }

    private void Connected(Instance instance, Channel ospf, List<ProtocolBlock> directs)
    {
        var known = Match.Of(PrefixRange.All(ospf.Family));
        var all = _effort.Always<Export?>(null);
        foreach (var direct in directs)
        {
            try
            {
                var own = Exported(direct, ospf, new(known, "RTS_DEVICE", direct.Name, "RTD_UNICAST"), new());
                if (own.Values.All(export => export is null))
                    continue;
                var chosen = Chosen(direct, known).Then(so => so ? own : _effort.Always<Export?>(null));
                all = all.Then(export => export is null ? chosen : _effort.Always(export));
                instance.Connected = new Policy<Export?>(all).From(instance.Connected?.Origins ?? [])
                    .From([.. LinesOf(direct, ospf), .. direct.Options.Select(item => item.Statement)]);
            }
            catch (UnreadableException unreadable)
            {
                Blame(unreadable, direct, ospf);
            }
        }
    }

    /// <summary>The links of a direct protocol: all, or those of its <c>interface</c> options.</summary>
    private Decision<bool> Chosen(ProtocolBlock direct, Match known)
    {
        if (direct.Options.Exists(item => item.Begins("include")))
            throw new UnreadableException("the links may be chosen in the file that is missing");
        var chosen = _effort.Always(!direct.Options.Exists(item => item.Begins("interface")));
        foreach (var item in direct.Options.Where(item => item.Begins("interface")))
        {
            var option = new OptionReader(item, symbols) { Position = 1 };
            var test = _effort.Test(known, option.Last(option.Links(symbols.Names)).Select(link =>
                (new Match { Link = link.Pattern, Prefixes = link.Network is { } network ? PrefixRange.Inside(network) : null },
                    !link.IsExcluded)));
            chosen = chosen.Then(so => so ? _effort.Always(true) : test);
        }

        return chosen;
    }

    /// <param name="isShared">BIRD may stay for another protocol. It would not learn its own routes back, and Pawl must not either.</param>
    private void Learned(Instance instance, Channel ospf, ProtocolBlock kernel, bool isShared)
    {
        var known = Match.Of(PrefixRange.All(ospf.Family) with { Shortest = 1 });
        var facts = new RouteFacts(known, "RTS_INHERIT", kernel.Name);
        try
        {
            var learned = Exported(kernel, ospf, facts, new());
            var birds = new Match { Protocol = BirdsKernelProtocol };
            if (isShared)
                learned = _effort.Test(known, birds).Then(so => so ? _effort.Always<Export?>(null) : learned);
            instance.Kernel = new Policy<Export?>(learned).From(LinesOf(kernel, ospf));

            // Pawl leaves the default route out of `redistribute.kernel`.
            var ofDefault =
                Exported(kernel, ospf, facts with { Known = Match.Of(PrefixRange.Exactly(Prefix.Default(ospf.Family))) }, new());
            if (ofDefault.Rules.Count > 1)
                ospf.Export!.Statement.Differs(
                    "Pawl cannot advertise the kernel's default route by its link or its protocol. It advertises none.");
            else
                instance.DefaultRoute = ofDefault.Only?.WriteTo(new Map(), Export.PawlsDefault).From(ospf.Export?.Statement);
        }
        catch (UnreadableException unreadable)
        {
            Blame(unreadable, kernel, ospf);
        }
    }

    /// <summary>The routes are all known, so the filters are applied now.</summary>
    private void Statics(Instance instance, Channel ospf, List<ProtocolBlock> sources, KernelFlow kernel)
    {
        uint PreferenceOf(ProtocolBlock source) => source.ChannelBeside(ospf)!.Preference?.Value ?? StaticPreference;
        var ranks = sources.Select(PreferenceOf).Distinct().OrderDescending().Take(100).ToList();
        foreach (var source in sources)
        {
            var wins = PreferenceOf(source) >= (ospf.Preference?.Value ?? OspfPreference);
            var distance = (wins ? 1u : 120u) + (uint)ranks.Count(higher => higher > PreferenceOf(source));
            OptionReader.Each(source.Options.Where(item => item.Begins("check")), symbols, option =>
            {
                if (option.Take("check link") && !option.Switch())
                    option.Line.Differs("Pawl withdraws a static route whose link has lost its carrier.");
            });
            OptionReader.Each(source.Options.Where(item => item.Begins("route")), symbols, option =>
            {
                var parsed = Parsed(option);
                var route = parsed.Route;
                var facts = parsed.Facts(source.Name);
                var state = new FilterInterpreter(symbols, facts, option.Line)
                    .Filter(new Steps([parsed.Commands, new Verdict(true)]), new()).Only;
                route.Distance = distance;
                if (Exported(source, ospf, facts, state).Only is { } export)
                    route.Exports[instance.Protocol] = export;
                route.IsInstalled |= kernel.Installs(source.ChannelBeside(ospf)!, facts, state, option.Line);
                if (route.IsInstalled && parsed.Obstacle is not null)
                    option.Line.Differs(parsed.Obstacle);
                if (route is { IsInstalled: false, Advertised: not null, Discards: false })
                    option.Line.Differs(
                        "BIRD does not install this route. Pawl advertises it with no forwarding address, and whatever its link does.");
                if (route.IsInstalled || route.Advertised is not null)
                    route.From(LinesOf(source, ospf));
            });
        }
    }

    private ParsedRoute Parsed(OptionReader option)
    {
        if (_statics.TryGetValue(option.Item, out var known))
            return known;
        _statics[option.Item] = ParsedRoute.Read(option, symbols);
        _statics[option.Item].Route.IsInstalled = false;
        router.Statics.Add(_statics[option.Item].Route);
        return _statics[option.Item];
    }

    /// <summary>BGP, RIP, Babel and the like stay with BIRD, so the routes that they traded with OSPF no longer pass.</summary>
    private void Other(ProtocolBlock other, ProtocolBlock ospf)
    {
        var channel = ospf.Channels[0];
        var known = Match.Of(PrefixRange.All(channel.Family));
        if (MayPass(channel, new(known, $"RTS_{other.Kind.ToUpperInvariant()}", other.Name)) != false)
        {
            var line = channel.Export!.Statement;
            line.Differs($"this may pass routes of the protocol of {other.Header.SeenFrom(line)}, which are not redistributed. "
                + "If BIRD stays, take them from the kernel: `redistribute.kernel` with `protocol: bird`.");
        }

        var passing = KernelFlow.Sources.Select(it => MayPass(other.ChannelBeside(channel)!, new(known, it.Source, ospf.Name))).ToList();
        if (passing.Contains(true))
            other.Header.Differs(
                "this protocol is given OSPF's routes. Once Pawl runs OSPF, they reach it only if BIRD learns them from the kernel.");
        else if (passing.Contains(null))
            other.Header.Note(
                "this protocol's export filter is not understood. If it passes OSPF's routes, BIRD must learn them from the kernel.");
    }

    /// <summary>Null if the filter is not understood.</summary>
    private bool? MayPass(Channel channel, RouteFacts facts)
    {
        try
        {
            return channel.Exporting(facts, _effort.Always(new RouteState { Flow = Flow.Accepted }))
                .Values.Any(end => end.Flow == Flow.Accepted);
        }
        catch (UnreadableException)
        {
            return null;
        }
    }
}
