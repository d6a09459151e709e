using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Pawl.Management.Web;

/// <summary>Who may do what over TCP. It goes by the method, so a new route that changes state is guarded from its first day.</summary>
/// <param name="isLoopback">Only this host can connect.</param>
public sealed class AccessGuard(Func<string?> token, bool isLoopback)
{
    private const string Scheme = "Bearer ";

    /// <summary>Null if the request may go on.</summary>
    public ManagementException? Check(HttpRequest request)
    {
        // A page whose name has been rebound to 127.0.0.1 would count as the same origin, and could read the network's layout.
        if (isLoopback && request.Host.Host is not ("localhost" or "") && !IPAddress.TryParse(request.Host.Host, out _))
            return new(HttpStatusCode.Forbidden, "On a loopback address Pawl answers only to `localhost` or an IP address as the Host.");
        if (HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method))
            return null;
        if (IsFromAnotherOrigin(request))
            return new(HttpStatusCode.Forbidden, "A page of another origin may change nothing.");
        if (token() is not { } expected)
            return new(HttpStatusCode.Forbidden, "This port is read-only: it has no token. Set --http-token-file or PAWL_HTTP_TOKEN.");

        var offered = request.Headers.Authorization.ToString();
        return offered.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase) && AreEqual(offered[Scheme.Length..], expected)
            ? null
            : new(HttpStatusCode.Unauthorized, "A change needs the token, as `Authorization: Bearer TOKEN`. It is missing or wrong.");
    }

    /// <summary>Browsers send Sec-Fetch-Site only to origins that they trust. Unlike Origin, it holds behind a proxy.</summary>
    private static bool IsFromAnotherOrigin(HttpRequest request) => request.Headers["Sec-Fetch-Site"] is [var site]
        ? site != "same-origin"
        : request.Headers.Origin is { Count: > 0 } origin && origin != $"http://{request.Host}" && origin != $"https://{request.Host}";

    /// <summary>Hashed first, so that the time gives away neither a prefix nor the length.</summary>
    private static bool AreEqual(string a, string b) =>
        CryptographicOperations.FixedTimeEquals(SHA256.HashData(Encoding.UTF8.GetBytes(a)), SHA256.HashData(Encoding.UTF8.GetBytes(b)));
}
