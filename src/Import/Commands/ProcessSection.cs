using Pawl.Import.Model;
using Pawl.Import.Yaml;

namespace Pawl.Import.Commands;

/// <summary>An OSPF process as its commands describe it.</summary>
internal sealed class Process(RoutingProtocol protocol, string? id, Statement header)
{
    public Instance Instance { get; } = new(protocol, header);

    public string? Id => id;

    public List<Statement> Lines { get; } = [header];

    /// <summary>FRR's are prefixes, and IOS's wildcards may have gaps.</summary>
    public List<Given<(Ipv4Address Address, Ipv4Address Wildcard, AreaId Area)>> Networks { get; } = [];

    /// <summary>Settings of every interface that does not have its own.</summary>
    public Map OfAllLinks { get; } = new();

    public Given<bool>? Bfd { get; set; }

    public Given<uint>? ReferenceMegabits { get; set; }

    public List<Neighbor> Neighbors { get; } = [];

    public Dictionary<AreaId, AreaLines> Areas { get; } = [];

    public ExternalLines Externals { get; } = new();
}

/// <summary>The commands under <c>router ospf</c> and its kin. Under <c>router ospfv3</c> they count for both address families.</summary>
internal sealed class ProcessSection(Device device, Process[] processes) : Section
{
    private Process[]? _family;

    public override bool IsStrict => true;

    public static Section Open(Device device, Words words, params RoutingProtocol[] protocols)
    {
        var id = words.TakeNumber()?.ToString(provider: null);
        if (words.Take("vrf") && words.Name() != "default")
            throw new UnreadableException("Pawl imports only the default VRF");
        words.End();

        var free = protocols.Where(it => !device.Processes.TryGetValue(it, out var known) || known.Id == id).ToList();
        if (free.Count == 0)
        {
            var first = device.Processes[protocols[0]].Instance.Header.SeenFrom(words.Statement);
            throw new UnreadableException($"Pawl runs one process of each protocol, and takes that of {first}");
        }

        foreach (var protocol in free)
        {
            if (!device.Processes.TryAdd(protocol, new(protocol, id, words.Statement)))
                device.Processes[protocol].Instance.From(words.Statement);
        }

        return new ProcessSection(device, [.. free.Select(protocol => device.Processes[protocol])]);
    }

    public override bool EndsAtExit()
    {
        var wasInFamily = _family is not null;
        _family = null;
        return !wasInFamily;
    }

    public override bool Read(Words words)
    {
        if (words.Is("exit-a|ddress-family") || words.Take("address-family"))
        {
            _family = words.AtEnd ? null : FamilyOf(words);
            if (_family is [])
                throw new UnreadableException("Pawl imports only unicast in the default VRF, and one process for each family");
            words.Statement.Carry();
            return true;
        }

        foreach (var process in _family ?? processes)
        {
            words.Position = 0;
            if (!Read(words, process))
                return false;
            process.Lines.Add(words.Statement);
        }

        return _family is not [];
    }

    private Process[] FamilyOf(Words words)
    {
        var family = words.Take("ipv4|") ? IpFamily.Ipv4 : words.Take("ipv6|") ? IpFamily.Ipv6 : (IpFamily?)null;
        words.Take("unicast");
        return Array.FindAll(processes, process => words.AtEnd && process.Instance.Protocol.Family == family);
    }

    private bool Read(Words words, Process process)
    {
        var line = words.Statement;
        var protocol = process.Instance.Protocol;
        if (words.Take("net|work") && protocol == RoutingProtocol.Ospfv2)
            process.Networks.Add(new(ReadNetwork(words), line));
        else if (words.Take("no net|work") && protocol == RoutingProtocol.Ospfv2)
            RemoveNetwork(words, process);
        else if (words.Take("ar|ea"))
            AreaLines.Of(process, words.Area(), line).Read(words, device, protocol);
        else if (words.TakeAny("passive-interface", "no passive-interface"))
            ReadPassive(words, process);
        else if (words.Take("neighbor"))
            process.Neighbors.Add(Neighbor.Read(words));
        else if (words.TakeAny("auto-cost reference-bandwidth", "ospf auto-cost reference-bandwidth"))
            process.ReferenceMegabits = Replacing(process.ReferenceMegabits, new(words.Last(words.Number(1, 4_294_967)), line));
        else if (words.Take("bfd all-interfaces"))
            process.Bfd = Replacing(process.Bfd, new(words.Last(true), line));
        else if (words.Take("ttl-security all-interfaces"))
            InterfaceSection.ReadTtlSecurity(words, process.OfAllLinks);
        else if (words.Take("authentication mode"))
            line.Differs("Pawl accepts only authenticated packets where a key chain is set.");
        else if (words.Mentions("area") && words.Take("interface"))
            PutInArea(words, protocol);
        else
            return process.Externals.Read(words, device, process) || ReadSetting(words, process.Instance.Settings)
                || Unsupported.OnProcess(words);
        return true;
    }

    private static Given<T> Replacing<T>(Given<T>? earlier, Given<T> later)
    {
        if (earlier is not null)
            later.From.Needs(earlier.From);
        return later;
    }

