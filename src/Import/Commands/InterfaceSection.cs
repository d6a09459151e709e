using Pawl.Import.Yaml;

namespace Pawl.Import.Commands;

/// <summary>The commands under <c>interface</c>.</summary>
internal sealed class InterfaceSection(Device device, Interface link) : Section
{
    private static readonly string[] Timers = ["he|llo-interval", "de|ad-interval", "re|transmit-interval", "tr|ansmit-delay"];

    public static Section Open(Device device, Words words)
    {
        var header = words.Statement;
        if (device.IsCisco && words.Take("range"))
            return new OtherSection(header);

        var link = device.Interface(words);
        if (words.Take("vrf") && words.Name() != "default")
            link.Vrf = header;
        link.NaturalType = words.Take("point-to-point") ? "point-to-point" : words.Take("multipoint") ? "nbma" : link.NaturalType;
        words.End();
        link.Header = header;
        header.Leave();
        return new InterfaceSection(device, link);
    }

    public override bool Read(Words words)
    {
        var isNegated = words.Take("no");
        if (ProtocolsOf(words, out var processId) is not { } protocols)
            return ReadOfTheLink(words, isNegated);

        var start = words.Position;
        foreach (var ospf in protocols.Select(link.Under))
        {
            words.Position = start;
            ospf.Lines.Add(words.Statement);
            if (isNegated)
                ReadNegated(words, ospf);
            else
                ReadOspf(words, ospf, processId, protocols[0]);
        }

        return true;
    }

    /// <summary>The timers that interfaces and virtual links have. False if the next word is none of them.</summary>
    public static bool ReadTimer(Words words, Map settings)
    {
        var key = Array.Find(Timers, words.Take);
        if (key is not null)
            settings.Set(key.Replace("|", ""), words.Number(1, 65535), words.Statement);
        return key is not null;
    }

    private RoutingProtocol[]? ProtocolsOf(Words words, out string? processId)
    {
        var isOspfv3 = words.Take("ospfv3|");
        RoutingProtocol[]? protocols = isOspfv3 ? [RoutingProtocol.Ospfv3, RoutingProtocol.Ospfv3Ipv4]
            : words.Take("ip o|spf") || (!device.IsCisco && words.Take("ospf")) ? [RoutingProtocol.Ospfv2]
            : words.Take("ipv6 o|spf6") ? [RoutingProtocol.Ospfv3]
            : null;
        processId = protocols is null ? null : words.TakeNumber()?.ToString(provider: null);
        return isOspfv3 && words.Take("ipv4|") ? [RoutingProtocol.Ospfv3Ipv4]
            : isOspfv3 && words.Take("ipv6|") ? [RoutingProtocol.Ospfv3]
            : protocols;
    }

    private static void ReadNegated(Words words, OspfOnLink ospf)
    {
        var key = words.Is("passive") ? "passive" : words.Is("mtu-ignore") ? "mtu-ignore" : null;
        if (key is not null)
            ospf.Settings.Set(key, false, words.Statement);
        else
            words.Statement.Differs(Unsupported.Removal);
    }

    private void ReadOspf(Words words, OspfOnLink ospf, string? processId, RoutingProtocol protocol)
    {
        var line = words.Statement;
        var settings = ospf.Settings;
        if (words.Take("a|rea"))
            ReadArea(words, ospf, processId);
        else if (words.Take("co|st"))
            settings.Set("cost", words.Last(words.Number(1, 65535)), line);
        else if (words.Take("pri|ority"))
            settings.Set("priority", words.Last(words.Number(0, 255)), line);
        else if (words.Take("de|ad-interval minimal hello-multiplier"))
            settings.Set("hello-interval", FastHello(words.Last(words.Number(1, 20))), line).Set("dead-interval", 1, line);
        else if (ReadTimer(words, settings))
            words.End();
        else if (words.Take("network"))
            ReadNetwork(words, settings);
        else if (words.Is("passive"))
            settings.Set("passive", true, line);
        else if (words.Take("mtu-|ignore"))
            settings.Set("mtu-ignore", words.Last(!words.Take("disable")), line);
        else if (words.Take("instance-id"))
            settings.Set("instance-id", words.Last(words.Number(0, 255)), line);
        else if (words.Take("ttl-security"))
            ReadTtlSecurity(words, settings);
        else if (words.Take("neighbor"))
            ospf.Neighbors.Add(Neighbor.Read(words));
        else if (words.Take("bfd"))
            ReadBfd(words, ospf);
        else if (words.Is("shutdown"))
            ospf.Shutdown = line;
        else if (!ospf.Authentication.Read(words, device, protocol, isWholeLine: true))
            Unsupported.OnInterface(words);
    }

    private static string FastHello(uint multiplier) => $"{1000 / Math.Max(multiplier, 2)}ms";

    public static void ReadTtlSecurity(Words words, Map settings)
    {
        if (words.Take("hops") && words.Number(1, 254) > 1)
            words.Statement.Differs("Pawl's TTL security passes only packets from the link itself.");
        settings.Set("ttl-security", words.Last(!words.Take("disable")), words.Statement);
    }

