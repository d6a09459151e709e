using System.Net.Sockets;

namespace Pawl.Interop.Tests.Rig;

/// <summary>Reads what <c>pawl show --json</c> prints. Starting that command for each look would take the cores from the routers.</summary>
public static class ManagementSocket
{
    /// <summary>The status is 1, as the command's would be, if nothing answers or the answer is an error.</summary>
    public static async Task<Outcome> Show(string state, string table, string? router = null)
    {
        using var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false, ConnectCallback = Connect }) { Timeout = Wait.Deadline };
        try
        {
            using var reply = await http.GetAsync($"http://pawl/api/v1/{table}{(router is null ? "" : $"?router={router}")}");
            var text = await reply.Content.ReadAsStringAsync();
            return reply.IsSuccessStatusCode ? new(0, text, "") : new(1, "", text);
        }
        catch (HttpRequestException failure)
        {
            return new(1, "", failure.Message);
        }

        async ValueTask<Stream> Connect(SocketsHttpConnectionContext context, CancellationToken cancellation)
        {
            await socket.ConnectAsync(new UnixDomainSocketEndPoint(Path.Combine(state, "pawl.sock")), cancellation);
            return new NetworkStream(socket);
        }
    }
}
