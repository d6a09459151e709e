using Pawl.Protocol.Configuration;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Tests.Simulation;

/// <summary>Whatever speaks one protocol on a segment: a router's port, or a speaker. Those of one owner share their addresses.</summary>
internal abstract class Station(Segment segment, RouterId owner, RoutingProtocol protocol)
{
    public Segment Segment => segment;

    public RouterId Owner => owner;

    public RoutingProtocol Protocol => protocol;

    public Ipv4Address Address { get; } = new(segment.Settings.Unnumbered
        ? owner.Value
        : segment.Prefix.Address.ToIpv4().Value + (uint)segment.Stations.Count(other => other.Protocol == protocol) + 1);

    /// <summary>What its packets come from.</summary>
    public IpAddress Source => protocol == RoutingProtocol.Ospfv2 ? Address : Addressing.LinkLocal(owner);

    /// <summary>What its neighbors forward to.</summary>
    public IpAddress Gateway => protocol == RoutingProtocol.Ospfv3 ? Source : Address;

    /// <summary>What Hellos call it if it is DR or BDR.</summary>
    public NeighborId Id => protocol == RoutingProtocol.Ospfv2 ? Address : new NeighborId(owner.Value);

    /// <summary>In the family that it routes.</summary>
    public Prefix Subnet => segment.Prefix.In(protocol.Family);

    /// <summary>Its settings count from the first ID of its protocol.</summary>
    public byte InstanceId => (byte)(Settings.Instance + (protocol == RoutingProtocol.Ospfv3Ipv4 ? 64 : 0));

    public virtual InterfaceSettings Settings { get; set; } = segment.Settings;

    public virtual int Mtu { get; set; } = segment.Mtu;

    public abstract bool IsUp { get; }

    public abstract void Hear(Datagram datagram);
}
