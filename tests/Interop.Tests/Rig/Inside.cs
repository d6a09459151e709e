using System.Net;
using System.Net.Sockets;

namespace Pawl.Interop.Tests.Rig;

internal sealed record HttpReply(int Status, string Text);

/// <summary>TCP from the test's own process, inside a node.</summary>
internal static class Inside
{
    /// <summary>A socket stays in the namespace of the thread that made it.</summary>
    public static Socket Socket(Node node) =>
        node.Within(() => new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp)).GetAwaiter().GetResult();

    public static async Task<bool> Connects(Node node, IPEndPoint endPoint)
    {
        using var socket = Socket(node);
        try
        {
            await socket.ConnectAsync(endPoint, TestContext.Current.CancellationToken);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    /// <summary>The status is 0 while nothing listens.</summary>
    public static async Task<HttpReply> Get(Node node, string url)
    {
        using var socket = Socket(node);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false, ConnectCallback = Connect });
        try
        {
            using var response = await client.GetAsync(url, TestContext.Current.CancellationToken);
            return new((int)response.StatusCode, await response.Content.ReadAsStringAsync(TestContext.Current.CancellationToken));
        }
        catch (HttpRequestException failure)
        {
            return new(0, failure.Message);
        }

        async ValueTask<Stream> Connect(SocketsHttpConnectionContext context, CancellationToken cancellation)
        {
            await socket.ConnectAsync(IPAddress.Parse(context.DnsEndPoint.Host), context.DnsEndPoint.Port, cancellation);
            return new NetworkStream(socket);
        }
    }

    public static async Task<string> Answers(Node node, string url, int status) =>
        (await Wait.Until(() => Get(node, url), reply => reply.Status == status, what: $"{url} to answer {status}")).Text;
}
