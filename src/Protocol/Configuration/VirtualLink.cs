using System.Text.Json.Serialization;

namespace Pawl.Protocol.Configuration;

/// <summary>RFC 2328 C.4. Only the timers and the authentication are configured; the other settings follow from the path.</summary>
public sealed record VirtualLink(RouterId Id, InterfaceSettings Settings)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public RoutingProtocol Protocol { get; init; }
}

/// <summary>What names a virtual link (RFC 7474 §4.1), as in <c>vlink:0.0.0.1:10.255.0.9</c>. No device has a colon in its name.</summary>
public readonly record struct VirtualLinkName(AreaId Transit, RouterId Peer)
{
    private const string Lead = "vlink:";

    public static bool Names(string link) => link.StartsWith(Lead, StringComparison.Ordinal);

    public static VirtualLinkName? Read(string link) =>
        Names(link) && link.Split(':') is [_, var area, var router]
            && AreaId.TryParse(area, out var transit) && RouterId.TryParse(router, out var peer)
            ? new(transit, peer)
            : null;

    public override string ToString() => $"{Lead}{Transit}:{Peer}";
}
