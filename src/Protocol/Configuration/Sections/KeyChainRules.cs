using Pawl.Protocol.Authentication;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>Judges a chain once the modes that use it are known.</summary>
internal static class KeyChainRules
{
    public static void Check(DeclaredChain chain, DateTimeOffset now)
    {
        foreach (var key in chain.Keys)
        {
            CheckModes(key, chain.Uses);
            CheckOspfv2(key, [.. chain.Uses.Where(use => use.Protocol == RoutingProtocol.Ospfv2).Select(use => use.Mode)]);
            if (chain.Uses.Any(use => use.Protocol != RoutingProtocol.Ospfv2))
                CheckOspfv3(key);
            CheckWindows(key);
        }

        if (!chain.IsWhole)
            return;
        CheckGaps(chain);
        CheckService(chain, now);
    }

    private static void CheckModes(DeclaredKey declared, HashSet<(RoutingProtocol Protocol, AuthenticationMode Mode)> uses)
    {
        var (id, algorithm, _) = declared.Key;
        if (uses.Any(use => use.Mode == AuthenticationMode.Simple))
        {
            AuthenticationReader.WarnOfLongPassword(declared.SecretSource, declared.SecretLength);
            if (uses.Count == 1)
                return;
        }

        if (algorithm == Algorithm.None)
        {
            declared.Section.Missing(
                ["algorithm"], $"key {id} has no `algorithm`, which only `mode: simple` allows. Add `algorithm: hmac-sha-256`.");
        }

        if (algorithm == Algorithm.Md5 && declared.SecretLength > algorithm.DigestLength)
        {
            declared.SecretSource.Warn(
                $"key {id} is cut to 16 bytes, all that MD5 takes, as other routers cut it. Shorten it, or use an HMAC.");
        }

        var numbered = uses.Where(use => use.Mode is AuthenticationMode.Cryptographic or AuthenticationMode.Extended);
        var recipes = numbered.Select(use => use.Protocol.Dialect.Packets.RecipeFor(use.Mode, declared.Key));
        if (algorithm != Algorithm.None && !recipes.All(Digester.IsAvailable))
        {
            declared.Place("algorithm").Reject(
                $"this host's OpenSSL refuses key {id}, which is {algorithm.Name().ToUpperInvariant()}. In FIPS mode it refuses MD5 and "
                + "short secrets. Use `hmac-sha-256` with a secret from `pawl keys generate`, here and at the neighbors.");
        }
    }

    private static void CheckOspfv2(DeclaredKey declared, HashSet<AuthenticationMode> modes)
    {
        var (id, algorithm, _) = declared.Key;

        // RFC 7474 §3 builds on RFC 5709's HMACs alone.
        if (algorithm == Algorithm.Md5 && modes.Contains(AuthenticationMode.Extended))
        {
            declared.Place("algorithm").Reject(
                $"key {id} is `md5`, which `mode: extended` does not have. Use an HMAC, or `mode: cryptographic`.");
        }

        if (!modes.Contains(AuthenticationMode.Cryptographic))
            return;
        if (id.Value > byte.MaxValue)
            declared.Place("id").Reject($"key id {id} does not fit `mode: cryptographic`. Use an id from 0 to 255, or `mode: extended`.");
        CheckPreparation(declared, appended: 0);
    }

    /// <summary>RFC 7166 §3. Its two bytes of protocol ID count toward the secret's length.</summary>
    private static void CheckOspfv3(DeclaredKey declared)
    {
        var (id, algorithm, _) = declared.Key;
        if (algorithm == Algorithm.Md5)
        {
            declared.Place("algorithm").Reject($"key {id} is `md5`, which OSPFv3 does not have. Use an HMAC, or give OSPFv3 a chain of "
                + "its own, as in `ospfv3: {authentication: {mode: cryptographic, key-chain: NAME}}`.");
        }

        if (id.Value > ushort.MaxValue)
            declared.Place("id").Reject($"key id {id} does not fit OSPFv3. Use an id from 0 to 65535.");
        CheckPreparation(declared, appended: 2);
    }

    private static void CheckPreparation(DeclaredKey declared, int appended)
    {
        var (id, algorithm, _) = declared.Key;
        var shortest = algorithm.DigestLength + 1 - appended;
        var longest = algorithm.BlockLength - appended;
        if (algorithm.IsHmac && declared.Section["key-preparation"] is null
            && declared.SecretLength >= shortest && declared.SecretLength <= longest)
        {
            declared.SecretSource.Warn(
                $"key {id} has a secret of {shortest} to {longest} bytes, on which routers disagree under "
                + $"{algorithm.Name()}. Add `key-preparation: rfc2104` for BIRD, FRR and Holo, or `rfc5709` for the RFC's way.");
        }
    }

    /// <summary>RFC 5709 §3.2: neighbors with the same chain must accept a key for as long as it is sent.</summary>
    private static void CheckWindows(DeclaredKey declared)
    {
        var key = declared.Key;
        if (key.Direction != KeyDirection.Both)
            return;
        if (key.Send.Start < key.Accept.Start)
        {
            declared.Place("accept-from").Warn(
                $"key {key.Id} is sent before it is accepted. Set `send-from` no earlier than `accept-from`.");
        }

        if (key.Send.End > key.Accept.End)
        {
            declared.Place("accept-until").Warn(
                $"key {key.Id} is sent after it is no longer accepted. Set `send-until` no later than `accept-until`.");
        }
    }

    /// <summary>RFC 5709 §3.2: a new key starts no later than the old one stops.</summary>
    private static void CheckGaps(DeclaredChain chain)
    {
        Key? longest = null;
        foreach (var next in chain.Keys.Where(declared => declared.Key.Sends).OrderBy(declared => declared.Key.Send.Start))
        {
            if (longest is not null && longest.Send.End < next.Key.Send.Start)
            {
                next.Place("send-from").Reject(
                    $"there is a gap between the `send-until` of key {longest.Id}, {Literals.Format(longest.Send.End)}, and the "
                    + $"`send-from` of key {next.Key.Id}, {Literals.Format(next.Key.Send.Start)}. Make the two meet or overlap.");
            }

            if (longest is null || next.Key.Send.End > longest.Send.End)
                longest = next.Key;
        }
    }

    private static void CheckService(DeclaredChain declared, DateTimeOffset now)
    {
        var chain = declared.Chain;
        var field = declared.Field;
        var subject = $"key chain `{chain.Name}`";
        var mustSend = declared.IsSentWith || declared.Uses.Count == 0;
        if (mustSend && !chain.Keys.Any(key => key.Sends))
        {
            field.Warn($"{subject} has no key to send with, so its interfaces stay silent. Give a key `direction: both` or `out`.");
        }
        else if (mustSend && chain.SendKey(now) is null)
        {
            var start = Literals.Format(chain.Keys.Where(key => key.Sends).Min(key => key.Send.Start));
            field.Warn(
                $"all keys of {subject} lie in the future, so it sends nothing until {start}. Check the clock, or move `send-from`.");
        }

        if (!chain.Keys.Any(key => key.Receives))
            field.Warn($"{subject} has no key to accept with, so its interfaces hear nobody. Give a key `direction: both` or `in`.");
        else if (!chain.Keys.Any(key => key.Receives && key.Accept.Start <= now))
            field.Warn($"{subject} accepts nothing yet: every `accept-from` lies in the future. Check the clock, or move one.");

        if (chain.Overdue(now) is { } last)
        {
            field.Warn(
                $"the last key of {subject}, key {last.Id}, has expired and stays in use. Extend it, or add one with `pawl keys rotate`.");
        }
    }
}
