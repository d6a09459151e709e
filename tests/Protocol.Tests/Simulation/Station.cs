using Pawl.Protocol.Configuration;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Tests.Simulation;

/// <summary>Whatever is plugged into a segment: a router's port, or a speaker.</summary>
internal abstract class Station(Segment segment, RouterId owner)
{
    public Segment Segment => segment;

    public RouterId Owner => owner;

    public Ipv4Address Address { get; } =
        new(segment.Settings.Unnumbered ? owner.Value : segment.Prefix.Address.ToIpv4().Value + (uint)segment.Stations.Count + 1);

    public virtual InterfaceSettings Settings { get; set; } = segment.Settings;

    public virtual int Mtu { get; set; } = segment.Mtu;

    public abstract bool IsUp { get; }

    public abstract void Hear(Datagram datagram);
}
