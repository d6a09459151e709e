using Pawl.Import.Yaml;

namespace Pawl.Import.Commands;

/// <summary>Fills in what an interface has from its process, and what FRR or IOS assume where Pawl assumes something else.</summary>
internal sealed class LinkDefaults(Device device, Process process)
{
    /// <summary>What FRR takes for the speed of a link that reports none, such as the loopback.</summary>
    private const long FrrsKilobits = 10_000_000;

    private readonly bool _isOspfv2 = process.Instance.Protocol == RoutingProtocol.Ospfv2;
    private bool _hasNotedUnnumbered;

    public bool NeedsReference { get; private set; }

    private long ReferenceKilobits => 1000L * (process.ReferenceMegabits?.Value ?? (device.IsCisco ? 100u : 100_000u));

    /// <param name="link">Null for a link that has no section.</param>
    public Map Complete(Interface? link, OspfOnLink ospf)
    {
        var settings = ospf.Settings;
        foreach (var (key, value) in process.OfAllLinks.Entries)
            settings.Default(key, value);
        if (link?.Description is { Value: [_, ..] } description)
            settings.Set("description", description.Value, description.From);
        if (link is { IsLoopback: true })
            return Loopback(link, settings);

        var natural = link?.NaturalType ?? (link is not null && CiscoInterface.IsPointToPoint(link.Name) ? "point-to-point" : "broadcast");
        settings.Default("type", device.IsCisco ? natural : "auto");
        Timers(settings, isSlow: device.IsCisco && settings.Text("type") is ("nbma" or "point-to-multipoint"));
        Cost(link, settings);
        Bfd(link, ospf);
        if (link is null)
            return settings;
        Unnumbered(link, settings);
        Neighbors(link, ospf);
        return settings;
    }

    /// <param name="isSlow">IOS sends Hellos every 30 s on a network without multicast.</param>
    public void Timers(Map settings, bool isSlow)
    {
        settings.Default("hello-interval", isSlow ? 30 : null);

        // ospf6d keeps 40 s, whatever the Hellos are. ospfd and IOS take four Hellos, as Pawl does.
        settings.Default("dead-interval", !device.IsCisco && !_isOspfv2 ? 40 : null);
    }

    private static uint Clamped(double cost) => (uint)Math.Clamp(cost, 1, ushort.MaxValue);

    private Map Loopback(Interface link, Map settings)
    {
        var cost = settings.Number("cost");
        Statement?[] origins = [.. settings.Remove("cost")?.Origins ?? [], link.Kilobits?.From];
        settings.Set("passive", true, settings.Remove("passive")?.Origins ?? []);
        if (!device.IsCisco && _isOspfv2)
            return settings.Set("host-cost", cost, origins);

        var kilobits = link.Kilobits?.Value ?? (device.IsCisco ? CiscoInterface.Kilobits(link.Name)!.Value : FrrsKilobits);
        var usual = cost ?? Clamped(((double)ReferenceKilobits / kilobits) + (device.IsCisco ? 0 : 0.5));
        if (!device.IsCisco || settings.Text("type") == "point-to-point")
            return settings.Set("loopback", false).Set("cost", usual, origins);

        // It may be given another device than `lo`. RFC 5340 §4.4.3.9 fixes its cost at 0.
        var isRenamed = device.Names.Renamed(link.Name) is not (null or "lo");
        return settings.Set("loopback", isRenamed ? true : null).Set("host-cost", _isOspfv2 ? usual : 0, origins);
    }

    /// <summary>IOS's speeds are not those of Pawl's host, so its costs are written out.</summary>
    private void Cost(Interface? link, Map settings)
    {
        // A subinterface of IOS has the bandwidth of its main interface, unless it has its own.
        var main = device.IsCisco && link is not null ? device.Interfaces.GetValueOrDefault(link.Name.Split('.')[0]) : null;
        var given = link?.Kilobits ?? main?.Kilobits ?? main?.SpeedInKilobits;
        if (settings["cost"] is not null)
            return;
        if (device.IsCisco && link is not null && (given?.Value ?? CiscoInterface.Kilobits(link.Name)) is { } kilobits)
        {
            settings.Set("cost", Clamped(ReferenceKilobits / kilobits), given?.From);
            return;
        }

        NeedsReference = true;
        settings.Set("bandwidth", given is null ? null : LinkBuilder.Bandwidth(given.Value), given?.From);
        if (device.IsCisco)
            link?.Header.Note("the file does not show this interface's bandwidth. Its cost will follow the link's speed on Pawl's host.");
    }