    private static void ReadArea(Words words, OspfOnLink ospf, string? processId)
    {
        var area = words.Area();
        var instance = words.Take("instance") ? words.Number(0, 255) : (uint?)null;
        if (words.Take("secondaries none"))
            words.Statement.Differs("Pawl advertises the link's secondary addresses too.");
        var address = words.Last(words.TakeAddress());
        if (ospf.Area is { } earlier && (earlier.Value != area || ospf.ProcessId != processId))
            throw new UnreadableException($"{earlier.From.SeenFrom(words.Statement)} has put the link in an area, and Pawl allows one");

        ospf.Area?.From.Idle("a later line says the same.");
        ospf.Area = new(area, words.Statement);
        ospf.ProcessId = processId;
        ospf.Settings.Set("instance-id", instance, words.Statement).Set("address", address, words.Statement);
    }

    private static void ReadNetwork(Words words, Map settings)
    {
        var type = words.Take("b|roadcast") ? "broadcast"
            : words.Take("n|on-broadcast") ? "nbma"
            : words.Take("point-to-p|oint") ? "point-to-point"
            : words.Take("point-to-m|ultipoint") ? "point-to-multipoint"
            : throw words.Lacking("a network type");
        var isUnicast = type == "point-to-multipoint" && words.Take("non-broadcast");
        if (words.TakeAny("dmvpn", "delay-reflood"))
            words.Statement.Differs("the type is carried over, but not its last option. Pawl floods and advertises as usual for the type.");
        words.End();
        settings.Set("type", type, words.Statement).Set("broadcast", isUnicast ? false : null, words.Statement);
    }

    private static void ReadBfd(Words words, OspfOnLink ospf)
    {
        var line = words.Statement;
        if (words.Take("profile"))
            ospf.BfdProfile = new(words.Name(), line);
        else if (words.TakeNumber() is { } multiplier)
            ospf.BfdTimers = new BfdTimers { Multiplier = multiplier, Receive = words.Number(1), Transmit = words.Number(1) }.From(line);
        else if (words.Take("strict-mode"))
            line.Differs("Pawl forms the adjacency without waiting for BFD. Add `strict: true` to `bfd`.");

        var isOn = words.Last(!words.Take("disable"));
        if (ospf.Bfd is { } earlier)
            line.Needs(earlier.From);
        ospf.Bfd = new(isOn, line);
    }

    private bool ReadOfTheLink(Words words, bool isNegated)
    {
        var line = words.Statement;
        if (words.Is("sh|utdown"))
            link.Shutdown = isNegated ? null : line;
        else if (isNegated && words.Take("bandwidth"))
            link.Kilobits = null;
        else if (isNegated && words.Take("ip address"))
            RemoveAddresses(words.AtEnd ? null : words.Peek.Split('/')[0]);
        else if (isNegated)
            return false;
        else if (words.Take("description"))
            link.Description = new(words.Rest(), line);
        else if (words.TakeAny("ip address", "ipv6 address"))
            ReadAddress(words);
        else if (words.Take("ip unnumbered"))
            link.Donor = new(device.Interface(words), line);
        else if (words.Take("bandwidth") && words.TakeNumber() is { } bandwidth and > 0)
            link.Kilobits = new(device.IsCisco ? bandwidth : bandwidth * 1000L, line);
        else if (device.IsCisco && words.Take("speed") && words.TakeNumber() is { } speed and > 0)
            link.SpeedInKilobits = new(speed * 1000L, line);
        else if (device.IsCisco && words.TakeAny("vrf forwarding", "ip vrf forwarding"))
            link.Vrf = line;
        else if (words.Take("encapsulation frame-relay"))
            link.NaturalType ??= "nbma";
        else if (words.Take("bfd template"))
            link.BfdTemplate = new(words.Name(), line);
        else if (words.Take("bfd interval"))
            link.Bfd = BfdTimers.OfInterface(words);
        else
            return false;

        line.Leave();
        return true;
    }

    /// <param name="local">Null for all of IPv4.</param>
    private void RemoveAddresses(string? local) =>
        link.Addresses.RemoveAll(it => it.Value.Local.Family == IpFamily.Ipv4 && (local is null || local == $"{it.Value.Local}"));

    private void ReadAddress(Words words)
    {
        if (words.Mentions("ip") && words.TakeAny("dhcp", "negotiated"))
            link.DynamicAddress = words.Statement;
        if (words.Mentions("peer") || !(words.Peek.Contains('/') || (words.Left > 1 && Ipv4Address.TryParse(words.Peek, out _))))
            return;
        var address = words.Address();
        var isPrimary = device.IsCisco && !words.Take("secondary");
        link.Addresses.Insert(isPrimary && address.Local.Family == IpFamily.Ipv4 ? 0 : link.Addresses.Count, new(address, words.Statement));
        ImportLimits.Check(link.Addresses.Count, ImportLimits.Interfaces, "addresses on one interface");
    }
}
