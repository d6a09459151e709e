using System.Security.Cryptography;
using Pawl.Import.Yaml;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Packets;

namespace Pawl.Import.Model;

/// <summary>How a link authenticates. If it has a mode and no key, the link is written as passive: never as unauthenticated.</summary>
/// <param name="keys">Of those that may be sent at the same times, the source sends with the first.</param>
internal sealed class Credentials(AuthenticationMode mode, IReadOnlyList<ImportedKey> keys) : Part
{
    public AuthenticationMode Mode => mode;

    public IReadOnlyList<ImportedKey> Keys => keys;

    /// <summary>The source's name for the chain, if it has one.</summary>
    public string? Name { get; init; }

    public KeyPreparation Preparation { get; init; } = KeyPreparation.Rfc2104;

    public bool IsUsable => mode == AuthenticationMode.None || (!IsDropped && keys.Kept().Any());

    public static Credentials None() => new(AuthenticationMode.None, []);

    public static Credentials Unusable() => new(AuthenticationMode.Cryptographic, []);
}

internal sealed class ImportedKey(uint id) : Part
{
    public uint Id { get; set; } = id;

    public byte[] Secret { get; set; } = [];

    /// <summary>
    /// Tells equal secrets at a fixed cost, however many links share the key. It is asked for only once the key is whole.
    /// </summary>
    public string SecretHash => field ??= Convert.ToHexString(SHA256.HashData(Secret));

    public Algorithm Algorithm { get; set; }

    public DateTimeOffset? AcceptFrom { get; set; }

    public DateTimeOffset? AcceptUntil { get; set; }

    public DateTimeOffset? SendFrom { get; set; }

    public DateTimeOffset? SendUntil { get; set; }

    /// <summary>A local time as a moment. Null, which means no bound, for a year that only stands for "always".</summary>
    public static DateTimeOffset? Moment(DateTime local, TimeZoneInfo zone) =>
        local.Year is < 1970 or > 9000 ? null : new DateTimeOffset(local, zone.GetUtcOffset(local)).ToUniversalTime();

    public static string ZoneNote(TimeZoneInfo zone) =>
        $"key lifetimes are in the router's local time, and were read as {zone.Id}. If that is not its zone, import again with TZ set.";
}
