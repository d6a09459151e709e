using Pawl.Import.Model;
using Pawl.Import.Yaml;
using Pawl.Protocol.Packets;

namespace Pawl.Import.Commands;

/// <summary>
/// Finds the interfaces of a process, and gives each what it inherits. IOS's file has every address, so its <c>network</c> statements
/// become named interfaces. FRR's seldom has, so they stay <c>networks</c>.
/// </summary>
internal sealed class LinkBuilder(Device device, Process process)
{
    private readonly Instance _instance = process.Instance;
    private readonly RoutingProtocol _protocol = process.Instance.Protocol;
    private readonly LinkDefaults _defaults = new(device, process);
    private readonly HashSet<Statement> _resolved = [];
    private readonly Dictionary<string, LinkEntry> _byName = [];

    /// <summary>Some link's cost follows from its speed on Pawl's host.</summary>
    public bool NeedsReference => _defaults.NeedsReference;

    public static string Bandwidth(long kilobits) =>
        kilobits % 1_000_000 == 0 ? $"{kilobits / 1_000_000}G" : kilobits % 1000 == 0 ? $"{kilobits / 1000}M" : $"{kilobits}k";

    public void Build()
    {
        List<(Interface Link, Given<AreaId>? Area)> placed = [.. device.Interfaces.Values.Select(link => (link, AreaOf(link)))];
        AddNetworks();
        foreach (var (link, area) in placed)
        {
            try
            {
                Add(link, area);
            }
            catch (UnreadableException unreadable)
            {
                foreach (var line in link.Under(_protocol).Lines.Append(link.Header))
                    unreadable.Blame(line, "The interface is left out.");
            }
        }

        foreach (var (id, lines) in process.Areas.ToList())
        {
            foreach (var (peer, link) in lines.VirtualLinks)
            {
                _defaults.Timers(link.Settings, isSlow: false);
                var credentials = link.Authentication.Resolve(device, _protocol, AuthenticationOf(AreaId.Backbone));
                var entry = new LinkEntry($"{peer}", id, link.Settings) { Credentials = credentials };
                _instance.Area(id).VirtualLinks.Add(entry.From(link.Lines));
            }
        }

        if (device.IsCisco && _byName.ContainsKey("lo"))
            ListLoopbacks(placed.Where(it => it.Area is null).Select(it => it.Link));
        process.Neighbors.ForEach(it => it.From.Idle("no interface of a type that calls its neighbors has this one in its subnet."));
        foreach (var line in process.OfAllLinks.Children.SelectMany(node => node.Origins).Append(process.Bfd?.From))
            line?.Idle("every interface has a setting of its own in place of this.");
        foreach (var lines in process.Areas.Values)
            lines.Authentication.Mode?.From.Idle("no link that is carried over authenticates in this way.");
    }

    /// <summary>IOS's loopbacks all become <c>lo</c>, also those that do not run OSPF.</summary>
    private void ListLoopbacks(IEnumerable<Interface> outside)
    {
        foreach (var link in outside.Where(it => it is { IsLoopback: true, Vrf: null, Shutdown: null }))
        {
            if (device.Names.Renamed(link.Name) is null or "lo" && link.Addresses.Exists(it => it.Value.Local.Family == _protocol.Family))
            {
                link.Header.Differs("this loopback is in no area, but Pawl advertises every address of `lo`. "
                    + $"Put its addresses on a dummy link, and give that with --link {link.Name}=NAME.");
            }
        }
    }

    private AuthenticationLines? AuthenticationOf(AreaId area) => process.Areas.GetValueOrDefault(area)?.Authentication;

    /// <summary>The narrowest <c>network</c> statement that covers the address.</summary>
    private Given<AreaId>? AreaOf(IpAddress address) => process.Networks
        .Where(it => (address.ToIpv4().Value & ~it.Value.Wildcard.Value) == it.Value.Address.Value)
        .MinBy(it => it.Value.Wildcard.Value) is { } found ? new(found.Value.Area, found.From) : null;

    private Given<AreaId>? AreaOf(Interface link)
    {
        var ospf = link.Under(_protocol);
        if (ospf.Area is not null || !device.IsCisco || link.Vrf is not null)
            return ospf.Area;
        if (process.Networks.Count > 0)
            link.DynamicAddress?.Differs("this address is not in the file, so no `network` chooses the interface. If one did, add it.");
        if ((link.Donor?.Value ?? link).Ipv4.Select(address => AreaOf(address.Local)).FirstOrDefault() is not { } area)
            return null;

        _resolved.Add(area.From);
        foreach (var secondary in link.Addresses.Where(it => it.Value.Local.Family == IpFamily.Ipv4).Skip(1))
        {
            if (AreaOf(secondary.Value.Local) is not { } other || other.Value != area.Value)
            {
                secondary.From.Differs("IOS does not advertise this address, and Pawl will if the link has it.");
                continue;
            }

            _resolved.Add(other.From);
            area.From.Needs(other.From);
        }

        return area;
    }

