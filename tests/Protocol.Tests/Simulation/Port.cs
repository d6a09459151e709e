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

/// <summary>A router's place on a segment: its settings, its edge, and the interface grain that runs it now.</summary>
internal sealed class Port(SimulatedRouter router, Segment segment, SimulatedEdge edge) : Station(segment, router.Id)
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

    public override bool IsUp => router.IsUp && Segment.HasCarrier;

    public Link Link => new(
        Name.Link, Segment.Number + 1, Mtu, Segment.HasCarrier, false, Settings.Unnumbered ? [] : [new(Address, Segment.Prefix)]);

    /// <summary>The one that the directory names. Its silo may be dead.</summary>
    public Activation? Activation => router.Cluster.Runtime.Find<IInterfaceGrain>(Key);

    /// <summary>Null while no grain runs the interface.</summary>
    public OspfInterface? Core => Activation is { Exists: true, Grain: InterfaceGrain grain } ? grain.Core : null;

    public ReplayAudit Audit { get; } = new();

    /// <summary>What its neighbor grains have reported, in all its activations.</summary>
    public List<(TimeSpan At, Notice Notice)> Notices { get; } = [];

    public InterfaceStatus? Status => Core?.Describe(new(Activation!.Silo.Now, router.Wall));

    public IEnumerable<StateChange> Changes =>
        Notices.Select(noted => noted.Notice).OfType<NeighborChanged>().Select(notice => notice.Change);

    private string Key => field ??= new InterfaceKey(router.Key, Name).ToString();

    public NeighborState StateOf(Station neighbor) =>
        Status?.Neighbors.FirstOrDefault(view =>
            view.Key.RouterId == neighbor.Owner && (view.Key.Address == neighbor.Address || Virtual is not null))?.Status.State ?? default;

    public long Drops(Verdict verdict) => Status?.Drops.GetValueOrDefault(verdict) ?? 0;

    public bool HasUsed(AuthenticationMode mode) => _modes.Contains(mode);

    public override void Hear(Datagram datagram)
    {
        if (IsUp)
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

    public override string ToString() => $"{router}/{Name}";
}
