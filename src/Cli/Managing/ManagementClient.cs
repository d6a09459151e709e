using System.CommandLine;
using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Pawl.Cli.Output;
using Pawl.Management;

namespace Pawl.Cli.Managing;

/// <summary>Talks to the process that holds a state folder.</summary>
internal sealed class ManagementClient(string folder) : IDisposable
{
    public static readonly Option<string> State = StateOption.Create("The state folder of `pawl run`, or of any silo.");

    public static readonly Option<string> Router = new("--router")
    {
        Description = "The router's name or ID, where there are several.",
        HelpName = "NAME",
        Recursive = true,
    };

    public static readonly Option<bool> Json = new("--json") { Description = "Print JSON.", Recursive = true };

    /// <summary>For a reply, or for the next rows of a table.</summary>
    private static readonly TimeSpan AnswerTimeout = TimeSpan.FromSeconds(90);

    private readonly HttpClient _http =
        new(new SocketsHttpHandler { UseProxy = false, ConnectCallback = (_, token) => Connect(folder, token) })
        {
            Timeout = AnswerTimeout,
        };

    /// <summary>Sends one request to the folder that the command line names, and returns the reply's JSON.</summary>
    /// <param name="path">Below the API's root, with any query.</param>
    public static async Task<byte[]> Send(
        ParseResult parsed, HttpMethod method, string path, HttpContent? body, CancellationToken cancellation)
    {
        using var client = new ManagementClient(parsed.GetRequiredValue(State));
        using var response = await client.Send(method, path, body, HttpCompletionOption.ResponseContentRead, cancellation);
        return await response.Content.ReadAsByteArrayAsync(cancellation);
    }

    /// <summary>Gets a table, and gives its rows as they arrive.</summary>
    /// <exception cref="CommandException">The request was refused, or the table broke off.</exception>
    public static async IAsyncEnumerable<T> Rows<T>(
        ParseResult parsed, string path, HttpContent? body, JsonTypeInfo<T> type, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using var client = new ManagementClient(parsed.GetRequiredValue(State));
        var method = body is null ? HttpMethod.Get : HttpMethod.Post;
        using var response = await client.Send(method, path, body, HttpCompletionOption.ResponseHeadersRead, cancellation);
        using var silence = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var stream = await response.Content.ReadAsStreamAsync(cancellation);
        await using var rows = JsonSerializer.DeserializeAsyncEnumerable(stream, type, silence.Token).GetAsyncEnumerator(silence.Token);
        while (await client.NextRow(rows, silence, cancellation))
            yield return rows.Current!;
    }

    public static string For(string path, string? router) => With(path, "router", router);

    /// <summary>Adds a parameter to a path's query, unless it has no value.</summary>
    public static string With(string path, string name, string? value) =>
        value is null ? path : $"{path}{(path.Contains('?') ? '&' : '?')}{name}={Uri.EscapeDataString(value)}";

    public static T Read<T>(byte[] json) => JsonSerializer.Deserialize(json, RowJson.Of<T>())!;

    public static HttpContent Body(object body) => JsonContent.Create(body, body.GetType(), options: ManagementJson.Options);

    /// <summary>Prints the reply to a command.</summary>
    public static void Tell(TextWriter output, byte[] json) => output.WriteLine(Lines(Read<MessageBody>(json).Message));

    public void Dispose() => _http.Dispose();

    private static string Lines(string text) => string.Join(Environment.NewLine, text.Split('\n').Select(Printable.Text));

    private static async ValueTask<Stream> Connect(string folder, CancellationToken cancellation)
    {
        var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        try
        {
            await socket.ConnectAsync(ManagementSocket.In(folder), cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    /// <summary>Only the time spent in here counts as silence: printing may wait for a pager for as long as it likes.</summary>
    private async ValueTask<bool> NextRow<T>(IAsyncEnumerator<T> rows, CancellationTokenSource silence, CancellationToken cancellation)
    {
        try
        {
            silence.CancelAfter(AnswerTimeout);
            var hasRow = await rows.MoveNextAsync();
            silence.CancelAfter(Timeout.InfiniteTimeSpan);
            return hasRow;
        }
        catch (IOException)
        {
            throw new CommandException("The table broke off, and is incomplete: the router moved or stopped while it was read. Try again.");
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new CommandException($"The table is incomplete: the Pawl on the state folder {folder} has stopped answering.");
        }
    }

    private async Task<HttpResponseMessage> Send(
        HttpMethod method, string path, HttpContent? body, HttpCompletionOption completion, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(method, $"http://pawl{ManagementApi.Root}/{path}") { Content = body };
        try
        {
            var response = await _http.SendAsync(request, completion, cancellation);
            if (response.IsSuccessStatusCode)
                return response;

            using var refusal = response;
            var content = await refusal.Content.ReadAsByteArrayAsync(cancellation);
            var message = content.Length > 0 ? Lines(Read<MessageBody>(content).Message)
                : $"The running Pawl answered {(int)refusal.StatusCode} {refusal.ReasonPhrase}. It may be an earlier release.";
            throw new CommandException(message, refusal.StatusCode == HttpStatusCode.BadRequest ? ExitStatus.Usage : ExitStatus.Failure);
        }
        catch (HttpRequestException failure)
        {
            throw new CommandException(failure switch
            {
                { InnerException: SocketException { SocketErrorCode: SocketError.AccessDenied } } =>
                    $"This user may not open the socket in {folder}. Run the command as the user that runs Pawl.",
                { HttpRequestError: HttpRequestError.ConnectionError } =>
                    $"No Pawl is running on the state folder {folder}. Give --state or {StateOption.Variable} the folder of "
                    + "`pawl run`, or of a silo.",
                _ => $"The Pawl on the state folder {folder} ended before it answered.",
            });
        }
        catch (TaskCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new CommandException($"The Pawl on the state folder {folder} does not answer.");
        }
    }
}
