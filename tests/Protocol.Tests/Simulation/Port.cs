using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation.Checks;
using Pawl.Protocol.Tests.Simulation.Hosting;

namespace Pawl.Protocol.Tests.Simulation;

/// <summary>
/// A router's place on a segment: its settings, its share of the store and of the edge, and the process that runs it now.
/// </summary>
internal sealed class Port : Station
{
    private bool _awaitsSuccessor;

    public Port(SimulatedRouter router, Segment segment)
        : base(segment, router.Id) => (Router, Edge) = (router, new(this, router.Time));

    public SimulatedRouter Router { get; }

    public InterfaceName Name => Virtual is { } name ? new(EdgeName.Default, name.ToString()) : Segment.Name;

    /// <summary>Null unless it is the end of a virtual link.</summary>
    public VirtualLinkName? Virtual { get; init; }

    public AreaId Area { get; init; }

    public override InterfaceSettings Settings
    {
        set
        {
            base.Settings = value;
            Router.Reconfigure();
        }
    }

    public override int Mtu
    {
        set
        {
            base.Mtu = value;
            Router.LinksChanged();
        }
    }

    public override bool IsUp => Router.IsUp && Segment.HasCarrier;

    public Link Link => new(
        Name.Link, Segment.Number + 1, Mtu, Segment.HasCarrier, false, Settings.Unnumbered ? [] : [new(Address, Segment.Prefix)]);

    public EdgePort Edge { get; private set; }

    public InterfaceProcess? Process { get; private set; }

    public Dictionary<NeighborKey, StoredMarks> StoredMarks { get; } = [];

    /// <summary>The highest number of AuType 2 that the store has granted.</summary>
    public SequenceNumber Reserved { get; set; }

    public ReplayAudit Audit { get; } = new();

    /// <summary>Of all its processes.</summary>
    public List<(TimeSpan At, Notice Notice)> Notices { get; } = [];

    public InterfaceStatus? Status => Process?.Core.Describe(Process.Moment);

    public IEnumerable<StateChange> Changes =>
        Notices.Select(noted => noted.Notice).OfType<NeighborChanged>().Select(notice => notice.Change);

    public NeighborState StateOf(Station neighbor) =>
        Status?.Neighbors.FirstOrDefault(view =>
            view.Key.RouterId == neighbor.Owner && (view.Key.Address == neighbor.Address || Virtual is not null))?.Status.State ?? default;

    public long Drops(Verdict verdict) => Status?.Drops.GetValueOrDefault(verdict) ?? 0;

    public override void Hear(Datagram datagram)
    {
        if (IsUp)
            Edge.Queue(datagram);
    }

    /// <summary>The interface and its neighbors are lost, and the edge stands in until a successor starts.</summary>
    public void FailOver(TimeSpan outage)
    {
        if (Process is null)
            return;

        Router.Time.Log(this, $"interface lost for {outage}");
        EndProcess();
        _awaitsSuccessor = true;
        var edge = Edge;
        Router.Time.After(Timeline.LongestHop + outage, () =>
        {
            if (edge != Edge)
                return;
            _awaitsSuccessor = false;
            Router.Process?.InterfaceLost(this);
        });
    }

    /// <summary>Orders for an interface that has no process start one.</summary>
    public void Activate(InterfaceOrders orders)
    {
        if (Process is not null || _awaitsSuccessor)
            return;
        if (orders.Stop)
            Edge.Forget();
        if (orders.Spec is not { } spec)
            return;

        Process = new(this, spec);
        Process.Start();
    }

    public void Crash()
    {
        EndProcess();
        Edge.End();
        (Edge, _awaitsSuccessor) = (new(this, Router.Time), false);
    }

    public void CarrierChanged()
    {
        Edge.Forget();
        Router.LinksChanged();
    }

    public override string ToString() => $"{Router}/{Name}";

    private void EndProcess()
    {
        if (Process is not null)
            Audit.ProcessLost(Process.RanUntil);
        Process?.End();
        Process = null;
    }
}
