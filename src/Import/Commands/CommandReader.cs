using Pawl.Import.Model;

namespace Pawl.Import.Commands;

/// <summary>
/// Reads FRR and Cisco IOS. As on the routers, a command belongs to the open section if it is one of that section's, and indentation only
/// helps to place a line that is not understood.
/// </summary>
internal sealed class CommandReader(Device device)
{
    /// <summary>The system's commands, which may follow a section with nothing in between.</summary>
    private static readonly string[] OfTheSystem =
    [
        "line", "log|", "logging", "service", "password", "enable", "username", "snmp-server", "ntp", "frr", "agentx", "ip|", "ipv6|",
        "no ip|", "no ipv6|", "no service", "control-plane", "mpls ldp", "aaa", "crypto", "class-map", "policy-map", "vlan", "clock",
        "write|",
    ];

    /// <summary>These mean nothing outside a section, so a line that begins with one has lost its header.</summary>
    private static readonly string[] OfSections =
        ["area", "network", "redistribute", "passive-interface", "default-information", "distribute-list", "match", "set", "key-string"];

    /// <summary>These may name OSPF without concerning it.</summary>
    private static readonly string[] FreeText =
        ["description", "remark", "username", "permit", "deny", "sequence", "access-list", "alias", "log|", "match protocol"];

    private static readonly string[] Removals = ["no ip route|", "no ipv6 route|", "no key chain", "no interface"];

    private Section? _section;
    private bool _sectionIsIndented;
    private bool _sawSeparator;

    private bool IsInProtocol => _section is OtherSection { IsProtocol: true };

    public static ImportedRouter Read(IReadOnlyList<SourceFile> files, Ledger ledger, LinkNames names, ImportOptions options, Syntax syntax)
    {
        var device = new Device(syntax, names, options);
        foreach (var file in files)
        {
            var reader = new CommandReader(device);
            foreach (var words in CommandLines.Of(file, ledger, syntax))
                reader.Read(words);
        }

        InstanceBuilder.BuildAll(device);
        return device.Router;
    }

    private void Read(Words? words)
    {
        if (words is null)
        {
            _sawSeparator = true;
            return;
        }

        // In a printed configuration, `!` and the margin together end a section beyond doubt.
        if (_sawSeparator && _sectionIsIndented && !words.IsIndented)
            Open(null);
        try
        {
            if (words.Is("exit|") || words.Is("quit|") || words.Is("end|") || words.Is("exit-vrf|"))
                Exit(words);
            else if (_section?.Read(words) == true)
                StayInSection(words);
            else if (!ReadHeader(Rewound(words)) && !ReadGlobal(Rewound(words)))
                ReadUnknown(Rewound(words));
        }
        catch (UnreadableException unreadable)
        {
            unreadable.Blame(words.Statement);
            _section?.Spoil(words.Statement);
        }
    }

    private static Words Rewound(Words words)
    {
        words.Position = 0;
        return words;
    }

    private void StayInSection(Words words)
    {
        _sectionIsIndented |= words.IsIndented;
        _sawSeparator = false;
    }

    private void Exit(Words words)
    {
        words.Statement.Leave();
        if (!words.Mentions("exit") || _section?.EndsAtExit() != false || (_sectionIsIndented && !words.IsIndented))
            Open(null);
    }

    private void Open(Section? section)
    {
        _section = section;
        _sectionIsIndented = false;
        _sawSeparator = false;
    }

    private bool ReadHeader(Words words)
    {
        Func<Section>? open =
            words.Take("interface") ? () => InterfaceSection.Open(device, words)
            : words.Take("router o|spf") ? () => ProcessSection.Open(device, words, RoutingProtocol.Ospfv2)
            : words.TakeAny("router ospf6|", "ipv6 router| o|spf") ? () => ProcessSection.Open(device, words, RoutingProtocol.Ospfv3)
            : words.Take("router ospfv|3") ? () => ProcessSection.Open(device, words, RoutingProtocol.Ospfv3, RoutingProtocol.Ospfv3Ipv4)
            : words.TakeAny("router", "ipv6 router|") ? () => OtherProtocol(words)
            : words.Take("route-|map") ? () => device.Lists.OpenRouteMap(words, device)
            : words.Take("ip access-list") ? () => device.Lists.OpenAccessList(words)
            : words.Take("key chain") ? () => KeyChainSection.Open(device, words)
            : words.Take("bfd-template") || (!words.IsIndented && words.Is("bfd")) ? () => BfdSection.Open(device, words)
            : words.Take("vrf") && !device.IsCisco ? () => new OtherSection(words.Statement) { TakesRoutes = true }
            : null;
        if (open is null)
            return false;

        // If the header cannot be read, the lines below it must not count for the section before.
        Open(new RefusedSection(words.Statement));
        Open(open());
        return true;
    }

    private OtherSection OtherProtocol(Words words)
    {
        device.OtherProtocols.Add(words.Name().ToLowerInvariant());
        return new(words.Statement) { IsProtocol = true };
    }

