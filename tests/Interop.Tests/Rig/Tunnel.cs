using System.ComponentModel;
using System.Text;

namespace Pawl.Interop.Tests.Rig;

/// <summary>A link of two tun devices, which have the flag POINTOPOINT. The test's process carries its packets.</summary>
public sealed class Tunnel : IAsyncDisposable
{
    private const nuint SetInterface = 0x4004_54CA;

    /// <summary>IFF_TUN and IFF_NO_PI.</summary>
    private static readonly byte[] BareIp = BitConverter.GetBytes((short)0x1001);

    /// <summary>For how long a packet that is to change places waits for the next.</summary>
    private static readonly TimeSpan LongestHold = TimeSpan.FromMilliseconds(20);

    private readonly List<(Node Node, FileStream Device)> _ends = [];
    private int _swaps;

    private Tunnel(Link link) => Link = link;

    public Link Link { get; }

    /// <summary>The share of packets that change places with the next.</summary>
    public double Swapping { get; set; }

    public int Swaps => _swaps;

    public static async Task<Tunnel> Between(int number, Node a, Node b)
    {
        var tunnel = new Tunnel(new(number));
        foreach (var node in new[] { a, b })
        {
            tunnel._ends.Add((node, await node.Within(() => Open(tunnel.Link.Name))));
            await node.Readdress(tunnel.Link, $"{tunnel.Link.Address(node)}/24");
            await node.Ip($"link set {tunnel.Link.Name} up");
        }

        var (near, far) = (tunnel._ends[0].Device, tunnel._ends[1].Device);
        new Thread(() => tunnel.Carry(near, far, new(1))) { IsBackground = true }.Start();
        new Thread(() => tunnel.Carry(far, near, new(2))) { IsBackground = true }.Start();
        return tunnel;
    }

    /// <summary>Deleting a device ends the read that waits on it.</summary>
    public async ValueTask DisposeAsync()
    {
        foreach (var (node, device) in _ends)
        {
            await node.Ip($"link delete {Link.Name}");
            await device.DisposeAsync();
        }
    }

    private static FileStream Open(string name)
    {
        var device = new FileStream("/dev/net/tun", FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, bufferSize: 0);
        byte[] request = [.. Encoding.ASCII.GetBytes(name.PadRight(16, '\0')), .. BareIp, .. new byte[22]];
        return Libc.Control(device.SafeFileHandle, SetInterface, request) == 0 ? device : throw new Win32Exception();
    }

    private static void Write(FileStream to, byte[]? packet)
    {
        try
        {
            if (packet is not null)
                to.Write(packet);
        }
        catch (Exception failure) when (failure is IOException or ObjectDisposedException)
        {
            // The far device is down or gone, and the packet is lost as on any link.
        }
    }

    private void Carry(FileStream from, FileStream to, Random random)
    {
        byte[]? held = null;
        using var release = new Timer(_ => Write(to, Interlocked.Exchange(ref held, null)));
        var buffer = new byte[ushort.MaxValue];
        try
        {
            while (from.Read(buffer) is > 0 and var length)
            {
                var earlier = Interlocked.Exchange(ref held, null);
                if (earlier is null && random.NextDouble() < Swapping)
                {
                    held = buffer[..length];
                    release.Change(LongestHold, Timeout.InfiniteTimeSpan);
                    continue;
                }

                Write(to, buffer[..length]);
                Write(to, earlier);
                Interlocked.Add(ref _swaps, earlier is null ? 0 : 1);
            }
        }
        catch (Exception failure) when (failure is IOException or ObjectDisposedException)
        {
            // The device has been deleted.
        }
    }
}
