namespace Pawl.Protocol.Routers;

/// <summary>The stages of a clean stop.</summary>
public enum Departure
{
    None,

    /// <summary>Its LSAs are flushed, so that the network routes around it while it still forwards.</summary>
    Withdrawing,

    /// <summary>Its interfaces are down and its routes removed.</summary>
    Gone,
}
