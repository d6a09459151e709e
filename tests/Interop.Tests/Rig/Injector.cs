using System.ComponentModel;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Pawl.Interop.Tests.Rig;

/// <summary>Puts IP packets with any source on a link of the testbed.</summary>
public static class Injector
{
    private const int SocketLevel = 1;
    private const int BindToDevice = 25;

    public static void Send(Node node, Link link, params IEnumerable<Packet> packets) => Send(node, link.Name, packets);

    public static void Send(Node node, string device, IEnumerable<Packet> packets)
    {
        foreach (var ofFamily in packets.GroupBy(packet => new IPAddress(packet.Source.ToBytes()).AddressFamily))
        {
            using var socket = node.Within(() => new Socket(ofFamily.Key, SocketType.Raw, ProtocolType.Raw)).Result;
            socket.BindTo(device);
            socket.MulticastLoopback = false;
            foreach (var packet in ofFamily)
                socket.SendTo(packet.ToIp(), new IPEndPoint(new IPAddress(packet.Destination.ToBytes()), 0));
        }
    }

    /// <summary>
    /// A socket stays in the namespace of the thread that made it. That thread ends with the work, so nothing else runs there.
    /// </summary>
    public static Task<T> Within<T>(this Node node, Func<T> work)
    {
        // The framework starts its own socket threads on first use, and they would inherit the namespace.
        new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified).Dispose();
        return Task.Factory.StartNew(Enter, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        T Enter()
        {
            using var target = File.OpenHandle($"/run/netns/{node.Namespace}");
            return Libc.SetNamespace((int)target.DangerousGetHandle(), Libc.NetworkNamespace) == 0 ? work() : throw new Win32Exception();
        }
    }

    public static void BindTo(this Socket socket, string device) =>
        socket.SetRawSocketOption(SocketLevel, BindToDevice, Encoding.ASCII.GetBytes(device));
}