    private bool ReadGlobal(Words words)
    {
        // A global command that cannot be read must not spoil the section before it.
        var before = _section;
        _section = null;
        if (StaticCommands.Read(device, words) || device.Lists.Read(Rewound(words), device) || device.Lists.ReadRemoval(Rewound(words))
            || ReadOfTheRouter(Rewound(words), before))
        {
            Open(null);
            return true;
        }

        _section = before;
        return false;
    }

    private bool ReadOfTheRouter(Words words, Section? before)
    {
        var statement = words.Statement;
        if (words.Take("hostname"))
        {
            var name = words.Rest();
            if (device.Router.Name is { } earlier && earlier.From.File == statement.File && earlier.Value != name)
                statement.Differs("the name changes here. If another router begins, it is mixed with the first: import each by itself.");

            // The files of single daemons often name the daemon.
            if (name is not ("zebra" or "ospfd" or "ospf6d" or "staticd" or "bfdd") && Writing.KeyWriter.Tidy(name, "") == name
                && name != "")
                device.Router.Name = new(name, statement);
        }
        else if (before is not OtherSection { IsProtocol: true } && words.Take("version"))
        {
            // RIP and others have a `version` too, which is a single number.
            if (words.Peek.Split('.') is [var major, _, ..] && uint.TryParse(major, out var number))
                device.Version = number;
        }
        else if (!device.IsCisco && !(before is OtherSection && words.IsIndented) && words.TakeAny("router-|id", "ip router-|id"))
        {
            device.RouterId = new(words.Last(words.Quad()), statement);
        }
        else if (words.TakeAny("ip protocol ospf", "ip protocol any", "ipv6 protocol ospf6", "ipv6 protocol any"))
        {
            var family = words.Mentions("ipv6") ? IpFamily.Ipv6 : IpFamily.Ipv4;
            words.Expect("route-|map");
            var map = new Given<string>(words.Last(words.Name()), statement);
            if (!words.Mentions("any") || !device.InstallMaps.ContainsKey(family))
                device.InstallMaps[family] = map;
        }
        else if (words.TakeAny(Removals) && !words.AtEnd)
        {
            statement.Differs(Unsupported.Removal);
        }
        else if (words.Mentions("ospf", "ospfv3") && words.TakeAny("snmp-server", "no snmp-server"))
        {
            statement.Idle("Pawl has no SNMP, and sends no traps. It has alarms and metrics for Prometheus.");
        }
        else if (words.TakeAny("debug ospf", "debug ospf6", "ip ospf name-lookup"))
        {
            statement.Idle("this only changes what is logged or shown. Pawl has PAWL_LOG_LEVEL.");
        }
        else
        {
            return false;
        }

        statement.Leave();
        return true;
    }

    private void ReadUnknown(Words words)
    {
        var isOutside = words.TakeAny(OfTheSystem) || (!words.IsIndented && (_sectionIsIndented || _sawSeparator));
        var isText = Rewound(words).TakeAny(FreeText);
        var isStray = (_section is null || isOutside) && Rewound(words).TakeAny(OfSections) && !IsInProtocol;
        if (_section is { IsStrict: true } && !isOutside)
        {
            StayInSection(words);
            _section.Spoil(words.Statement);
            if (_section is ProcessSection && Rewound(words).Take("no"))
                words.Statement.Differs(Unsupported.Removal);
        }
        else if (isStray || (!isText && words.Mentions("ospf", "ospf6", "ospfv3")) || (!isText && !IsInProtocol && words.Mentions("area")))
        {
            words.Statement.Differs(IsInProtocol
                ? "another protocol uses OSPF's routes here. Once Pawl runs OSPF, they reach that protocol only as kernel routes."
                : "this is not understood, or stands outside its section. It has no effect.");
        }
        else
        {
            words.Statement.Leave();
            if (_section is null || (isOutside && _section is { IsStrict: true }))
                Open(new OtherSection(words.Statement));
        }
    }
}

/// <summary>A section that does not concern OSPF.</summary>
internal sealed class OtherSection : Section
{
    public OtherSection(Statement header) => header.Leave();

    public bool IsProtocol { get; init; }

    /// <summary>A VRF of FRR has static routes of its own.</summary>
    public bool TakesRoutes { get; init; }

    public override bool Read(Words words)
    {
        if (!TakesRoutes || !words.TakeAny("ip route", "ipv6 route", "ip protocol", "ipv6 protocol", "ip router-|id"))
            return false;
        words.Statement.Leave();
        return true;
    }
}

/// <summary>A section whose header is not carried over. Its lines are listed one by one.</summary>
internal sealed class RefusedSection(Statement header) : Section
{
    public override bool IsStrict => true;

    public override bool Read(Words words) => false;

    public override void Spoil(Statement unread)
    {
        if (unread != header)
            unread.Differs($"this belongs to {header.SeenFrom(unread)}, which is left out.");
    }
}
