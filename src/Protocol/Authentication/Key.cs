using System.Globalization;
using System.Text.Json.Serialization;

namespace Pawl.Protocol.Authentication;

public readonly record struct KeyId(uint Value)
{
    public override string ToString() => Value.ToString(CultureInfo.InvariantCulture);
}

public enum KeyDirection
{
    Both,
    In,
    Out,
}

/// <summary>When a secret is hashed before HMAC uses it.</summary>
public enum KeyPreparation
{
    /// <summary>If it is longer than the digest (RFC 5709 §3.3).</summary>
    [JsonStringEnumMemberName("rfc5709")]
    Rfc5709,

    /// <summary>If it is longer than the hash's block, as plain HMAC, BIRD and FRR do.</summary>
    [JsonStringEnumMemberName("rfc2104")]
    Rfc2104,
}

/// <summary>From <paramref name="From"/>, up to but without <paramref name="Until"/>. A missing end is open.</summary>
public readonly record struct Lifetime(DateTimeOffset? From, DateTimeOffset? Until)
{
    [JsonIgnore]
    public DateTimeOffset Start => From ?? DateTimeOffset.MinValue;

    [JsonIgnore]
    public DateTimeOffset End => Until ?? DateTimeOffset.MaxValue;

    public bool Contains(DateTimeOffset time) => Start <= time && time < End;
}

/// <summary>Where a key stands in its chain's order of succession: by <c>send-from</c>, then by id.</summary>
public readonly record struct KeyRank(DateTimeOffset SendFrom, KeyId Id)
{
    public bool IsBelow(KeyRank other) => (SendFrom, Id.Value).CompareTo((other.SendFrom, other.Id.Value)) < 0;
}

/// <summary>RFC 5709 §3.2: a security association.</summary>
public sealed record Key(KeyId Id, Algorithm Algorithm, Secret Secret)
{
    public KeyDirection Direction { get; init; }

    public KeyPreparation Preparation { get; init; }

    public Lifetime Accept { get; init; }

    public Lifetime Send { get; init; }

    [JsonIgnore]
    public bool Sends => Direction != KeyDirection.In;

    [JsonIgnore]
    public bool Receives => Direction != KeyDirection.Out;

    [JsonIgnore]
    public KeyRank Rank => new(Send.Start, Id);
}
