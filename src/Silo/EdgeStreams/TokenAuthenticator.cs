using System.Collections.Concurrent;
using System.Net;
using System.Threading.RateLimiting;
using Pawl.Protocol.Configuration;
using Pawl.Transport.Trust;

namespace Pawl.Silo.EdgeStreams;

/// <summary>
/// Authenticates an edge that has a Kubernetes token in place of a certificate. It is named after its pod's node. Thread-safe.
/// </summary>
internal sealed class TokenAuthenticator(ITokenReviewer reviewer, Credentials credentials, TimeProvider time) : IDisposable
{
    private const string Scheme = "Bearer ";

    /// <summary>For one token review. It must be shorter than the time that an edge waits for the answer to its greeting.</summary>
    private static readonly TimeSpan ReviewTimeout = TimeSpan.FromSeconds(3);

    /// <summary>The last accepted token of each node. While the API server is away, an edge may reconnect with that same token.</summary>
    private readonly ConcurrentDictionary<EdgeName, AccountToken> _passed = [];

    // Anyone who reaches the port can cause a review, and must not be able to flood the API server or crowd out the nodes.
    private readonly PartitionedRateLimiter<IPAddress> _perAddress = PartitionedRateLimiter.Create<IPAddress, IPAddress>(address =>
        RateLimitPartition.GetTokenBucketLimiter(
            address, _ => new() { TokenLimit = 10, TokensPerPeriod = 2, ReplenishmentPeriod = TimeSpan.FromSeconds(1) }));

    private readonly ConcurrencyLimiter _atOnce = new(new() { PermitLimit = 16, QueueLimit = 256 });

    /// <summary>How often the token of an open stream is reviewed again.</summary>
    public TimeSpan ReviewInterval { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>Returns a session, or else what to tell the edge. A refusal is counted and logged.</summary>
    public async Task<(TokenSession? Session, string? Why)> Admit(string? authorization, IPEndPoint from)
    {
        if (authorization is null)
            return Refuse(RefusalReason.NoCertificate, "neither a certificate nor a token was presented");
        if (!authorization.StartsWith(Scheme, StringComparison.Ordinal)
            || AccountToken.Parse(authorization[Scheme.Length..]) is not { } token)
            return Refuse(RefusalReason.BadToken, "the token is no JWT");

        try
        {
            using var turn = _perAddress.AttemptAcquire(from.Address);
            var verdict = turn.IsAcquired ? await Review(token) : throw new IOException("its address has asked too often");
            return verdict.Node is { } node ? (new(this, node, token, time), null) : Refuse(RefusalReason.BadToken, verdict.Refusal);
        }
        catch (IOException failure)
        {
            return _passed.Where(known => known.Value == token && token.Expires > time.GetUtcNow()).ToList() is [var passed]
                ? (new(this, passed.Key, token, time), null)
                : Refuse(RefusalReason.UnreviewedToken, $"the token could not be reviewed: {failure.Message}");
        }

        (TokenSession?, string) Refuse(RefusalReason reason, string explanation)
        {
            credentials.Refusals.Count(reason, from, explanation);

            // The peer is not authenticated, so the answer reveals nothing about the cluster.
            return (null, $"the silo refuses this edge as {reason.Name()}; its log says why");
        }
    }

    /// <inheritdoc cref="ITokenReviewer.Review"/>
    public async Task<TokenVerdict> Review(AccountToken token)
    {
        using var deadline = new CancellationTokenSource(ReviewTimeout);
        try
        {
            using var turn = await _atOnce.AcquireAsync(1, deadline.Token);
            var verdict = turn.IsAcquired ? await reviewer.Review(token, deadline.Token) : throw new IOException("too many are waiting");
            var now = time.GetUtcNow();
            foreach (var known in _passed.Where(known => known.Value == token ? verdict.Node is null : known.Value.Expires < now))
                _passed.TryRemove(known);
            if (verdict.Node is { } node)
                _passed[node] = token;
            return verdict;
        }
        catch (OperationCanceledException)
        {
            throw new IOException("the API server does not answer in time");
        }
    }

    public void Dispose()
    {
        _perAddress.Dispose();
        _atOnce.Dispose();
    }
}
