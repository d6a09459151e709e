using System.CommandLine;
using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Text.Json;
using Pawl.Cli.Output;
using Pawl.Silo.Management;

namespace Pawl.Cli.Managing;

/// <summary>Talks to the process that holds a state folder.</summary>
internal sealed class ManagementClient(string folder) : IDisposable
{
    public static readonly Option<string> State = new("--state")
    {
        Description = "The state folder of `pawl run`, or of any silo.",
        HelpName = "DIR",
        Required = true,
        Recursive = true,
    };

    public static readonly Option<string> Router = new("--router")
    {
        Description = "The router's name, where there are several.",
        HelpName = "NAME",
        Recursive = true,
    };

    public static readonly Option<bool> Json = new("--json") { Description = "Print JSON.", Recursive = true };

    private readonly HttpClient _http =
        new(new SocketsHttpHandler { UseProxy = false, ConnectCallback = (_, token) => Connect(folder, token) })
        {
            Timeout = TimeSpan.FromSeconds(90),
        };

    /// <summary>Sends one request to the folder that the command line names, and returns the reply's JSON.</summary>
    /// <param name="path">Below the API's root, with any query.</param>
    public static async Task<byte[]> Send(ParseResult parsed, HttpMethod method, string path, object? body, CancellationToken cancellation)
    {
        using var client = new ManagementClient(parsed.GetRequiredValue(State));
        return await client.Send(method, path, body, cancellation);
    }

    public static string For(string path, string? router) => router is null ? path : $"{path}?router={Uri.EscapeDataString(router)}";

    public static T Read<T>(byte[] json) => JsonSerializer.Deserialize<T>(json, ManagementJson.Options)!;

    /// <summary>Prints the reply to a command.</summary>
    public static void Tell(TextWriter output, byte[] json) => output.WriteLine(Lines(Read<MessageBody>(json).Message));

    public void Dispose() => _http.Dispose();

    private static string Lines(string text) => string.Join(Environment.NewLine, text.Split('\n').Select(Printable.Text));

    private static async ValueTask<Stream> Connect(string folder, CancellationToken cancellation)
    {
        var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        var stream = default(NetworkStream);
        try
        {
            await socket.ConnectAsync(ManagementSocket.In(folder), cancellation);
            return stream = new(socket, ownsSocket: true);
        }
        finally
        {
            if (stream is null)
                socket.Dispose();
        }
    }

    private async Task<byte[]> Send(HttpMethod method, string path, object? body, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(method, $"http://pawl{ManagementApi.Root}/{path}");
        request.Content = body is null ? null : JsonContent.Create(body, body.GetType(), options: ManagementJson.Options);
        try
        {
            using var response = await _http.SendAsync(request, cancellation);
            var content = await response.Content.ReadAsByteArrayAsync(cancellation);
            if (response.IsSuccessStatusCode)
                return content;
            var message = content.Length > 0 ? Lines(Read<MessageBody>(content).Message)
                : $"The running Pawl answered {(int)response.StatusCode} {response.ReasonPhrase}. It may be an earlier release.";
            throw new CommandException(message, response.StatusCode == HttpStatusCode.BadRequest ? ExitStatus.Usage : ExitStatus.Failure);
        }
        catch (HttpRequestException failure)
        {
            throw new CommandException(failure switch
            {
                { InnerException: SocketException { SocketErrorCode: SocketError.AccessDenied } } =>
                    $"This user may not open the socket in {folder}. Run the command as the user that runs Pawl.",
                { HttpRequestError: HttpRequestError.ConnectionError } =>
                    $"No Pawl is running on the state folder {folder}. Give --state the folder of `pawl run`, or of a silo.",
                _ => $"The Pawl on the state folder {folder} ended before it answered.",
            });
        }
        catch (TaskCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new CommandException($"The Pawl on the state folder {folder} does not answer.");
        }
    }
}
