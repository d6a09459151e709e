using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Packets;

namespace Pawl.Cli.Keys;

/// <summary>The options given to <c>pawl keys rotate</c>. Whatever is null is derived from the chain.</summary>
internal sealed record RotationRequest(
    DateTimeOffset? Start = null, TimeSpan? Overlap = null, Algorithm? Algorithm = null, uint? Id = null);

/// <summary>The ends to put on a key that is in the chain already; null for one that stays as it is.</summary>
internal sealed record Retirement(KeyId Id, DateTimeOffset? SendUntil, DateTimeOffset? AcceptUntil);

/// <summary>
/// A rollover as RFC 5709 §3.2 advises: the new key is accepted before it is sent, and the old one for as long after it is no longer
/// sent, so clocks may differ by that overlap. The new key has no end, so the chain never runs out.
/// </summary>
internal sealed record Rotation(
    KeyId Id, Algorithm Algorithm, DateTimeOffset AcceptFrom, DateTimeOffset SendFrom, ValueList<Retirement> Retired)
{
    /// <summary>By default a new key starts this far ahead, which leaves time to configure it on every router.</summary>
    private static readonly TimeSpan Notice = TimeSpan.FromDays(1);

    private static readonly TimeSpan DefaultOverlap = TimeSpan.FromDays(1);

    /// <summary>
    /// No rotation is planned beyond this. Configurations write "never" as the year 9999, and adding to that would overflow.
    /// </summary>
    private static readonly DateTimeOffset Horizon = new(9000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static Rotation Plan(ChainOutline outline, RotationRequest request, DateTimeOffset now)
    {
        var keys = outline.Chain.Keys;
        if (keys.Count >= ConfigurationLimits.KeysPerChain)
            throw Refusal($"The chain has {keys.Count} keys, the most that it may. Remove those that have expired.");

        var senders = keys.Where(key => key.Sends).ToList();
        var present = senders.MaxBy(key => (key.Send.End, key.Send.Start, key.Id.Value));
        var newest = senders.MaxBy(key => (key.Send.Start, key.Id.Value));
        if (request.Start >= Horizon || newest?.Send.Start >= Horizon)
            throw Refusal($"The next key would start after the year {Horizon.Year}. Check --start, and each `send-from` of the chain.");

        var start = request.Start ?? DefaultStart(present, newest, now);
        if (start <= now)
            throw Refusal("--start lies in the past, so neighbors would get the key before they know it. Choose a later time.");
        if (start <= newest?.Send.Start)
        {
            throw Refusal(
                $"--start must be after {Literals.Format(newest.Send.Start)}, the `send-from` of key {newest.Id}. Choose a later time.");
        }

        var overlap = request.Overlap ?? DefaultOverlap;
        var retired = keys.Select(key => Retire(key, ReferenceEquals(key, present), start, start + overlap));
        return new(
            ChooseId(outline, request.Id),
            ChooseAlgorithm(outline, request.Algorithm ?? (newest ?? keys[^1]).Algorithm),
            start - overlap,
            start,
            retired.Where(ends => (ends.SendUntil ?? ends.AcceptUntil) is not null).ToValueList());
    }

    private static DateTimeOffset DefaultStart(Key? present, Key? newest, DateTimeOffset now)
    {
        var minute = now.AddTicks(-(now.UtcTicks % TimeSpan.TicksPerMinute));
        var earliest = (newest?.Send.Start > minute ? newest.Send.Start : minute) + Notice;
        return present?.Send.End > earliest && present.Send.End < Horizon ? present.Send.End : earliest;
    }

    /// <summary>
    /// The new end times of an existing key. The key that sends now is extended if need be, so that no gap opens; others are only
    /// shortened.
    /// </summary>
    private static Retirement Retire(Key key, bool isPresent, DateTimeOffset sendUntil, DateTimeOffset acceptUntil)
    {
        var sends = key.Sends && (isPresent ? key.Send.End != sendUntil : key.Send.End > sendUntil);
        var accepts = key.Receives && key.Accept.Start < acceptUntil
            && (isPresent ? key.Accept.End != acceptUntil : key.Accept.End > acceptUntil);
        return new(key.Id, sends ? sendUntil : null, accepts ? acceptUntil : null);
    }

    private static KeyId ChooseId(ChainOutline outline, uint? wanted)
    {
        var used = outline.Chain.Keys.Select(key => key.Id.Value).ToHashSet();
        var limit = outline.Modes.Contains(AuthenticationMode.Cryptographic) ? byte.MaxValue : uint.MaxValue;
        if (wanted is { } id && (id > limit || used.Contains(id)))
            throw Refusal($"--id must be free in the chain, and at most {limit}. Choose another.");
        if (wanted is not null)
            return new(wanted.Value);
        if (used.Max() < limit)
            return new(used.Max() + 1);

        for (var free = 1u; free <= limit; free++)
        {
            if (!used.Contains(free))
                return new(free);
        }

        throw Refusal($"The chain uses every key id from 1 to {limit}. Remove the keys that have expired.");
    }

    private static Algorithm ChooseAlgorithm(ChainOutline outline, Algorithm algorithm) =>
        outline.Modes is [AuthenticationMode.Simple] ? Algorithm.None
        : algorithm == Algorithm.None ? Algorithm.HmacSha256
        : algorithm == Algorithm.Md5 && outline.Modes.Contains(AuthenticationMode.Extended)
            ? throw Refusal("The chain is used under `mode: extended`, which has no md5. Give --algorithm hmac-sha-256.")
        : algorithm;

    private static CommandException Refusal(string message) => new(message, ExitStatus.Usage);
}
