using k8s;
using k8s.Models;
using Pawl.Protocol.Configuration;
using Pawl.Transport.Trust;
using Pawl.Transport.Wire;

namespace Pawl.Kubernetes.Api;

/// <summary>Asks the API server whose a token is, and on which node its pod runs.</summary>
internal sealed class TokenReviewer(ApiServer api, KubernetesSettings settings) : ITokenReviewer
{
    private const string NodeName = "authentication.kubernetes.io/node-name";

    public async Task<TokenVerdict> Review(AccountToken token, CancellationToken cancellation)
    {
        V1TokenReview review = new() { Spec = new() { Token = token.Reveal(), Audiences = [KubernetesSettings.Audience] } };
        try
        {
            review = await api.Client.AuthenticationV1.CreateTokenReviewAsync(review, cancellationToken: cancellation);
        }
        catch (Exception failure)
        {
            throw new IOException(ApiServer.Explain(failure));
        }

        return Judge(review?.Status);
    }

    private TokenVerdict Judge(V1TokenReviewStatus? status)
    {
        if (status is not { Authenticated: true, User: { } user })
            return new(null, "Kubernetes does not accept the token: it has expired, its pod is gone, or it is for another audience");

        // An authenticator that knows nothing of audiences says yes, and leaves this empty.
        if (status.Audiences?.Contains(KubernetesSettings.Audience) != true)
            return new(null, $"the token is not for the audience `{KubernetesSettings.Audience}`");

        var wanted = $"system:serviceaccount:{settings.Account.Namespace}:{settings.EdgeAccount}";
        if (user.Username != wanted)
            return new(null, $"the token is that of {Checked.Text(user.Username ?? "nobody")}, not of {wanted}");
        return user.Extra?.TryGetValue(NodeName, out var nodes) == true && nodes is [var node] && EdgeName.TryParse(node, out var name)
            ? new(name)
            : new(null, "the token is bound to no node, as a pod's is from Kubernetes 1.30 on");
    }
}
