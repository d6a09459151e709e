using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;
using Pawl.Edge.Linux.Native;

namespace Pawl.Edge.Linux.Links;

/// <summary>Asks a device for its speed, as <c>ethtool</c> does. /sys would show the namespace that it was mounted in.</summary>
internal static unsafe class LinkSpeed
{
    // SIOCETHTOOL and ETHTOOL_GSET, with the sizes of struct ifreq and struct ethtool_cmd.
    private const nuint Ethtool = 0x8946;
    private const uint GetSettings = 1;
    private const int RequestSize = 40;
    private const int NameSize = 16;
    private const int SettingsSize = 44;
    private const int LowSpeedOffset = 12;
    private const int HighSpeedOffset = 28;

    /// <summary>In Mbit/s; zero if it has none, or does not say.</summary>
    /// <param name="socket">Any socket of the device's namespace.</param>
    public static uint Of(string device, SafeFileHandle socket)
    {
        Span<byte> request = stackalloc byte[RequestSize];
        var buffer = stackalloc byte[SettingsSize];
        var settings = new Span<byte>(buffer, SettingsSize);
        MemoryMarshal.Write(settings, GetSettings);
        MemoryMarshal.Write(request[NameSize..], (nint)buffer);
        if (!Encoding.UTF8.TryGetBytes(device, request[..(NameSize - 1)], out _) || Libc.Control(socket, Ethtool, request) != 0)
            return 0;

        var speed = MemoryMarshal.Read<ushort>(settings[LowSpeedOffset..])
            | ((uint)MemoryMarshal.Read<ushort>(settings[HighSpeedOffset..]) << 16);

        // SPEED_UNKNOWN, which old drivers write in 16 bits.
        return speed is uint.MaxValue or ushort.MaxValue ? 0 : speed;
    }
}
