using System.Net;
using Microsoft.Extensions.Logging;

namespace Pawl.Transport.Trust;

public enum RefusalReason
{
    NoCertificate,
    Untrusted,

    /// <summary>The certificate has expired, or is not valid yet.</summary>
    Expired,
    WrongRole,
    WrongName,
    Version,
    BadToken,

    /// <summary>The token may be good, but Kubernetes could not be asked.</summary>
    UnreviewedToken,
}

/// <summary>Counts the peers that were turned away, and logs each reason once a minute for each address. Thread-safe.</summary>
public sealed class Refusals(ILogger logger, TimeProvider clock)
{
    /// <summary>Addresses beyond this many in a minute share one line for each reason.</summary>
    private const int MaxLines = 32;

    private static readonly TimeSpan Quiet = TimeSpan.FromMinutes(1);

    private readonly Lock _lock = new();
    private readonly long[] _counts = new long[Enum.GetValues<RefusalReason>().Length];
    private readonly HashSet<(RefusalReason, IPAddress?)> _logged = [];
    private long _minuteBegan = clock.GetTimestamp();

    /// <summary>The refusals since the process started. Every reason has an entry.</summary>
    public IReadOnlyDictionary<RefusalReason, long> Counts =>
        Enum.GetValues<RefusalReason>().ToDictionary(reason => reason, reason => this[reason]);

    public long this[RefusalReason reason] => Interlocked.Read(ref _counts[(int)reason]);

    /// <param name="explanation">A clause without a full stop.</param>
    public void Count(RefusalReason reason, EndPoint? from, string explanation)
    {
        var count = Interlocked.Increment(ref _counts[(int)reason]);
        var address = (from as IPEndPoint)?.Address;
        lock (_lock)
        {
            if (clock.GetElapsedTime(_minuteBegan) >= Quiet)
            {
                _logged.Clear();
                _minuteBegan = clock.GetTimestamp();
            }

            if (_logged.Contains((reason, address)) || !_logged.Add((reason, _logged.Count < MaxLines ? address : null)))
                return;
        }

        logger.PeerRefused(address?.ToString() ?? "a peer", reason.Name(), count, explanation, Remedy(reason));
    }

    private static string Remedy(RefusalReason reason) => reason switch
    {
        RefusalReason.NoCertificate => "Only Pawl's silos and edges may use this port; send health checks to --http.",
        RefusalReason.Untrusted => "If it is yours, give both sides files from the same `pawl certs` folder.",
        RefusalReason.Expired => "Check the clocks, or run `pawl certs DIR --renew`.",
        RefusalReason.WrongRole => "Check which port it dials, and which certificate it was given.",
        RefusalReason.WrongName => "An edge may speak only under the name in its certificate, or that of its token's node.",
        RefusalReason.BadToken => "An edge needs a projected token of the edges' service account, for Pawl's audience.",
        RefusalReason.UnreviewedToken => "The edge tries again. Check that this silo can reach the API server and create TokenReviews.",
        _ => "Upgrade the older of the two.",
    };
}
