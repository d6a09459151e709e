using Pawl.Interfaces.Edges;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Configuration;

namespace Pawl.Interfaces.Grains;

/// <summary>One silo, to the others. Its key is the silo's address, and it lives there or nowhere.</summary>
[Alias("silo")]
public interface ISiloGrain : IGrainWithStringKey
{
    [Alias("describe")]
    Task<SiloView> Describe();

    [Alias("holds")]
    Task<bool> Holds(EdgeName edge);

    /// <summary>Passes a request on to an edge that the caller's silo has no stream to. Null if this one has none either.</summary>
    [Alias("relay")]
    [ResponseTimeout("00:10:00")]
    Task<EdgeReply?> Relay(EdgeName edge, EdgeRequest request, CancellationToken cancellation);
}

/// <param name="IsDraining">It is handing its grains over, and takes no more.</param>
/// <param name="Refused">Peers turned away, by reason.</param>
public sealed record SiloView(
    string Version,
    bool IsDraining,
    ValueList<string> Routers,
    ValueList<string> Interfaces,
    ValueList<EdgeName> Edges,
    ValueList<Alarm> Alarms,
    IReadOnlyDictionary<string, long> Refused);
