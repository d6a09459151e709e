using System.Runtime.InteropServices;
using Microsoft.Extensions.Logging.Abstractions;
using Pawl.Edge.Linux;
using Pawl.Edge.Linux.Native;

namespace Pawl.Edge.Tests.Linux;

public sealed class PrerequisitesTests
{
    private const uint NetAdmin = 1 << 12;
    private const uint NetRaw = 1 << 13;

    [Theory]
    [InlineData(NetRaw)]
    [InlineData(NetAdmin)]
    [InlineData(NetRaw | NetAdmin)]
    public async Task Exactly_the_missing_capabilities_are_named_with_the_remedy(uint dropped)
    {
        await using var host = new TestNamespace();
        Exception? error = null;

        // Capabilities belong to a thread, and this one ends with the attempt.
        var thread = new Thread(() => error = Record.Exception(() =>
        {
            uint[] header = [0x20080522, 0], sets = new uint[6];
            Assert.Equal(0, GetCapabilities(header, sets));
            sets[0] &= ~dropped;
            Assert.Equal(0, SetCapabilities(header, sets));
            host.Open();
        }));
        thread.Start();
        thread.Join();

        var message = Assert.IsType<NetworkUnavailableException>(error).Message;
        Assert.Equal((dropped & NetRaw) != 0, message.Contains("CAP_NET_RAW"));
        Assert.Equal((dropped & NetAdmin) != 0, message.Contains("CAP_NET_ADMIN"));
        Assert.Contains("setcap cap_net_raw,cap_net_admin=ep", message);
    }

    [Fact]
    public void A_kernel_that_does_not_know_nexthop_messages_is_too_old() =>
        Assert.Contains("Linux 5.3 or later", Prerequisites.Obstacle(mayOpenRawSockets: true, Errno.NotSupported));

    [Fact]
    public void A_host_that_refuses_every_socket_is_unavailable() => Assert.Throws<NetworkUnavailableException>(
        () => LinuxNetwork.Open(NullLogger.Instance, (_, _) => throw new IOException("Cannot open a socket.")));

    [DllImport("libc", EntryPoint = "capget")]
    private static extern int GetCapabilities([In, Out] uint[] header, [Out] uint[] sets);

    [DllImport("libc", EntryPoint = "capset")]
    private static extern int SetCapabilities([In, Out] uint[] header, [In] uint[] sets);
}
