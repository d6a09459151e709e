using System.Threading.Channels;
using Pawl.Protocol.Configuration;
using Pawl.Transport.Trust;

namespace Pawl.Silo.EdgeStreams;

/// <summary>What keeps the stream of an edge open that came in with a token: a token for that node that Kubernetes still accepts.</summary>
internal sealed class TokenPass(TokenGate gate, EdgeName node, AccountToken first, TimeProvider time)
{
    /// <summary>After a long outage of the API server every token has expired, and each kubelet needs a while to fetch a new one.</summary>
    private const int Refusals = 10;

    private readonly Channel<AccountToken> _renewals =
        Channel.CreateBounded<AccountToken>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });

    public EdgeName Node => node;

    /// <exception cref="InvalidDataException">No sound edge sends this.</exception>
    public void Renew(string text) =>
        _renewals.Writer.TryWrite(AccountToken.Parse(text) ?? throw new InvalidDataException("a token that is no JWT"));

    /// <summary>Reviews the edge's newest token for as long as the stream lasts. A lost API server counts for nothing.</summary>
    /// <exception cref="InvalidDataException">The stream must end.</exception>
    public async Task Follow(CancellationToken cancellation)
    {
        var (token, refused) = (first, 0);
        while (true)
        {
            await Task.Delay(gate.ReviewInterval, time, cancellation);
            token = _renewals.Reader.TryRead(out var renewed) ? renewed : token;
            try
            {
                var verdict = await gate.Review(token);
                if (verdict.Node is { } proved && proved != node)
                    throw new InvalidDataException($"the token of node {proved}");
                refused = verdict.Node is null ? refused + 1 : 0;
                if (refused == Refusals)
                    throw new InvalidDataException($"no good token for {Refusals} reviews: {verdict.Refusal}");
            }
            catch (IOException)
            {
                // Routing that works goes on.
            }
        }
    }
}
