using Pawl.Import.Model;
using Pawl.Import.Yaml;

namespace Pawl.Import.Bird;

/// <summary>Reads BIRD 2: finds the protocols, and has each OSPF instance read with those that share its table.</summary>
internal sealed class BirdReader(LinkNames names, ImportOptions options)
{
    private readonly ImportedRouter _router = new();
    private readonly List<ProtocolBlock> _protocols = [];
    private readonly Dictionary<string, ProtocolBlock> _templates = [];
    private readonly Dictionary<string, int> _unnamed = [];
    private Given<RouterId>? _id;

    public static ImportedRouter Read(IReadOnlyList<SourceFile> files, Ledger ledger, LinkNames names, ImportOptions options)
    {
        var tokenizer = new Tokenizer(ledger, options);
        foreach (var file in files)
            tokenizer.Read(file);
        return new BirdReader(names, options).Read(new ItemParser(tokenizer.Tokens, ledger).All());
    }

    private ImportedRouter Read(List<Item> items)
    {
        var symbols = new Symbols(_router.Effort, names);
        foreach (var definition in items.Where(item => item.Begins("define", "filter", "function")))
            symbols.Define(definition);
        OptionReader.Each(items.Where(item => !item.Begins("define", "filter", "function")), symbols,
            option => ReadGlobal(option, symbols));

        var running = _protocols.FindAll(protocol => protocol is { IsDisabled: false, IsInVrf: false });
        var bfd = new BfdReader(running.Find(protocol => protocol.Kind == "bfd"), symbols);
        var flow = new RouteFlow(_router, running, symbols);
        foreach (var protocol in _protocols.Where(protocol => protocol.Kind == "ospf"))
        {
            if (InstanceOf(protocol) is not { } instance)
                continue;
            var reader = new OspfReader(instance, symbols, bfd, options);
            reader.Read(protocol);
            if (instance.AttachedAreas().Count == 0)
            {
                protocol.Item.IdleAll("no interface runs this protocol, so it has no effect.");
                continue;
            }

            if (instance.Settings["router-id"] is null)
                instance.Settings.Set("router-id", _id?.Value, _id?.From);
            _router.Instances.Add(instance);
            flow.Follow(instance, protocol);
            if (reader.ChoosesOneExternal)
                _router.Instances[0].Header.Note(
                    "without `merge external`, BIRD uses one of several routers' equal externals. Pawl uses all.");
        }

        flow.ListBetweenInstances();
        foreach (var template in _templates.Values.Where(it => it.Kind == "ospf" && !_protocols.Exists(user => user.Inherits(it))))
            template.Item.IdleAll("no protocol uses this template.");
        _router.Instances.Sort((a, b) => a.Protocol.CompareTo(b.Protocol));
        foreach (var other in _protocols.Where(protocol => protocol.Kind != "ospf"))
            other.Item.LeaveAll();
        return _router;
    }

    private void ReadGlobal(OptionReader option, Symbols symbols)
    {
        if (option.Take("router id from"))
        {
            option.Line.Idle("Pawl does not choose its router ID. It has the one that was given.");
        }
        else if (option.Take("router id"))
        {
            _id?.From.Idle("a later line replaces this one.");
            _id = new(new(option.Last(option.Id())), option.Line);
            option.Line.Leave();
        }
        else if (option.Take("hostname"))
        {
            if (option.Text() is var name && Writing.KeyWriter.Tidy(name, "?") == name)
                _router.Name = new(name, option.Line);
            option.Line.Leave();
        }
        else if (option.TakeAny("protocol", "template"))
        {
            ReadProtocol(option.Item, symbols);
        }
        else if (option.Item.Begins(
            "log", "debug", "timeformat", "watchdog", "graceful", "mrtdump", "attribute", "eval", "table", "ipv4", "ipv6", "roa4", "roa6",
            "vpn4", "vpn6", "flow4", "flow6", "mpls", "aspa", "listen", "cli", "threads", "thread", "memory", "include"))
        {
            option.Item.LeaveAll();
        }
    }

    private void ReadProtocol(Item item, Symbols symbols)
    {
        var protocol = new ProtocolBlock(item, symbols, _templates, _unnamed);
        if (item.Begins("template"))
        {
            _templates[protocol.Name] = protocol;
            if (protocol.Kind != "ospf")
                item.LeaveAll();
            return;
        }

        protocol.ReadCommonOptions();
        _protocols.Add(protocol);
    }

    private Instance? InstanceOf(ProtocolBlock protocol)
    {
        if (protocol.IsDisabled)
        {
            protocol.Item.IdleAll("this protocol is disabled, so it is left out.");
            return null;
        }

        if (protocol.Channels.Count == 0)
            protocol.ChannelFor(protocol.IsVersion3 ? IpFamily.Ipv6 : IpFamily.Ipv4);
        var kind = !protocol.IsVersion3 ? RoutingProtocol.Ospfv2
            : protocol.Channels[0].Family == IpFamily.Ipv6 ? RoutingProtocol.Ospfv3
            : RoutingProtocol.Ospfv3Ipv4;
        var first = _router.Instances.Find(instance => instance.Protocol == kind);
        var obstacle = protocol.IsInVrf ? "Pawl imports only the default VRF"
            : first is not null ? $"Pawl runs one instance of each protocol, and takes that of {first.Header.SeenFrom(protocol.Header)}"
            : protocol.Channels is not [var only] || only.Family != kind.Family ? "its channel does not suit its version of OSPF"
            : null;
        if (obstacle is null)
            return new Instance(kind, protocol.Header) { RedistributesOspfLinks = true }.From(protocol.Channels[0].Lines);

        protocol.Header.Differs($"{obstacle}. This one is left out.");
        protocol.Item.RefuseInside();
        return null;
    }
}
