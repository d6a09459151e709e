namespace Pawl.Interop.Tests.Rig;

/// <summary>An interface's settings, which each kind of router writes in its own language. Times are in seconds.</summary>
public sealed record OspfInterface(string Name, bool IsBroadcast, Keying Keying)
{
    public string Area { get; init; } = "0.0.0.0";

    public int Cost { get; init; } = 10;

    public int Priority { get; init; } = 1;

    public int Hello { get; init; } = 1;

    public int Dead { get; init; } = 4;

    public int Retransmit { get; init; } = 2;

    public LinkOptions Options { get; init; } = new();

    /// <summary>Null for all those of the router's node.</summary>
    public RoutingProtocol[]? Protocols { get; init; }

    /// <summary>If null, OSPFv3 has the same keys; or none, where those are a password or MD5, which it lacks.</summary>
    public Keying? KeyingOfV3 { get; init; }

    /// <summary>Those of the interfaces that run a protocol, with the settings that they have under it.</summary>
    public static OspfInterface[] Under(RoutingProtocol protocol, IEnumerable<OspfInterface> interfaces) =>
        [.. interfaces.Where(it => it.Protocols?.Contains(protocol) != false).Select(it => it.Under(protocol))];

    public OspfInterface Under(RoutingProtocol protocol) => protocol == RoutingProtocol.Ospfv2 ? this : this with
    {
        Keying = KeyingOfV3 ?? (Keying.Keys.Any(key => key.Algorithm is Algorithm.Md5 or Algorithm.None) ? Keying.None : Keying),
        Options = Options with
        {
            Neighbors = Options.Neighbors?.Select(it => it with { Address = IpFamily.Ipv6.OnLink(it.Address) }).ToArray(),
        },
    };
}
