using Pawl.Import.Model;
using Pawl.Import.Yaml;

namespace Pawl.Import.Commands;

/// <summary>An FRR or IOS router as its commands describe it. They refer to each other in any order, so they are resolved later.</summary>
internal sealed class Device(Syntax syntax, LinkNames names, ImportOptions options)
{
    public bool IsCisco => syntax == Syntax.Cisco;

    public LinkNames Names => names;

    public ImportOptions Options => options;

    public ImportedRouter Router { get; } = new();

    public OrderedDictionary<string, Interface> Interfaces { get; } = [];

    public OrderedDictionary<RoutingProtocol, Process> Processes { get; } = [];

    public PolicyLists Lists { get; } = new();

    public Dictionary<string, KeyChainSection> Chains { get; } = [];

    public Dictionary<string, BfdTimers> BfdProfiles { get; } = [];

    /// <summary>The other routing protocols, by the word after <c>router</c>.</summary>
    public HashSet<string> OtherProtocols { get; } = [];

    /// <summary>Zebra's <c>ip protocol ospf route-map</c>.</summary>
    public Dictionary<IpFamily, Given<string>> InstallMaps { get; } = [];

    /// <summary>Zebra's.</summary>
    public Given<Ipv4Address>? RouterId { get; set; }

    /// <summary>The major version of IOS.</summary>
    public uint? Version { get; set; }

    /// <summary>An interface, with its name read from the words.</summary>
    public Interface Interface(Words words)
    {
        var name = IsCisco ? CiscoInterface.Read(words) : words.Name();
        if (!Interfaces.ContainsKey(name))
            Interfaces[name] = new(name, words.Statement, IsCisco ? CiscoInterface.IsLoopback(name) : name == "lo");
        return Interfaces[name];
    }

    /// <summary>Its name on Pawl's host. One of Cisco's that has to be made up is listed at <paramref name="user"/>.</summary>
    public string LinkName(Interface link, Statement user)
    {
        if (!IsCisco)
            return names.Of(link.Name);
        if (names.Renamed(link.Name) is { } renamed)
            return renamed;
        if (link.IsLoopback)
            return "lo";
        var madeUp = CiscoInterface.ShortName(link.Name);
        user.Differs($"Linux has no {link.Name}, so it is written as {madeUp}. Give the link's name with --link {link.Name}=NAME.");
        return madeUp;
    }
}

internal sealed class Interface(string name, Statement header, bool isLoopback)
{
    public string Name => name;

    /// <summary>Its section, or until one is seen, the first command that names it.</summary>
    public Statement Header { get; set; } = header;

    public bool IsLoopback => isLoopback;

    /// <summary>The primary IPv4 address comes before the secondary ones.</summary>
    public List<Given<(IpAddress Local, Prefix Network)>> Addresses { get; } = [];

    public Given<string>? Description { get; set; }

    public Given<long>? Kilobits { get; set; }

    public Given<long>? SpeedInKilobits { get; set; }

    public Given<Interface>? Donor { get; set; }

    public Statement? Shutdown { get; set; }

    /// <summary>It gets its address from DHCP or PPP.</summary>
    public Statement? DynamicAddress { get; set; }

    public Statement? Vrf { get; set; }

    /// <summary>The network type that follows from IOS's encapsulation, or from the kind of subinterface.</summary>
    public string? NaturalType { get; set; }

    public BfdTimers? Bfd { get; set; }

    public Given<string>? BfdTemplate { get; set; }

    public Dictionary<RoutingProtocol, OspfOnLink> Ospf { get; } = [];

    public IEnumerable<(IpAddress Local, Prefix Network)> Ipv4 =>
        Addresses.Select(it => it.Value).Where(it => it.Local.Family == IpFamily.Ipv4);

    public OspfOnLink Under(RoutingProtocol protocol)
    {
        Ospf.TryAdd(protocol, new());
        return Ospf[protocol];
    }
}

/// <summary>One protocol's commands on an interface or a virtual link.</summary>
internal sealed class OspfOnLink
{
    public List<Statement> Lines { get; } = [];

    public Given<AreaId>? Area { get; set; }

    public string? ProcessId { get; set; }

    public Map Settings { get; } = new();

    public AuthenticationLines Authentication { get; } = new();

    public Given<bool>? Bfd { get; set; }

    public Given<string>? BfdProfile { get; set; }

    public BfdTimers? BfdTimers { get; set; }

    public Statement? Shutdown { get; set; }

    public List<Neighbor> Neighbors { get; } = [];
}

internal sealed record Neighbor(IpAddress Address, Statement From, uint? Priority, uint? Poll, uint? Cost)
{
    public static Neighbor Read(Words words)
    {
        var neighbor = new Neighbor(words.TakeAddress() ?? throw words.Lacking("an address"), words.Statement, null, null, null);
        while (!words.AtEnd)
        {
            neighbor = words.Take("priority") ? neighbor with { Priority = words.Number(0, 255) }
                : words.Take("poll-interval") ? neighbor with { Poll = words.Number(1) }
                : words.Take("cost") ? neighbor with { Cost = words.Number(1, 65535) }
                : words.Last(neighbor);
        }

        return neighbor;
    }
}

/// <summary>A part of the configuration that a header opens.</summary>
internal abstract class Section
{
    /// <summary>A line in it that is not understood may concern OSPF, whatever its words.</summary>
    public virtual bool IsStrict => false;

    /// <summary>False if the command is not one of this section's.</summary>
    public abstract bool Read(Words words);

    /// <summary>Hears of a line in it that is not understood.</summary>
    public virtual void Spoil(Statement unread)
    {
    }

    /// <summary>False if <c>exit</c> leaves only a part of it.</summary>
    public virtual bool EndsAtExit() => true;
}
