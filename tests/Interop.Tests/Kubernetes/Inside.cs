using System.ComponentModel;
using System.Net;
using System.Net.Sockets;

namespace Pawl.Interop.Tests.Kubernetes;

/// <summary>TCP from within a node's namespace.</summary>
internal static class Inside
{
    /// <summary>A socket stays in the namespace of the thread that made it. That thread ends here, so no other code runs there.</summary>
    public static Socket NewSocket(Node node)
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

    /// <summary>Connects, and with a path also gets it. Null if that fails.</summary>
    public static async Task<string?> Fetch(Node node, IPEndPoint endPoint, string? path)
    {
        using var socket = NewSocket(node);
        using var http = new HttpClient(
            new SocketsHttpHandler { UseProxy = false, ConnectCallback = (_, _) => new(new NetworkStream(socket)) });
        try
        {
            await socket.ConnectAsync(endPoint);
            return path is null ? "" : await http.GetStringAsync($"http://{endPoint}{path}");
        }
        catch (Exception failure) when (failure is SocketException or HttpRequestException)
        {
            return null;
        }
    }
}
