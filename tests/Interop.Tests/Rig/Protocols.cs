namespace Pawl.Interop.Tests.Rig;

/// <summary>The usual choices for <see cref="Testbed.Protocols"/>.</summary>
public static class Protocols
{
    public static readonly RoutingProtocol[] V2 = [RoutingProtocol.Ospfv2];
    public static readonly RoutingProtocol[] V3 = [RoutingProtocol.Ospfv3];
    public static readonly RoutingProtocol[] DualStack = [RoutingProtocol.Ospfv2, RoutingProtocol.Ospfv3];

    /// <summary>IPv6 and IPv4, both by OSPFv3. FRR has only the first.</summary>
    public static readonly RoutingProtocol[] BothOfV3 = [RoutingProtocol.Ospfv3, RoutingProtocol.Ospfv3Ipv4];
    public static readonly RoutingProtocol[] All = [.. RoutingProtocols.All];
}
