using Pawl.Protocol.Configuration;

namespace Pawl.Transport.Trust;

/// <param name="Node">Null if the token is refused.</param>
/// <param name="Refusal">A clause that says why.</param>
public sealed record TokenVerdict(EdgeName? Node, string Refusal = "");

/// <summary>Finds out which node a service account's token is bound to.</summary>
public interface ITokenReviewer
{
    /// <exception cref="IOException">No verdict could be had. The message is a clause.</exception>
    Task<TokenVerdict> Review(AccountToken token, CancellationToken cancellation);
}
