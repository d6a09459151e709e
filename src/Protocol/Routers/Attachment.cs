using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;

namespace Pawl.Protocol.Routers;

/// <summary>One interface as its router sees it: what it should be, what it last reported, and what it has yet to be told.</summary>
internal sealed class Attachment(InterfaceName name, AreaId area, InterfaceSettings settings)
{
    public InterfaceName Name => name;

    public AreaId Area { get; set; } = area;

    public InterfaceSettings Settings { get; set; } = settings;

    /// <summary>Null while the edge has no such device.</summary>
    public Link? Link { get; set; }

    /// <inheritdoc cref="InterfacePlan.InOtherAreas"/>
    public ValueList<LinkChoice> InOtherAreas { get; set; }

    /// <summary>Null unless OSPF should run on it.</summary>
    public InterfaceSpec? Spec { get; private set; }

    public InterfaceReport? Report { get; private set; }

    /// <summary>The last change given to the interface; null while it has nobody to flood to.</summary>
    public DatabaseVersion? Flooded { get; set; }

    public bool IsExchanging { get; private set; }

    public Instant StartedAt { get; private set; }

    public bool IsForming => Report?.Adjacent.Any(neighbor => neighbor.State != NeighborState.Full) == true;

    public InterfaceState State =>
        Settings.Passive && Link is { IsUp: true } ? InterfaceState.Passive : Report?.State ?? InterfaceState.Down;

    /// <summary>It advertises each of its addresses by itself, and not their subnets (RFC 2328 §12.4.1, RFC 5340 §4.4.3.9).</summary>
    public bool IsLoopback => Settings.Loopback ?? Link?.IsLoopback == true;

    /// <summary>The cost of the subnet of one of its addresses, which may be that address alone.</summary>
    public ushort CostOf(LinkAddress address) => (address.IsAlone() ? Settings.HostCost : null) ?? Settings.Cost;

    /// <summary>Whether some area has this address of the link.</summary>
    public bool Has(LinkAddress address) => InOtherAreas.Select(part => part.Link).Append(Link)
        .Any(link => link?.AddressesOf(address.Local.Family).Contains(address) == true);

    public void Run(InterfaceSpec? spec, Instant now)
    {
        if (spec?.Identity != Spec?.Identity)
        {
            Report = null;
            Flooded = null;
            IsExchanging = false;
            StartedAt = now;
        }

        Spec = spec;
    }

    public void BeginExchange(DatabaseVersion version)
    {
        Flooded ??= version;
        IsExchanging = true;
    }

    /// <summary>
    /// After a failover, the interface may be in an exchange that this router has not seen begin. Assume so until its next report.
    /// </summary>
    public void AssumeExchange() => IsExchanging = true;

    /// <summary>
    /// Whether the report has a Full neighbor that the router did not know to be adjacent, and so did not wait for before removing flushed
    /// LSAs.
    /// </summary>
    public bool RevivesNeighbor(InterfaceReport report) => report.Adjacent.Any(neighbor => neighbor.State == NeighborState.Full
        && Report?.Adjacent.Any(known => known.Key == neighbor.Key && known.State >= NeighborState.Exchange) != true);

    /// <summary>True if the router's own links may have changed.</summary>
    public bool Take(InterfaceReport report)
    {
        var changed = Report is null || report with { Acknowledged = Report.Acknowledged } != Report;
        Report = report;
        IsExchanging = report.Adjacent.Any(neighbor => neighbor.State is NeighborState.Exchange or NeighborState.Loading);
        Flooded = report.Acknowledged is null ? null : Flooded ?? report.Acknowledged;
        return changed;
    }
}
