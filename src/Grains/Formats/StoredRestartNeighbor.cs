using Pawl.Protocol.Configuration;
using Pawl.Protocol.Routers;

namespace Pawl.Grains.Formats;

/// <summary>A neighbor that was asked for a grace period, as the router's record stores it. The members' names are the format.</summary>
internal sealed record StoredRestartNeighbor(InterfaceName Interface, RouterId RouterId)
{
    public static StoredRestartNeighbor Of(RestartNeighbor neighbor) => new(neighbor.Interface, neighbor.RouterId);

    public RestartNeighbor ToNeighbor() => new(Interface, RouterId);
}
