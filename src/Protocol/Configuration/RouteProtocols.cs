namespace Pawl.Protocol.Configuration;

/// <summary>The names for where a route comes from: Pawl's own sources, and the kernel's protocols as <c>ip route</c> shows them.</summary>
public static class RouteProtocols
{
    public const string Connected = "connected";
    public const string Static = "static";
    public const string Announced = "announced";

    /// <summary>Stands for each of the three protocols.</summary>
    public const string Ospf = "ospf";

    /// <summary>RTPROT_* in linux/rtnetlink.h.</summary>
    private static readonly Dictionary<byte, string> Known = new()
    {
        [1] = "redirect",
        [2] = "kernel",
        [3] = "boot",
        [4] = Static,
        [8] = "gated",
        [9] = "ra",
        [11] = "zebra",
        [12] = "bird",
        [14] = "xorp",
        [16] = "dhcp",
        [18] = "keepalived",
        [42] = "babel",
        [99] = "openr",
        [186] = "bgp",
        [187] = "isis",
        [KernelSettings.OspfProtocol] = Ospf,
        [189] = "rip",
        [192] = "eigrp",
    };

    private static readonly string[] OfNumbers =
        [.. Enumerable.Range(0, 256).Select(number => Known.GetValueOrDefault((byte)number) ?? $"{number}")];

    public static IEnumerable<string> Words =>
        [.. Known.Values, Connected, Announced, .. RoutingProtocols.All.Select(protocol => protocol.Name())];

    /// <summary>A kernel protocol's name, or else its number.</summary>
    public static string NameOf(byte protocol) => OfNumbers[protocol];
}
