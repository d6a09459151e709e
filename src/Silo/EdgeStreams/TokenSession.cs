using System.Threading.Channels;
using Pawl.Protocol.Configuration;
using Pawl.Transport.Trust;

namespace Pawl.Silo.EdgeStreams;

/// <summary>Keeps an edge's stream open for as long as the edge has a token for its node that Kubernetes accepts.</summary>
internal sealed class TokenSession(TokenAuthenticator authenticator, EdgeName node, AccountToken first, TimeProvider time)
{
    /// <summary>
    /// The stream ends after so many refused reviews in a row. After a long outage of the API server every token has expired, and each
    /// kubelet needs a while to fetch a new one.
    /// </summary>
    private const int MostRefusedReviews = 10;

    private readonly Channel<AccountToken> _renewals =
        Channel.CreateBounded<AccountToken>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });

    public EdgeName Node => node;

    /// <exception cref="InvalidDataException">The text is no token.</exception>
    public void Renew(string text) =>
        _renewals.Writer.TryWrite(AccountToken.Parse(text) ?? throw new InvalidDataException("a token that is no JWT"));

    /// <summary>Reviews the edge's newest token for as long as the stream lasts. A review that cannot be made is not a refusal.</summary>
    /// <exception cref="InvalidDataException">The stream must end.</exception>
    public async Task Follow(CancellationToken cancellation)
    {
        var token = first;
        var refused = 0;
        while (true)
        {
            await Task.Delay(authenticator.ReviewInterval, time, cancellation);
            token = _renewals.Reader.TryRead(out var renewed) ? renewed : token;
            try
            {
                var verdict = await authenticator.Review(token);
                if (verdict.Node is { } proved && proved != node)
                    throw new InvalidDataException($"the token of node {proved}");
                refused = verdict.Node is null ? refused + 1 : 0;
                if (refused == MostRefusedReviews)
                    throw new InvalidDataException($"no good token for {MostRefusedReviews} reviews: {verdict.Refusal}");
            }
            catch (IOException)
            {
                // The API server is away. That is no reason to end a stream that routing depends on.
            }
        }
    }
}
