using Pawl.Protocol.Alarms;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;

namespace Pawl.Interfaces.Grains;

/// <summary>One interface of one router. Its key is an <see cref="InterfaceKey"/>.</summary>
[Alias("interface")]
public interface IInterfaceGrain : IGrainWithStringKey
{
    /// <summary>
    /// False, and nothing is done, unless the ticket is that of the interface's last <see cref="IRouterGrain.Join"/>. An empty
    /// ticket asks it to join.
    /// </summary>
    [Alias("order")]
    [ResponseTimeout("00:01:00")]
    Task<bool> Order(Guid ticket, InterfaceOrders orders);

    [Alias("describe")]
    Task<InterfaceView> Describe();

    /// <summary>Returns the neighbors that it applied to.</summary>
    /// <param name="neighbor">A router ID or an address.</param>
    [Alias("command")]
    Task<NeighborKey[]> Command(IpAddress neighbor, NeighborCommand command);

    /// <summary>Starts the AuType 2 numbers over. False if the interface does not use them.</summary>
    [Alias("clear-sequence")]
    Task<bool> ClearSequence();

    /// <summary>Hands the interface and its neighbors over to another silo.</summary>
    [Alias("move")]
    Task Move(SiloAddress target);
}

/// <param name="Router">The router grain's key.</param>
public readonly record struct InterfaceKey(string Router, InterfaceName Name, RoutingProtocol Protocol = RoutingProtocol.Ospfv2)
{
    public static InterfaceKey Parse(string key) => key.Split('/', 3) is [var router, var edge, var port]
        && RoutingProtocols.Split(port) is var (link, protocol)
        ? new(router, new(new(edge), link), protocol)
        : throw new FormatException($"'{key}' is no interface's key.");

    public override string ToString() => Protocol.Qualify($"{Router}/{Name.Edge}/{Name.Link}");
}

/// <param name="Status">Null until the interface has a boot count and a port.</param>
/// <param name="NeighborChanges">How often a neighbor has entered each state, in this activation.</param>
public sealed record InterfaceView(
    string Silo,
    uint? BootCount,
    InterfaceStatus? Status,
    ValueList<Alarm> Alarms,
    IReadOnlyDictionary<NeighborState, long>? NeighborChanges = null);
