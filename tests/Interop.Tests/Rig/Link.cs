namespace Pawl.Interop.Tests.Rig;

/// <summary>Link N is <c>ethN</c> on every node, and node M has 10.0.N.M/24 on it.</summary>
/// <param name="Bridge">The node that holds a LAN's bridge; null for a cable.</param>
public sealed record Link(int Number, Node? Bridge = null)
{
    public string Name => $"eth{Number}";

    public string Subnet => $"10.0.{Number}.0/24";

    public Ipv4Address Address(Node node) => Ipv4Address.Parse($"10.0.{Number}.{node.Number}");

    /// <summary>OSPF on this link, in the backbone, with short timers.</summary>
    public OspfInterface Ospf(Keying? keying = null) => new(Name, Bridge is not null, keying ?? Keying.None);
}
