using Pawl.Protocol.Authentication;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Tests.Simulation;

internal static class Keying
{
    public static readonly AuthenticationSettings None = AuthenticationSettings.None;

    private static readonly TimeSpan Overlap = TimeSpan.FromSeconds(30);

    /// <summary>A chain whose secrets follow from its name. Key 1 sends from the start, and one more key from each rollover.</summary>
    public static AuthenticationSettings Of(
        AuthenticationMode mode, string name = "chain", Algorithm algorithm = Algorithm.HmacSha256, params TimeSpan[] rollovers)
    {
        if (mode == AuthenticationMode.None)
            return None;

        DateTimeOffset?[] times = [null, .. rollovers.Order().Select(at => Timeline.Epoch + at), null];
        var keys = times.SkipLast(1).Select((from, i) => new Key(new((uint)i + 1), algorithm, Secret.FromText($"{i}{name}"))
        {
            Algorithm = mode == AuthenticationMode.Simple ? Algorithm.None : algorithm,
            Send = new(from, times[i + 1]),
            Accept = new(from - Overlap, times[i + 1] + Overlap),
        });
        return new(mode, new(name, [.. keys]));
    }
}