    private void AddNetworks()
    {
        HashSet<Prefix> seen = [];
        foreach (var ((address, wildcard, id), line) in process.Networks.Where(network => !_resolved.Contains(network.From)))
        {
            if (device.IsCisco && device.Interfaces.Values.Any(link => link.Ipv4.Any()))
            {
                line.Idle("this is the narrowest match for no interface's address, so it has no effect.");
            }
            else if (Words.UnderWildcard(address, wildcard) is not { } prefix)
            {
                line.Differs("the wildcard has gaps, and the file has no addresses to try it on. It starts OSPF on no link.");
            }
            else if (!seen.Add(prefix))
            {
                line.Idle("an earlier line has the same network, and counts.");
            }
            else
            {
                var area = _instance.Area(id);
                area.Networks.Add(Node.Of(prefix).From(line));
                area.OfNetworks ??= OfNetworks(id, line);
            }
        }
    }

    /// <summary>A link with no section of its own has no key. Where the area wants one, such a link can only be passive.</summary>
    private LinkEntry OfNetworks(AreaId area, Statement first)
    {
        var entry = new LinkEntry("", area, _defaults.Complete(null, new()))
        {
            Credentials = new AuthenticationLines().Resolve(device, _protocol, AuthenticationOf(area)),
        };
        if (!entry.Credentials.IsUsable && entry.Settings.Text("passive") != "true")
        {
            entry.Settings.Set("passive", true, entry.Credentials.Origins);
            first.Note("this area authenticates, so a link in it that has no key of its own is passive.");
        }

        return entry;
    }

    private void Add(Interface link, Given<AreaId>? area)
    {
        var ospf = link.Under(_protocol);
        var hasSettings = ospf.Lines.Count > 0 || link.Kilobits is not null || link.Description is not null || IsUnnumbered(link)
            || link.Shutdown is not null;
        if (link.Vrf is not null || (ospf.ProcessId ?? process.Id) != process.Id)
        {
            ospf.Lines.ForEach(line => line.Differs("this interface is in another VRF or another process, which is left out."));
            return;
        }

        var mayBeChosen = _instance.Areas.Values.Any(it => it.Networks.Count > 0)
            && (!link.Ipv4.Any() || link.Ipv4.Any(it => AreaOf(it.Local) is not null));
        if (area is null && !(hasSettings && mayBeChosen))
        {
            ospf.Lines.ForEach(line => line.Idle("this interface is in no area, so this has no effect."));
            return;
        }

        if (area is not null && (ospf.Shutdown ?? (device.IsCisco ? link.Shutdown : null)) is not null)
        {
            foreach (var line in ospf.Lines.Append(area.From))
                line.Idle("this interface is shut down, so it is left out.");
            return;
        }

        link.Shutdown?.Note("Pawl takes no link down. It runs OSPF here if the host brings the link up.");
        var name = device.LinkName(link, link.Header);
        var entry = new LinkEntry(name, area?.Value, _defaults.Complete(link, ospf)).From(link.Header, area?.From);
        entry.Credentials = ospf.Authentication.Resolve(device, _protocol, AuthenticationFor(link, area?.Value));
        if (area is not null)
            _instance.Area(area.Value);
        if (_byName.TryAdd(name, entry))
            _instance.Links.Add(entry);
        else
            Merge(entry, _byName[name]);
    }

    private static bool IsUnnumbered(Interface link) => !link.IsLoopback && link.Ipv4.Any(address => address.Network.IsHost);

    /// <summary>IOS has many loopbacks, and Linux one.</summary>
    private static void Merge(LinkEntry entry, LinkEntry into)
    {
        var description = entry.Settings.Remove("description");
        var others = into.Settings.Entries.Where(it => it.Key != "description").Select(it => $"{it}");
        if (entry.Area != into.Area || !entry.Settings.Entries.Select(it => $"{it}").SequenceEqual(others))
            throw new UnreadableException(
                $"another interface is already {into.Name}, with other settings. Give this one a link with --link");
        into.From([.. entry.Origins, .. entry.Settings.Children.Append(description).SelectMany(node => node?.Origins ?? [])]);
    }

    /// <summary>The area of a link that <c>networks</c> chooses is not always known, but its keys tell how it authenticates.</summary>
    private AuthenticationLines? AuthenticationFor(Interface link, AreaId? area)
    {
        if ((area ?? link.Ipv4.Select(address => AreaOf(address.Local)).FirstOrDefault(it => it is not null)?.Value) is { } known)
            return AuthenticationOf(known);

        var own = link.Under(_protocol).Authentication;
        var possible = _instance.Areas.Values.Where(it => it.Networks.Count > 0).Select(it => AuthenticationOf(it.Id)).ToList();
        var modes = possible.ConvertAll(lines => lines?.Mode?.Value ?? AuthenticationMode.None);
        if (own.Mode is not null || modes.Distinct().Count() == 1)
        {
            foreach (var line in possible.Skip(1).Select(lines => lines?.Mode?.From).OfType<Statement>())
                possible[0]?.Mode?.From.Needs(line);
            return possible[0];
        }

        var keyed = modes.FindIndex(mode => mode != AuthenticationMode.None && own.HasKeyFor(mode));
        if (!link.IsLoopback && link.Under(_protocol).Settings.Text("passive") != "true")
        {
            link.Header.Note("the files do not show this link's address, and so its area. It is taken to be in one that "
                + (keyed < 0 ? "has no authentication, since it has no key." : "authenticates with its key."));
        }

        return possible[keyed >= 0 ? keyed : Math.Max(modes.IndexOf(AuthenticationMode.None), 0)];
    }
}
