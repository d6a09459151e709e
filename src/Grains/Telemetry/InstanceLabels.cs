using static Pawl.Telemetry.Instruments;

namespace Pawl.Grains.Telemetry;

public static class InstanceLabels
{
    /// <summary>The labels of a series of one instance. OSPFv2's have no <c>protocol</c>, and so stay as they were released.</summary>
    public static KeyValuePair<string, object?>[] Of(
        string router, RoutingProtocol protocol, params ReadOnlySpan<KeyValuePair<string, object?>> more) =>
        protocol == RoutingProtocol.Ospfv2
            ? [Label("router", router), .. more]
            : [Label("router", router), Label("protocol", protocol.Name()), .. more];
}
