namespace Pawl.Interop.Tests.Rig;

/// <summary>Link N is <c>ethN</c> on every node, and node M has 10.0.N.M/24 on it.</summary>
/// <param name="Bridge">The node that holds a LAN's bridge; null for a cable.</param>
public sealed record Link(int Number, Node? Bridge = null)
{
    public string Name => $"eth{Number}";

    public string Subnet => $"10.0.{Number}.0/24";

    public Ipv4Address Address(Node node) => Ipv4Address.Parse($"10.0.{Number}.{node.Number}");

    public IpAddress LinkLocal(Node node) => IpFamily.Ipv6.OnLink(Address(node));

    /// <summary>The kernel makes <see cref="LinkLocal"/> from it, and again after each flap.</summary>
    public string Mac(Node node) => $"02:00:00:00:{Number:x2}:{node.Number:x2}";

    /// <summary>OSPF on this link, in the backbone, with short timers.</summary>
    public OspfInterface Ospf(Keying? keying = null) => new(Name, Bridge is not null, keying ?? Keying.None);
}
