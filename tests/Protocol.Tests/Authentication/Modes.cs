using Pawl.Protocol.Authentication;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Protocol.Tests.Authentication;

/// <summary>One setting for each strength. All their keys have id 1, as they may in chains of their own.</summary>
internal static class Modes
{
    public static readonly AuthenticationSettings None = Keying.None;
    public static readonly AuthenticationSettings Simple = Keying.Of(AuthenticationMode.Simple, "clear");
    public static readonly AuthenticationSettings Md5 = Keying.Of(AuthenticationMode.Cryptographic, "md5", Algorithm.Md5);
    public static readonly AuthenticationSettings Hmac = Keying.Of(AuthenticationMode.Cryptographic, "hmac");
    public static readonly AuthenticationSettings Extended = Keying.Of(AuthenticationMode.Extended, "extended", Algorithm.HmacSha512);

    public static AuthenticationSettings Of(Strength strength) => new[] { None, Simple, Md5, Hmac, Extended }[(int)strength];

    public static AuthenticationSettings And(this AuthenticationSettings own, AuthenticationSettings also, bool follow = false) =>
        own with { AlsoAccept = [.. own.AlsoAccept, also.Own with { Follow = follow }] };

    public static void Use(this Port port, AuthenticationSettings settings) =>
        port.Settings = port.Settings with { Authentication = settings };

    public static void Use(this IEnumerable<Port> ports, AuthenticationSettings settings)
    {
        foreach (var port in ports)
            port.Use(settings);
    }

    public static NeighborView ViewOf(this Port port, Port neighbor) =>
        port.Status!.Neighbors.Single(view => view.Key.RouterId == neighbor.Owner);

    /// <summary>Plays the packets, and returns how many of them the port drops with a verdict.</summary>
    public static long Refuses(this Port port, Network network, List<Recorded> packets, Verdict verdict)
    {
        Assert.NotEmpty(packets);
        var before = port.Drops(verdict);
        packets.ForEach(port.Segment.Replay);
        network.Run(0.2);
        return port.Drops(verdict) - before;
    }
}
