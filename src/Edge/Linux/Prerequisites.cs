using Pawl.Edge.Linux.Forwarding;
using Pawl.Edge.Linux.Native;
using Pawl.Edge.Linux.Netlink;
using Pawl.Edge.Linux.Sockets;

namespace Pawl.Edge.Linux;

/// <summary>
/// Checks for privileges and nexthop objects by trying them. Reading the capability bits would mislead in a user namespace.
/// </summary>
internal static class Prerequisites
{
    public static void Check(SocketSource sockets)
    {
        if (!OperatingSystem.IsLinux() || !Environment.Is64BitProcess)
        {
            throw new NetworkUnavailableException(
                "Pawl routes on real interfaces only on 64-bit Linux. Run it on such a host, or try `pawl lab`, which works anywhere.");
        }

        // No nexthop has the id 0, so this deletes nothing. The kernel checks the message type, then the permission, then the id.
        using var kernel = new NetlinkSocket(sockets);
        var answer = kernel.Execute([0u], KernelNexthop.Delete).FirstOrDefault().Error.Number;
        if (Obstacle(MayOpenRawSockets(sockets), answer) is { } obstacle)
            throw new NetworkUnavailableException(obstacle);
    }

    internal static string? Obstacle(bool mayOpenRawSockets, int nexthopAnswer)
    {
        if (nexthopAnswer == Errno.NotSupported)
            return "This kernel has no nexthop objects, which Pawl installs its routes with. Run it on Linux 5.3 or later.";

        var missing = new List<string>();
        if (!mayOpenRawSockets)
            missing.Add("CAP_NET_RAW (to send and receive OSPF)");
        if (nexthopAnswer is Errno.NotPermitted or Errno.AccessDenied)
            missing.Add("CAP_NET_ADMIN (to install routes)");

        // Under `dotnet pawl.dll` the process is the shared host, which must not be given capabilities.
        var program = Path.GetFileName(OwnProgram.Entry) == "pawl" ? OwnProgram.Entry : "/path/to/pawl";
        return missing.Count == 0
            ? null
            : $"This process lacks {string.Join(" and ", missing)}. Run it as root, or allow it with "
                + $"`sudo setcap cap_net_raw,cap_net_admin=ep {program}`. A container must be started with both capabilities.";
    }

    private static bool MayOpenRawSockets(SocketSource sockets)
    {
        try
        {
            sockets(Libc.AfInet, Ipv4Packet.OspfProtocol).Dispose();
            return true;
        }
        catch (IOException e) when (e.HResult is Errno.NotPermitted or Errno.AccessDenied)
        {
            return false;
        }
    }
}
