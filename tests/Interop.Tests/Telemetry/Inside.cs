using System.ComponentModel;
using System.Net;
using System.Net.Sockets;

namespace Pawl.Interop.Tests.Telemetry;

internal sealed record HttpReply(int Status, string Text);

/// <summary>TCP from the test's own process, inside a node.</summary>
internal static class Inside
{
    /// <summary>A socket stays in the namespace of the thread that made it. That thread ends here, so no other code runs there.</summary>
    public static Socket Socket(Node node)
    {
        using var target = File.OpenHandle($"/run/netns/{node.Namespace}");
        var open = new Task<Socket>(() => Libc.SetNamespace((int)target.DangerousGetHandle(), Libc.NetworkNamespace) == 0
            ? new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp)
            : throw new Win32Exception(), TaskCreationOptions.LongRunning);

        // The framework starts its own socket threads on first use, and they would inherit the namespace.
        new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified).Dispose();
        open.Start(TaskScheduler.Default);
        return open.GetAwaiter().GetResult();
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
