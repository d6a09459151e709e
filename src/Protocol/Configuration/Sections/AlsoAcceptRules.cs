using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration.Syntax;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>An entry of <c>also-accept</c>, and where in the file it stands.</summary>
internal sealed record DeclaredMode(AcceptedMode Accepted, Section Section);

/// <summary>Judges the entries of an <c>also-accept</c> beside the block's own mode.</summary>
internal static class AlsoAcceptRules
{
    /// <summary>Returns the entries that make sense.</summary>
    /// <param name="onlyFor">The protocol in whose own map the block stands, if it does.</param>
    public static ValueList<AcceptedMode> Check(AcceptedMode own, List<DeclaredMode> entries, RoutingProtocol? onlyFor)
    {
        List<AcceptedMode> modes = [own];
        foreach (var (accepted, section) in entries)
        {
            var follows = Follows(accepted, own, section["follow"]);
            if (onlyFor is { } protocol && !accepted.ExistsIn(protocol))
            {
                section.Owner.Error($"{protocol.Name()} has no {accepted.Strongest.Text}, so no neighbor can send it. Remove this entry.");
            }
            else if (modes.Find(other => Overlap(accepted, other)) is { } other)
            {
                section.Owner.Error(DescribeOverlap(accepted, other));
            }
            else
            {
                if (modes.Exists(earlier => Reveals(accepted, earlier) || Reveals(earlier, accepted)))
                    section.Owner.Warn("a key's secret is also the password, which travels in clear. Give the key a new secret.");
                modes.Add(accepted with { Follow = follows });
            }
        }

        return [.. modes.Skip(1)];
    }

    /// <summary>By default an interface follows into the modes that BIRD and FRR have, since those routers accept only one.</summary>
    private static bool Follows(AcceptedMode accepted, AcceptedMode own, Field? given)
    {
        var isStronger = accepted.Strongest > own.Strongest;
        var wanted = given?.Boolean();
        if (wanted == true && !isStronger)
            given!.Warn($"an interface never follows its neighbors into a weaker mode than its own, {own}. Remove `follow`.");
        else if (wanted == true && accepted.Chain.Keys.Count > 0 && !accepted.Chain.Keys.Any(key => key.Sends))
            given!.Warn("its chain has no key to send with, so the interface cannot follow. Give a key `direction: both` or `out`.");
        return isStronger && (wanted ?? accepted.Mode != AuthenticationMode.Extended);
    }

    /// <summary>A chain without keys has been reported already.</summary>
    private static bool Overlap(AcceptedMode a, AcceptedMode b) => a.Mode == b.Mode
        && (!a.IsNumbered || (a.Chain.Keys.Count > 0 && b.Chain.Keys.Count > 0 && a.Weakest <= b.Strongest && b.Weakest <= a.Strongest));

    private static string DescribeOverlap(AcceptedMode accepted, AcceptedMode other)
    {
        if (accepted.Mode == AuthenticationMode.Simple)
            return "`simple` is accepted already. To accept two passwords, put both in one key chain, and name that with `key-chain`.";
        if (accepted.Chain.Name == other.Chain.Name)
            return $"{accepted} is accepted already. Remove this entry, or name the mode that the link is coming from or going to.";

        var exception = accepted.Mode == AuthenticationMode.Cryptographic
            ? " It may stand twice only with one chain of MD5 keys and one of HMAC keys."
            : "";
        return $"`{accepted.Mode.Name()}` is accepted already, with chain {other.Chain.Name}.{exception} To change keys within a mode, "
            + "put the old and the new in one chain.";
    }

    private static bool Reveals(AcceptedMode password, AcceptedMode signed) =>
        password.Mode == AuthenticationMode.Simple && signed.IsNumbered
        && signed.Chain.Keys.Any(key => password.Chain.Keys.Any(clear => clear.Secret == key.Secret));
}
