using System.Text.Json.Serialization;

namespace Pawl.Protocol.Values;

/// <summary>A router runs one instance for each of these that it is configured with. The numbers are stored.</summary>
public enum RoutingProtocol : byte
{
    [JsonStringEnumMemberName("ospfv2")]
    Ospfv2,
    [JsonStringEnumMemberName("ospfv3")]
    Ospfv3,

    /// <summary>RFC 5838: IPv4 routes in OSPFv3's packets.</summary>
    [JsonStringEnumMemberName("ospfv3-ipv4")]
    Ospfv3Ipv4,
}

public static class RoutingProtocols
{
    public static IReadOnlyList<RoutingProtocol> All { get; } = Enum.GetValues<RoutingProtocol>();

    /// <summary>Undoes <c>Qualify</c>.</summary>
    public static (string Name, RoutingProtocol Protocol) Split(string qualified)
    {
        var slash = qualified.LastIndexOf('/');
        var protocol = All.FirstOrDefault(known => slash >= 0 && qualified.AsSpan(slash + 1).SequenceEqual(known.Name()));
        return (protocol == RoutingProtocol.Ospfv2 ? qualified : qualified[..slash], protocol);
    }

    extension(RoutingProtocol protocol)
    {
        /// <summary>The family of its routes.</summary>
        public IpFamily Family => protocol == RoutingProtocol.Ospfv3 ? IpFamily.Ipv6 : IpFamily.Ipv4;

        /// <summary>The family of its packets.</summary>
        public IpFamily Transport => protocol == RoutingProtocol.Ospfv2 ? IpFamily.Ipv4 : IpFamily.Ipv6;

        /// <summary>The key of one instance's part of a router or a link. OSPFv2's is the bare name, as release 0.1.0 stored it.</summary>
        public string Qualify(string name) => protocol == RoutingProtocol.Ospfv2 ? name : $"{name}/{protocol.Name()}";

        /// <summary>The same for people: <c>eth0</c>, or <c>eth0 (ospfv3)</c>.</summary>
        public string Label(string name) => protocol == RoutingProtocol.Ospfv2 ? name : $"{name} ({protocol.Name()})";
    }
}
