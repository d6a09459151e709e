using Pawl.Protocol.Configuration;

namespace Pawl.Grains.Formats;

/// <summary>The terms of a change that is undone unless it is confirmed. It is stored, so the members' names are the format.</summary>
/// <param name="Path">The file that was applied.</param>
public sealed record Trial(string Path, DateTimeOffset Since, uint Seconds)
{
    public const uint MaxSeconds = 24 * 3600;

    /// <summary>How far the clocks of two silos may differ.</summary>
    private static readonly TimeSpan Skew = TimeSpan.FromSeconds(10);

    /// <summary>Null while it is pending.</summary>
    public DateTimeOffset? UndoneAt { get; init; }

    /// <summary>
    /// The time that a successor gives it. A clock that was set back cannot tell, and then the change is undone: that locks nobody out.
    /// </summary>
    public TimeSpan Left(DateTimeOffset now) => now < Since - Skew
        ? TimeSpan.Zero
        : TimeSpan.FromSeconds(Math.Clamp(Seconds - (now - Since).TotalSeconds, 0, Seconds));

    /// <summary>The message of <c>change-pending</c>, or null.</summary>
    public string? WhilePending() => UndoneAt is null
        ? $"The change from {Path} will be undone at {Text(Since.AddSeconds(Seconds))}, unless `pawl confirm` comes first."
        : null;

    /// <summary>The message of <c>change-undone</c>, or null.</summary>
    public string? OnceUndone() => UndoneAt is { } at
        ? $"The change from {Path} was not confirmed within {Seconds} s, and was undone at {Text(at)}."
        : null;

    private static string Text(DateTimeOffset time) => Literals.Format(DateTimeOffset.FromUnixTimeSeconds(time.ToUnixTimeSeconds()));
}

/// <summary>
/// A trial in a cluster router's record. The record's own source stays the confirmed one, so a silo of release 0.1.0, which skips this,
/// undoes the change.
/// </summary>
/// <param name="Source">The sealed configuration that is on trial. Null once it is undone.</param>
internal sealed record StoredTrial(Trial Terms, byte[]? Source = null);
