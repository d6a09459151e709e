using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using System.Text;
using Pawl.Protocol.Configuration;
using Pawl.Silo.Secrets;

namespace Pawl.Cli.Running;

/// <param name="Token">Null if none was given. It returns null while its file cannot be used.</param>
internal sealed record HttpSettings(IPEndPoint EndPoint, Func<string?>? Token);

/// <summary><c>--http</c> and its token. The token is never an option itself: <c>ps</c> would show it.</summary>
internal static class HttpOptions
{
    private const string TokenVariable = "PAWL_HTTP_TOKEN";
    private const int ShortestToken = 16;

    public static readonly Option<string> Address = new("--http")
    {
        Description = "Serve /metrics, /healthz and /readyz here; and, except on an edge, the web page and the API.",
        HelpName = "IP:PORT",
    };

    public static readonly Option<string> TokenFile = new("--http-token-file")
    {
        Description = $"A file with the token that a change over --http needs. Without it, {TokenVariable} is used.",
        HelpName = "FILE",
    };

    /// <summary>Null without <c>--http</c>.</summary>
    public static HttpSettings? Read(ParseResult parsed)
    {
        var file = parsed.GetValue(TokenFile);
        if (ReadWithoutToken(parsed) is not { } settings)
            return file is null ? null : throw Wrong("--http-token-file needs --http.");
        if (file is null && Environment.GetEnvironmentVariable(TokenVariable) is null or "")
            return settings;

        SecretReference source = file is null ? new(SecretOrigin.Environment, TokenVariable) : new(SecretOrigin.File, file);
        return ReadToken(source).Failure is { } failure
            ? throw Wrong($"{(file is null ? TokenVariable : "The file of --http-token-file")} cannot be used: {failure}.")
            : settings with { Token = () => ReadToken(source).Token };
    }

    public static HttpSettings? ReadWithoutToken(ParseResult parsed) => WithoutIpv4Brackets(parsed.GetValue(Address)) switch
    {
        null => null,

        // IPEndPoint.TryParse alone would accept a missing port as port 0, and 8080 as the address 0.0.31.144.
        var text when IPEndPoint.TryParse(text, out var endPoint) && text.EndsWith($":{endPoint.Port}", StringComparison.Ordinal)
            && !IPAddress.TryParse(text.TrimStart('['), out _) => new(Listenable(endPoint), null),
        _ => throw Wrong("--http takes IP:PORT, such as 127.0.0.1:8080, 0.0.0.0:8080 or [::]:8080."),
    };

    /// <summary><c>[::]</c> means every address of both families, also on a kernel that was booted without IPv6.</summary>
    private static IPEndPoint Listenable(IPEndPoint endPoint) =>
        endPoint.Address.Equals(IPAddress.IPv6Any) && !Socket.OSSupportsIPv6 ? new(IPAddress.Any, endPoint.Port) : endPoint;

    /// <summary>A manifest writes <c>[$(HOST_IP)]:9474</c>, since it cannot know the family of the address.</summary>
    private static string? WithoutIpv4Brackets(string? text) =>
        text?.Split('[', ']') is ["", var host, var port] && Ipv4Address.TryParse(host, out _) ? host + port : text;

    private static (string? Token, string? Failure) ReadToken(SecretReference source)
    {
        var content = LocalSecrets.Read(source, Environment.CurrentDirectory);
        if (content.Bytes is not { } bytes)
            return (null, content.Failure);
        var token = Encoding.Latin1.GetString(bytes).TrimEnd('\r', '\n');
        return token.Length < ShortestToken || token.AsSpan().ContainsAnyExceptInRange('!', '~')
            ? (null, $"a token is at least {ShortestToken} ASCII characters, with no space. `openssl rand -hex 16` makes one")
            : (token, null);
    }

    private static CommandException Wrong(string message) => new(message, ExitStatus.Usage);
}