    private static (Ipv4Address, Ipv4Address, AreaId) ReadNetwork(Words words)
    {
        var prefix = words.Peek.Contains('/') ? words.Network() : (Prefix?)null;
        if (prefix?.Family == IpFamily.Ipv6)
            throw new UnreadableException("OSPFv2 has no IPv6 networks");
        var address = prefix?.Address.ToIpv4() ?? words.Quad();
        var wildcard = prefix is { } known ? new(~known.Mask.Value) : words.Quad();

        // IOS takes a netmask too, and turns it round.
        if (prefix is null && wildcard.Value is >= 0x80000000 and < uint.MaxValue && Prefix.FromMask(address, wildcard) is not null)
            wildcard = new(~wildcard.Value);
        words.Expect("a|rea");
        return (new(address.Value & ~wildcard.Value), wildcard, words.Last(words.Area()));
    }

    private static void RemoveNetwork(Words words, Process process)
    {
        var network = ReadNetwork(words);
        foreach (var earlier in process.Networks.Where(it => it.Value == network))
            earlier.From.Idle("a later line removes this one.");
        process.Networks.RemoveAll(it => it.Value == network);
        words.Statement.Carry();
    }

    /// <summary>How FRR before 8 put an interface into OSPFv3.</summary>
    private void PutInArea(Words words, RoutingProtocol protocol)
    {
        var ospf = device.Interface(words).Under(protocol);
        words.Expect("area");
        ospf.Area = Replacing(ospf.Area, new(words.Last(words.Area()), words.Statement));
        ospf.Lines.Add(words.Statement);
    }

    private void ReadPassive(Words words, Process process)
    {
        var isPassive = !words.Mentions("no");
        if (words.Is("default"))
        {
            process.OfAllLinks.Set("passive", isPassive, words.Statement);
            return;
        }

        var ospf = words.Last(device.Interface(words)).Under(process.Instance.Protocol);
        ospf.Settings.Set("passive", isPassive, words.Statement);
        ospf.Lines.Add(words.Statement);
    }

    private bool ReadSetting(Words words, Map settings)
    {
        var line = words.Statement;
        if (words.TakeAny("router-|id", "ospf router-|id", "ospf6 router-|id"))
            settings.Set("router-id", words.Last(words.Quad()), line);
        else if (words.TakeAny("compatible rfc1583", "ospf rfc1583compatibility", "no compatible rfc1583", "no ospf rfc1583compatibility"))
            settings.Set("rfc1583-compatibility", words.Last(!words.Mentions("no")), line);
        else if (words.Take("maximum-paths"))
            settings.Set("max-paths", Math.Min(words.Last(words.Number(1, 256)), 64), line);
        else if (words.Is("max-metric router-lsa administrative") || words.Is("max-metric router-lsa")
            || words.Is("stub-router administrative"))
            StubRouter(settings, "always", true, line);
        else if (words.Take("max-metric router-lsa on-st|artup"))
            StubRouter(settings, "on-start", words.Last(words.Number(1, 86400)), line);
        else if (words.Is("graceful-restart helper enable") || words.Is("graceful-restart helper-only"))
            settings.Set("graceful-restart.helper", true, line);
        else if (words.Is("nsf ietf helper disable") || words.Is("graceful-restart helper disable"))
            settings.Set("graceful-restart.helper", false, line);
        else if (words.Is("graceful-restart") || words.Is("nsf ietf"))
            GracefulRestart(settings, 120, line);
        else if (words.TakeAny("graceful-restart grace-period", "graceful-restart restart-interval", "nsf ietf restart-interval"))
            GracefulRestart(settings, words.Last(words.Number(1, 1800)), line);
        else
            return ReadTimers(words, settings);
        return true;
    }

    private static void StubRouter(Map settings, string key, object value, Statement line)
    {
        settings.Set($"stub-router.{key}", value, line);
        line.Note("as a stub router, Pawl also raises the metrics of its summaries and externals.");
    }

    private static void GracefulRestart(Map settings, uint period, Statement line)
    {
        settings.Set("graceful-restart.period", period, line);
        line.Note("Pawl restarts gracefully on SIGTERM only with `graceful-restart: {on-stop: true}`, which also holds at a shutdown.");
    }

    private bool ReadTimers(Words words, Map settings)
    {
        var line = words.Statement;
        if (words.Take("timers throttle spf"))
        {
            uint[] delays = [words.Number(0, 600_000), words.Number(0, 600_000), words.Last(words.Number(0, 600_000))];
            settings.Set("timers.spf.initial-delay", $"{delays[0]}ms", line).Set("timers.spf.short-delay", $"{delays[1]}ms", line)
                .Set("timers.spf.long-delay", $"{delays[2]}ms", line);
            line.Note("Pawl backs off as RFC 8405 says: it goes from the second delay to the third in one step.");
        }
        else if (words.Take("timers throttle lsa"))
        {
            words.Take("all");
            var first = words.Number();
            var interval = device.IsCisco ? words.Number() : first;
            if (device.IsCisco && words.Number() != interval)
                line.Note("Pawl keeps the second of these intervals between two instances of an LSA, and does not back off.");
            settings.Set("timers.lsa.min-interval", $"{Math.Max(words.Last(interval), 10)}ms", line);
        }
        else if (words.TakeAny("timers lsa min-arrival", "timers lsa arrival"))
        {
            settings.Set("timers.lsa.min-arrival", $"{words.Last(words.Number())}ms", line);
        }
        else
        {
            return false;
        }

        return true;
    }
}
