using Pawl.Protocol.Configuration;
using Pawl.Protocol.Origination;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Tests.Simulation.Outside;

namespace Pawl.Protocol.Tests.Simulation;

/// <summary>One protocol's part of a router. It does not ask Pawl which of the router's settings are its own.</summary>
internal sealed class SimulatedInstance(SimulatedRouter router, RoutingProtocol protocol)
{
    public SimulatedRouter Router => router;

    public RoutingProtocol Protocol => protocol;

    public RouterId Id => router.Id;

    public bool IsUp => router.IsUp && router.Protocols.Contains(protocol);

    public Prefix Loopback => Prefix.Host(new Ipv4Address(Id.Value).In(protocol.Family));

    public List<Port> Ports => router.Ports.FindAll(port => port.Protocol == protocol);

    public Router Core => router.Cores.Find(core => core.Configuration.Protocol == protocol)
        ?? throw new InvalidOperationException($"{this} is not running.");

    public IEnumerable<ScopedLsa> Database => Core.Database(router.Now);

    /// <summary>Of its router's first edge.</summary>
    public KernelModel Kernel => KernelOf(router.Edges[0]);

    public List<Announcement> Announcements => [.. router.Announcements.Where(it => it.Prefix.Family == protocol.Family)];

    public RouterConfiguration Configuration
    {
        get
        {
            var all = router.ConfigurationOf([protocol]);
            return all with
            {
                Externals = all.Externals with { Static = [.. all.Externals.Static.Where(it => it.Prefix.Family == protocol.Family)] },
                Rfc1583Compatibility = all.Rfc1583Compatibility && protocol == RoutingProtocol.Ospfv2,
            };
        }
    }

    public KernelModel KernelOf(SimulatedEdge edge)
    {
        var shared = router.Configuration.Kernel;
        var metric = protocol == RoutingProtocol.Ospfv3Ipv4 ? shared.Metric + 1 : shared.Metric;
        return edge.KernelFor(shared with { Instance = protocol, Metric = metric });
    }

    public override string ToString() => protocol.Label(router.Key);
}
