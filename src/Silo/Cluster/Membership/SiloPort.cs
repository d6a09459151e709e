using System.Net;
using System.Net.Sockets;
using Pawl.Protocol.Failover;

namespace Pawl.Silo.Cluster.Membership;

internal static class SiloPort
{
    private const int Looks = 10;

    /// <summary>True while the silo's process exists and its host can be reached, even if the process gets no CPU.</summary>
    public static async Task<bool> Accepts(IPEndPoint silo, TimeProvider time)
    {
        using var socket = new Socket(silo.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { Blocking = false };
        try
        {
            socket.Connect(silo);
            return true;
        }
        catch (SocketException failure) when (failure.SocketErrorCode is SocketError.WouldBlock or SocketError.InProgress)
        {
            // The kernel is polled, because on a busy host the timeout of an awaited connect could fire ahead of its success.
            for (var look = 0; look < Looks && !socket.Poll(0, SelectMode.SelectWrite); look++)
                await Task.Delay(TimeLimits.PortCheck / Looks, time);
            return socket.Poll(0, SelectMode.SelectWrite) && !socket.Poll(0, SelectMode.SelectError) && socket.Connected;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
