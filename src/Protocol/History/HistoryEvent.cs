using System.Text.Json.Serialization;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Routers;

namespace Pawl.Protocol.History;

/// <summary>The numbers are stored, so a new kind goes last.</summary>
public enum EventKind
{
    /// <summary>It started, stopped or moved.</summary>
    Router,
    Configuration,
    Link,
    Neighbor,
    Bfd,
    Topology,

    /// <summary>Routes changed, and no link or router did.</summary>
    Routes,
    Key,
    Alarm,

    /// <summary>The history itself lacks something.</summary>
    History,
}

/// <summary>One thing that happened. It is stored as JSON, so its members keep their names.</summary>
public sealed record HistoryEvent(DateTimeOffset Time, EventKind Kind, string Message, string? Cause = null)
{
    /// <summary>Rises in the order of recording, which is a little later than <see cref="Time"/>. It is about that moment in µs.</summary>
    public long Id { get; init; }

    /// <summary>When the last of its consequences was seen.</summary>
    public DateTimeOffset? Settled { get; init; }

    /// <summary>The instances that saw it. None if it concerns the whole router.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ValueList<RoutingProtocol> Protocols { get; init; }

    public InterfaceName? Interface { get; init; }

    /// <summary>The other routers that it is about. One with no name has its ID for a name.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ValueList<NamedRouter> Routers { get; init; }

    /// <summary>Of the neighbors that it is about.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ValueList<IpAddress> Addresses { get; init; }

    /// <summary>What went down, in words that are the same each time that it does.</summary>
    public string? WentDown { get; init; }

    /// <summary>The adjacencies with these neighbors, on <see cref="Interface"/>, ended.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ValueList<RouterId> LostNeighbors { get; init; }

    public RouteCounts? Routes { get; init; }

    /// <summary>The lines of a change of the configuration.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ValueList<string> Details { get; init; }

    /// <summary>The activation said this as it ended, so it did not crash.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsLast { get; init; }
}

/// <summary>What an event did to the routing table.</summary>
/// <param name="Moved">They have other next hops.</param>
/// <param name="Changed">They have the same next hops, and another cost, type or advertiser.</param>
/// <param name="Milliseconds">From the event until the kernel had the routes. Null if the kernel had nothing to do, or was late.</param>
/// <param name="Prefixes">The first few.</param>
public sealed record RouteCounts(int Moved, int New, int Lost, int Changed, long? Milliseconds, ValueList<Prefix> Prefixes);

/// <summary>The last time that an adjacency ended.</summary>
public sealed record NeighborLoss(InterfaceName Interface, RouterId Neighbor, RoutingProtocol Protocol, DateTimeOffset Time, string Cause);

[JsonSourceGenerationOptions(DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull, RespectNullableAnnotations = true)]
[JsonSerializable(typeof(HistoryEvent[]))]
[JsonSerializable(typeof(RoutingProtocol[]))]
[JsonSerializable(typeof(NamedRouter[]))]
[JsonSerializable(typeof(IpAddress[]))]
[JsonSerializable(typeof(RouterId[]))]
[JsonSerializable(typeof(Prefix[]))]
[JsonSerializable(typeof(string[]))]
internal sealed partial class EventJson : JsonSerializerContext;
