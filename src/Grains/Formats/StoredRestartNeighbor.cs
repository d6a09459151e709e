using System.Text.Json.Serialization;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Routers;

namespace Pawl.Grains.Formats;

/// <summary>A neighbor that was asked for a grace period, as the router's record stores it. The members' names are the format.</summary>
internal sealed record StoredRestartNeighbor(InterfaceName Interface, RouterId RouterId)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public RoutingProtocol Protocol { get; init; }

    public static StoredRestartNeighbor Of(RestartNeighbor neighbor) =>
        new(neighbor.Interface, neighbor.RouterId) { Protocol = neighbor.Protocol };

    public RestartNeighbor ToNeighbor() => new(Interface, RouterId, Protocol);
}
