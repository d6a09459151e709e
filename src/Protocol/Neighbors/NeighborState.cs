using System.Text.Json.Serialization;

namespace Pawl.Protocol.Neighbors;

/// <summary>RFC 2328 §10.1.</summary>
public enum NeighborState
{
    Down,
    Attempt,
    Init,
    TwoWay,
    [JsonStringEnumMemberName("exstart")]
    ExStart,
    Exchange,
    Loading,
    Full,
}

/// <summary>RFC 2328 §10.2.</summary>
public enum NeighborEvent
{
    HelloReceived,
    TwoWayReceived,
    NegotiationDone,
    ExchangeDone,
    BadLinkStateRequest,
    LoadingDone,
    AdjacencyOk,
    SequenceMismatch,
    OneWayReceived,
    Kill,
    InactivityTimer,

    /// <summary>Its BFD session has failed. RFC 5882 §4.2.1 treats that as a timeout.</summary>
    Bfd,
}

public readonly record struct StateChange(NeighborState From, NeighborState To, NeighborEvent Cause);

public static class NeighborStates
{
    /// <summary>RFC 2328 §10.3.</summary>
    public static NeighborState After(this NeighborState state, NeighborEvent happened, bool adjacencyWanted, bool requestsLeft) =>
        (state, happened) switch
        {
            (NeighborState.Down or NeighborState.Attempt, NeighborEvent.HelloReceived) => NeighborState.Init,
            (NeighborState.Init, NeighborEvent.TwoWayReceived) => adjacencyWanted ? NeighborState.ExStart : NeighborState.TwoWay,
            (NeighborState.ExStart, NeighborEvent.NegotiationDone) => NeighborState.Exchange,
            (NeighborState.Exchange, NeighborEvent.ExchangeDone) => requestsLeft ? NeighborState.Loading : NeighborState.Full,
            (NeighborState.Loading, NeighborEvent.LoadingDone) => NeighborState.Full,
            (NeighborState.TwoWay, NeighborEvent.AdjacencyOk) when adjacencyWanted => NeighborState.ExStart,
            ( >= NeighborState.ExStart, NeighborEvent.AdjacencyOk) when !adjacencyWanted => NeighborState.TwoWay,
            ( >= NeighborState.Exchange, NeighborEvent.SequenceMismatch or NeighborEvent.BadLinkStateRequest) => NeighborState.ExStart,
            ( >= NeighborState.TwoWay, NeighborEvent.OneWayReceived) => NeighborState.Init,
            (_, NeighborEvent.Kill or NeighborEvent.InactivityTimer or NeighborEvent.Bfd) => NeighborState.Down,
            _ => state,
        };
}
