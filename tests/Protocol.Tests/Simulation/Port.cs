using System.Net;
using Pawl.Grains.Interfaces;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation.Checks;
using Pawl.Protocol.Tests.Simulation.Outside;

namespace Pawl.Protocol.Tests.Simulation;

/// <summary>One instance's place on a segment: its settings, its edge, and the interface grain that runs it now.</summary>
internal sealed class Port(SimulatedRouter router, Segment segment, SimulatedEdge edge, RoutingProtocol protocol)
    : Station(segment, router.Id, protocol)
{
    private readonly HashSet<AuthenticationMode> _modes = [segment.Settings.Authentication.Mode];

    public SimulatedRouter Router => router;

    public SimulatedEdge Edge => edge;

    public InterfaceName Name => new(edge.Name, Virtual?.ToString() ?? Segment.Name.Link);

    /// <summary>Null unless it is the end of a virtual link.</summary>
    public VirtualLinkName? Virtual { get; init; }

    public AreaId Area { get; init; }

    public override InterfaceSettings Settings
    {
        set
        {
            base.Settings = value;
            _modes.Add(value.Authentication.Mode);
            _modes.UnionWith(value.Authentication.AlsoAccept.Where(also => also.Follow).Select(also => also.Mode));
            router.Reconfigure();
        }
    }

    public override int Mtu
    {
        set
        {
            base.Mtu = value;
            edge.LinksChanged();
        }
    }

    public override bool IsUp => router.IsUp && Segment.HasCarrier && router.Protocols.Contains(Protocol);

    /// <summary>What its link has beside the addresses of the segment.</summary>
    public ValueList<LinkAddress> MoreAddresses
    {
        get;
        set
        {
            field = value;
            edge.LinksChanged();
        }
    }

    public Link Link => new(Name.Link, Segment.Index, Mtu, Segment.HasCarrier, false, [.. AddressesOf(IpFamily.Ipv4)])
    {
        Ipv6Addresses = [new(Addressing.LinkLocal(Owner), new(Addressing.LinkLocal(Owner), 64)), .. AddressesOf(IpFamily.Ipv6)],
    };

    public InterfaceRule Rule => new(Name, Settings with { Instance = InstanceId }) { Protocol = Protocol };

    /// <summary>The one that the directory names. Its silo may be dead.</summary>
    public string Key => field ??= new InterfaceKey(router.Key, Name, Protocol).ToString();

    public Activation? Activation => router.Cluster.Runtime.Find<IInterfaceGrain>(Key);

    /// <summary>Null while no grain runs the interface.</summary>
    public OspfInterface? Core => Activation is { Exists: true, Grain: InterfaceGrain grain } ? grain.Core : null;

    public ReplayAudit Audit { get; } = new();

    /// <summary>What its neighbor grains have reported, in all its activations.</summary>
    public List<(TimeSpan At, Notice Notice)> Notices { get; } = [];

    public InterfaceStatus? Status => Core?.Describe(new(Activation!.Silo.Now, router.Wall));

    public IEnumerable<StateChange> Changes =>
        Notices.Select(noted => noted.Notice).OfType<NeighborChanged>().Select(notice => notice.Change);

    public NeighborState StateOf(Station neighbor) =>
        Status?.Neighbors.FirstOrDefault(view =>
            view.Key.RouterId == neighbor.Owner && (view.Key.Address == neighbor.Source || Virtual is not null))?.Status.State ?? default;

    public long Drops(Verdict verdict) => Status?.Drops.GetValueOrDefault(verdict) ?? 0;

    /// <param name="mode">As the wire shows it. OSPFv3 has one trailer for both of its modes.</param>
    public bool HasUsed(AuthenticationMode mode) => _modes.Contains(mode)
        || (Protocol != RoutingProtocol.Ospfv2 && mode == AuthenticationMode.Extended && _modes.Contains(AuthenticationMode.Cryptographic));

    public override void Hear(Datagram datagram)
    {
        if (router.IsUp && Segment.HasCarrier)
            edge.Hear(this, datagram);
    }

    public void Note(NeighborKey from, NeighborReply reply)
    {
        foreach (var change in reply.Changes)
            Notices.Add((router.Time.Now, new NeighborChanged(from, change)));
        foreach (var help in reply.Help)
            Notices.Add((router.Time.Now, new HelpChanged(from, help)));
    }

    /// <summary>The silo of the interface and its neighbors is killed, and the edge stands in until a successor starts.</summary>
    public void FailOver(TimeSpan outage) => router.Cluster.Kill(Activation, outage);

    /// <summary>Its silo stands still, but not for long enough to be declared dead. It writes no marks meanwhile.</summary>
    public void Stall(TimeSpan length)
    {
        router.Time.Log(this, $"stalls for {length}");
        Audit.StoreIsLate(router.Time.Now + length);
        Activation?.Silo.Freeze(length);
    }

    /// <summary>Hands the interface over to another silo, as the balancer does.</summary>
    public void Move()
    {
        router.Time.Log(this, "moves");
        router.Try(() => router.Cluster.Runtime.Factory.GetGrain<IInterfaceGrain>(Key).Move(SiloAddress.New(IPAddress.Loopback, 2, 1)));
    }

    /// <summary><c>pawl clear replay</c>. <see cref="Audit"/> still holds the port to its marks under <c>extended</c>.</summary>
    public void ClearReplay(Station neighbor) => router.Try(() =>
        router.Cluster.Runtime.Factory.GetGrain<IInterfaceGrain>(Key).Command(new(neighbor.Owner.Value), NeighborCommand.ForgetMarks));

    public override string ToString() => Protocol.Label($"{router}/{Name}");

    private IEnumerable<LinkAddress> AddressesOf(IpFamily family)
    {
        var more = MoreAddresses.Where(address => address.Local.Family == family);
        return Settings.Unnumbered ? more : more.Prepend(new(Address.In(family), Segment.Prefix.In(family)));
    }
}