    private void Bfd(Interface? link, OspfOnLink ospf)
    {
        if ((ospf.Bfd ?? process.Bfd) is not { } wanted)
            return;

        var named = ospf.BfdProfile ?? link?.BfdTemplate;
        var timers = named is null ? ospf.BfdTimers ?? link?.Bfd : device.BfdProfiles.GetValueOrDefault(named.Value);
        if (named is not null && timers is null)
            named.From.Differs("this BFD profile is in none of the files. The link gets 300 ms × 3.");

        // IOS runs BFD only on an interface that has timers for it.
        var isOn = wanted.Value && (!device.IsCisco || timers is not null || named is not null);
        ospf.Settings.Set("bfd", isOn ? (timers ?? new()).ToNode(wanted.From) : false, wanted.From, named?.From);
    }

    private void Unnumbered(Interface link, Map settings)
    {
        if (process.Instance.Protocol.Family != IpFamily.Ipv4 || settings.Text("type") != "point-to-point")
            return;
        if (link.Donor is not null || (!device.IsCisco && link.Ipv4.ToList() is [{ Network.IsHost: true }]))
        {
            settings.Set("unnumbered", true, link.Donor?.From);
        }
        else if (!device.IsCisco && !link.Ipv4.Any() && !_hasNotedUnnumbered)
        {
            _hasNotedUnnumbered = true;
            settings["type"]!.Origins[0].Note(
                "FRR runs a link whose address is a /32 as unnumbered. If any is, give it `unnumbered: true`.");
        }
    }

    private void Neighbors(Interface link, OspfOnLink ospf)
    {
        var settings = ospf.Settings;
        var isNbma = settings.Text("type") == "nbma";
        var calls = isNbma || settings["broadcast"] is not null;
        if (!isNbma && settings.Text("type") != "point-to-multipoint")
        {
            ospf.Neighbors.ForEach(it => it.From.Idle("this type of network finds its neighbors by multicast."));
            return;
        }

        // Pawl never calls an address outside the subnet, so a link whose subnet is not known can list them all.
        List<Neighbor> neighbors = [.. ospf.Neighbors,
            .. process.Neighbors.Where(it => !link.Ipv4.Any() || link.Ipv4.Any(own => own.Network.Contains(it.Address)))];
        if (neighbors.Count > 0)
        {
            var listed = neighbors.GroupBy(it => it.Address, (_, alike) => Listed(alike.Last(), isNbma));
            settings.Set("neighbors", new Sequence(listed), neighbors.Select(it => it.From)).Default("broadcast", calls ? null : true);
        }

        if (!calls)
            return;
        var polls = neighbors.Select(it => it.Poll ?? (device.IsCisco ? 120u : 60u)).Distinct().ToList();
        if (polls.Count > 1)
            neighbors[0].From.Note("Pawl polls all neighbors of a link at one interval. It is the shortest of theirs.");
        settings.Set("poll-interval", polls.Count == 0 ? null : Math.Max(polls.Min(), settings.Number("hello-interval") ?? 10));
    }

    /// <summary>A neighbor with no priority is taken as eligible. That costs some Hellos, and never an adjacency.</summary>
    private static Node Listed(Neighbor neighbor, bool isNbma)
    {
        var options = new Map().Set("address", neighbor.Address)
            .Set("eligible", isNbma && neighbor.Priority == 0 ? false : null).Set("cost", isNbma ? null : neighbor.Cost);
        return options.Entries.Count() > 1 ? options : Node.Of(neighbor.Address);
    }
}
