using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Interfaces;

/// <summary>The advice that the log and <c>pawl show</c> give for a dropped packet: both sides' values, and what to do.</summary>
internal static class DropAdvice
{
    public const string LockedOut =
        "Its sequence numbers are below those already seen. If these packets are a recording, do nothing. If the neighbor lost its boot "
        + "count, give both ends a secret that it has never used here, or run `pawl clear replay` with its router ID.";

    public static string For(
        Verdict verdict, InterfaceSpec spec, in PacketHeader header = default, KeyId key = default, Hello? hello = null)
    {
        var identity = spec.Identity;
        var settings = spec.Settings;
        var chain = ChainFor(spec, header.Mode, key);
        var isV3 = identity.Protocol != RoutingProtocol.Ospfv2;
        return verdict switch
        {
            Verdict.AuthTypeMismatch when settings.Authentication.AlsoAccept.Count > 0 =>
                $"They {(isV3 && header.Mode != AuthenticationMode.None ? "have a trailer" : $"are in mode `{header.Mode.Name()}`")}, and "
                + $"this interface accepts {string.Join(" and ", settings.Authentication.Modes())}. Change the neighbor's mode, or add it "
                + "to `also-accept`.",
            Verdict.Downgrade => $"They are in a weaker mode than the neighbor has been heard in. {ModeAdvice.StepBack}",
            Verdict.AuthTypeMismatch when isV3 => header.Mode == AuthenticationMode.None
                ? $"They have no authentication trailer, and the mode is {settings.Authentication.Mode.Name()} here. Make the ends alike."
                : "They have an authentication trailer (RFC 7166), and the mode is none here. Make the ends alike.",
            Verdict.BadSource when isV3 && spec.Virtual is null =>
                $"The source must be a link-local address in {identity.Address.Network}, and not this interface's own.",
            Verdict.OptionsMismatch when hello?.Options.HasFlag(identity.Codec.RequiredOptions) == false =>
                "Its Hellos lack the AF-bit, so it would not forward IPv4. Turn on RFC 5838 there.",
            Verdict.AuthTypeMismatch => Differs("The authentication mode", header.Mode.Name(), settings.Authentication.Mode.Name())
                + " While a link changes its mode, list the other under `also-accept`.",
            Verdict.UnknownKey => $"Chain {chain} has no key {key}.",
            Verdict.KeyNotValid => $"Key {key} of chain {chain} is not accepted now. Check its lifetimes and direction, and both clocks.",
            Verdict.BadDigest => $"They name key {key} of chain {chain}. Check that both ends have the same secret and algorithm for it.",
            Verdict.BadPassword => "Check that both ends have the same password.",
            Verdict.Replayed when settings.Authentication.AlsoAccept.Count > 0 =>
                "Their sequence numbers are below those already seen. If they are a recording, do nothing. A neighbor that has restarted "
                + "is heard again after the dead interval, or else `pawl show neighbors` lists it as locked out.",
            Verdict.Replayed when settings.Authentication.Mode == AuthenticationMode.Extended => LockedOut,
            Verdict.Replayed => "Its sequence number went back. If the neighbor restarted, it is heard again after the dead interval.",
            Verdict.InstanceMismatch => Differs("The instance ID", header.Instance, identity.Instance),
            Verdict.AreaMismatch when header.Area == AreaId.Backbone =>
                $"{Differs("The area", header.Area, identity.Area)} If {header.RouterId} has a virtual link to here, add this end of it.",
            Verdict.AreaMismatch => Differs("The area", header.Area, identity.Area),
            Verdict.OwnRouterId => $"The router ID is {identity.RouterId} both there and here: two routers with one ID, or a reflection.",
            Verdict.BadSource when spec.Virtual is not null => "The source is no address of that router in the transit area.",
            Verdict.BadSource when spec.OffLink is not null =>
                "This link has no subnet and shares a secret with another, so they could have been recorded there. Give it a key chain of "
                + "its own, or list the sender under `neighbors`, on this link alone.",
            Verdict.BadSource when identity.Type == NetworkType.PointToPoint =>
                $"The source is not in {identity.Address.Network}. If the link has no subnet, set `unnumbered: true`.",
            Verdict.BadSource =>
                $"The source is not in {identity.Address.Network}. Put both ends in one subnet, or choose it with `address`.",
            Verdict.BadTtl => "Their TTL is below 255. Turn on TTL security at the neighbor too; or they come from beyond this link.",
            Verdict.MaskMismatch => Differs("The network mask", hello?.Mask, identity.Address.Network.Mask),
            Verdict.HelloIntervalMismatch when hello?.HelloInterval == 0 || settings.FastHello is not null =>
                $"One end sends Hellos more often than once a second, and the other does not. "
                + "FRR's `dead-interval minimal` goes with a `hello-interval` such as 250ms. Make the two alike.",
            Verdict.HelloIntervalMismatch => Differs("`hello-interval`", hello?.HelloInterval, settings.HelloInterval),
            Verdict.DeadIntervalMismatch => Differs("`dead-interval`", hello?.DeadInterval, settings.DeadInterval),
            Verdict.OptionsMismatch => Differs("The area's type", AreaType(hello?.Options ?? default), AreaType(identity.Options)),
            Verdict.MtuMismatch => $"The neighbor's MTU is above this link's {spec.Mtu}. Make them equal, or set `mtu-ignore: true`.",
            Verdict.NeighborConflict => $"Another live neighbor has this address or the router ID {header.RouterId}.",
            Verdict.TooManyNeighbors => "One Hello has no room for another neighbor. Raise the MTU, or split the network.",
            Verdict.TooManyMarks => "The interface stores the marks of too many neighbors. Run `pawl clear replay` for some that are gone.",
            Verdict.TooManyRequests =>
                "The neighbor describes LSAs, and does not send them, or the database has no room for them. See `pawl show alarms`.",
            Verdict.DatabaseFull => "The database has reached a limit. See `pawl show alarms`.",
            Verdict.QueueFull =>
                $"Packets arrive faster than they can be checked. Find their source with `tcpdump {(isV3 ? "ip6" : "ip")} proto 89`.",
            Verdict.Malformed =>
                $"They are no OSPFv{identity.Codec.Version} packets, or are cut short. "
                + "Capture them, and read the capture with `pawl inspect`.",
            Verdict.BadChecksum => "They were damaged on the way. Check the link, and the checksum offloads of both ends.",
            Verdict.BadDestination => "They are for another address, or for the designated router. Check the sender's `neighbors`.",
            Verdict.UnknownNeighbor =>
                $"No Hello of the sender has been accepted. Check that multicast to {identity.Codec.AllSpfRouters} gets through.",
            Verdict.NotAdjacent => "The sender has an adjacency that this router lacks. Check that both ends have the same `type`.",
            Verdict.BadLsaChecksum => "An LSA in them was damaged before it was sent. Restart the sender's OSPF, and check its memory.",
            Verdict.MalformedLsa => "An LSA in them has an impossible length. `pawl inspect` on a capture names the router that made it.",
            Verdict.UnknownLsaType => "They hold an LSA of a type that this area does not carry. Check the area's `type` at the sender.",
            _ => "",
        };
    }

    public static string MtuDiffers(ushort theirs, ushort ours) =>
        $"The MTU is {theirs} there and {ours} here. Make them equal, or set `mtu-ignore: true` {(theirs > ours ? "here" : "there")}.";

    /// <summary>The chains that a packet may have been meant for: those of its mode, and of these the ones that have its key.</summary>
    private static string ChainFor(InterfaceSpec spec, AuthenticationMode onWire, KeyId key)
    {
        var authentication = spec.Settings.Authentication;
        var ofMode = authentication.Modes().FindAll(accepted => spec.Identity.Codec.OnWire(accepted.Mode) == onWire);
        var withKey = ofMode.FindAll(accepted => accepted.Chain.Keys.Any(known => known.Id == key));
        var names = (withKey is [] ? ofMode : withKey).Select(accepted => accepted.Chain.Name).Distinct();
        return string.Join(" or ", names.DefaultIfEmpty(authentication.Chain.Name));
    }

    private static string AreaType(OspfOptions options) =>
        options.HasFlag(OspfOptions.Nssa) ? "nssa" : options.HasFlag(OspfOptions.External) ? "normal" : "stub";

    private static string Differs(string what, object? theirs, object ours) =>
        $"{what} is {theirs} there and {ours} here. Make them equal.";
}
