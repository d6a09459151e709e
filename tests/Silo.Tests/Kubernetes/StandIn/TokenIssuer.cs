using System.Buffers.Text;
using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Pawl.Silo.Tests.Kubernetes.StandIn;

/// <summary>Issues and reviews service-account tokens.</summary>
internal sealed class TokenIssuer
{
    /// <summary>The API server's own audience.</summary>
    public const string Own = "https://stand-in.test";

    private readonly byte[] _key = RandomNumberGenerator.GetBytes(32);
    private readonly ConcurrentDictionary<string, bool> _revoked = [];

    /// <summary>Behaves as an authenticator that knows nothing of audiences.</summary>
    public bool IgnoresAudiences { get; set; }

    public string Issue(string account, string audience = Own, string? node = null, string space = "pawl", int seconds = 3600)
    {
        var claims = new
        {
            sub = $"system:serviceaccount:{space}:{account}",
            aud = new[] { audience },
            exp = DateTimeOffset.UtcNow.ToUnixTimeSeconds() + seconds,
            jti = Guid.NewGuid(),
            node,
        };
        var header = Base64Url.EncodeToString("""{"alg":"HS256"}"""u8);
        var signed = $"{header}.{Base64Url.EncodeToString(JsonSerializer.SerializeToUtf8Bytes(claims))}";
        return $"{signed}.{Sign(signed)}";
    }

    /// <summary>As when its pod is deleted.</summary>
    public void Revoke(string token) => _revoked[token] = true;

    /// <summary>The status of a TokenReview.</summary>
    public JsonObject Review(string token, string[] audiences)
    {
        if (token.Split('.') is not [var header, var body, var signature]
            || Sign($"{header}.{body}") != signature || _revoked.ContainsKey(token))
            return Refused();

        var claims = JsonNode.Parse(Base64Url.DecodeFromChars(body))!;
        var audience = (string)claims["aud"]![0]!;
        if ((long)claims["exp"]! < DateTimeOffset.UtcNow.ToUnixTimeSeconds() || !(IgnoresAudiences || audiences.Contains(audience)))
            return Refused();

        JsonObject extra = (string?)claims["node"] is { } node
            ? new() { ["authentication.kubernetes.io/node-name"] = new JsonArray(node) }
            : [];
        return new()
        {
            ["authenticated"] = true,
            ["user"] = new JsonObject { ["username"] = (string?)claims["sub"], ["extra"] = extra },
            ["audiences"] = IgnoresAudiences ? null : new JsonArray(audience),
        };

        static JsonObject Refused() => new() { ["user"] = new JsonObject(), ["error"] = "invalid bearer token" };
    }

    private string Sign(string text) => Base64Url.EncodeToString(HMACSHA256.HashData(_key, Encoding.ASCII.GetBytes(text)));
}
