using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Flooding;

/// <summary>Keeps a database within its limits, and for externals follows RFC 1765.</summary>
internal sealed class Overflow(LinkStateDatabase database)
{
    /// <summary>
    /// How long <see cref="IsRefusing"/> lasts after a refusal. It exceeds a neighbor's retransmit interval, so that the alarm does not
    /// flap.
    /// </summary>
    private static readonly TimeSpan RefusalMemory = TimeSpan.FromMinutes(1);

    private DatabaseLimits _limits = new();
    private TimeSpan _exitInterval;
    private Instant _exitAt = Instant.Never;
    private Instant _refusingUntil = Instant.Never;

    /// <summary>RFC 1765 §2.2, OverflowState: the router keeps its own externals back.</summary>
    public bool IsActive => _exitAt != Instant.Never;

    /// <summary>The database has refused an LSA within the last minute, for lack of room.</summary>
    public bool IsRefusing => _refusingUntil != Instant.Never;

    public Instant NextWake => Instant.Earliest(_exitAt, _refusingUntil);

    /// <summary>The text of the overflow alarm; null if the database is within its limits.</summary>
    public string? Trouble { get; private set; }

    private bool HasAllExternals => database.Externals >= _limits.MaxExternals;

    public void Configure(DatabaseLimits limits, RouterId self, Instant now)
    {
        // RFC 1765 §2.2: up to a tenth more or less, so that the routers do not all come back at once.
        _exitInterval = TimeSpan.FromSeconds(limits.ExitOverflow) * (0.9 + (self.Value * 2_654_435_761u / (5.0 * uint.MaxValue)));
        if (limits != _limits)
        {
            _exitAt = IsActive ? now : _exitAt;
            _refusingUntil = IsRefusing ? now : _refusingUntil;
        }

        _limits = limits;
    }

    /// <summary>RFC 1765 §2.3.1. A new instance that needs no more room than the one that it replaces is always admitted.</summary>
    public bool Admits(Lsa lsa, DatabaseEntry? replaced, Instant now)
    {
        var growth = lsa.Length - (replaced?.Lsa.Length ?? 0);
        var exceeded = replaced is null && lsa.Key.IsNonDefaultExternal && HasAllExternals ? "max-externals"
            : replaced is null && database.Count >= _limits.MaxLsas ? "max-lsas"
            : growth > 0 && database.Bytes + growth > (long)_limits.MaxMebibytes << 20 ? "max-mebibytes"
            : null;
        if (exceeded is null)
            return true;

        if (!IsActive)
            Trouble = $"Its database has reached `{exceeded}`, so it refuses new LSAs. Find who sends them, or raise the limit.";
        _refusingUntil = now + RefusalMemory;
        return false;
    }

    /// <summary>RFC 1765 §2.3.2: whether an LSA of this router must stay out of the database.</summary>
    public bool Withholds(LsaKey key, bool isNew) => key.IsNonDefaultExternal && (IsActive || (isNew && HasAllExternals));

    /// <summary>True if <see cref="IsActive"/> has changed.</summary>
    /// <param name="countWithheld">How many externals the router would add.</param>
    public bool Tick(Func<int> countWithheld, Instant now)
    {
        var wasActive = IsActive;
        if (wasActive ? now >= _exitAt : HasAllExternals)
        {
            // RFC 1765 §2.4: it leaves only if its own externals would not bring it back.
            var fits = wasActive && (long)database.Externals + countWithheld() < _limits.MaxExternals;
            _exitAt = fits ? Instant.Never : now + _exitInterval;
            Trouble = fits ? Trouble : $"Its database has reached `max-externals`, {_limits.MaxExternals}. It refuses any more, "
                + "and has withdrawn its own. Find who sends them, or raise the limit on every router.";
        }

        if (now >= _refusingUntil)
            _refusingUntil = Instant.Never;
        if (!IsActive && !IsRefusing)
            Trouble = null;
        return IsActive != wasActive;
    }
}
