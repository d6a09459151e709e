using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Win32.SafeHandles;
using Pawl.Edge.Linux;
using Pawl.Edge.Linux.Native;

namespace Pawl.Edge.Tests.Linux;

/// <summary>A network namespace for one test. <c>ip</c> sets it up and reads it back, independently of the code under test.</summary>
internal sealed class TestNamespace : IAsyncDisposable
{
    private static readonly TimeSpan Deadline = TimeSpan.FromSeconds(60);

    private readonly List<LinuxNetwork> _networks = [];

    /// <param name="family">Under IPv6, the IPv4 addresses in commands and in their output stand for those of <see cref="Map"/>.</param>
    public TestNamespace(IpFamily family = IpFamily.Ipv4)
    {
        Map = new(family);
        if (TryCreate() is not { } obstacle)
        {
            // Like those of IPv4, addresses are to work at once, and to stay while their link is down.
            if (family == IpFamily.Ipv6)
                Sysctl("ipv6/conf/default/accept_dad=0", "ipv6/conf/default/keep_addr_on_down=1");
            return;
        }

        if (Environment.GetEnvironmentVariable("PAWL_REQUIRE_PEERS") == "1" || Environment.GetEnvironmentVariable("CI") == "true")
            Assert.Fail(obstacle);
        Assert.Skip(obstacle);
    }

    public string Name { get; } = $"pawl-edge-{Guid.NewGuid():N}";

    public AddressMapping Map { get; }

    public static async Task Eventually(Action assertion)
    {
        for (var clock = Stopwatch.StartNew(); ; await Task.Delay(20, TestContext.Current.CancellationToken))
        {
            try
            {
                assertion();
                return;
            }
            catch (Xunit.Sdk.XunitException) when (clock.Elapsed < Deadline)
            {
                // Not yet.
            }
        }
    }

    public LinuxNetwork Open()
    {
        _networks.Add(LinuxNetwork.Open(NullLogger.Instance, CreateSocket));
        return _networks[^1];
    }

    /// <summary>Visits the namespace for the one call, so that no thread of the test process stays in it or is born there.</summary>
    public SafeFileHandle CreateSocket(int domain, int protocol)
    {
        using var home = File.OpenHandle("/proc/thread-self/ns/net");
        using var target = File.OpenHandle($"/run/netns/{Name}");
        Assert.Equal(0, SetNamespace(target, 0));
        try
        {
            return KernelSocket.Create(domain, protocol);
        }
        finally
        {
            Assert.Equal(0, SetNamespace(home, 0));
        }
    }

    public void Ip(params IEnumerable<string> commands) => Run($"-n {Name} -batch -", Map.Apply(string.Join('\n', commands)) + '\n');

    /// <param name="settings">Each as <c>PATH=VALUE</c>, below /proc/sys/net.</param>
    public void Sysctl(params IEnumerable<string> settings) => Run(
        $"netns exec {Name} sh -e",
        string.Concat(settings.Select(setting => setting.Split('=')).Select(parts => $"echo {parts[1]} >/proc/sys/net/{parts[0]}\n")));

    public List<JsonNode> Show(string query)
    {
        var family = Map.Family == IpFamily.Ipv6 && query.StartsWith("route", StringComparison.Ordinal) ? "-6" : "";
        return [.. JsonNode.Parse(Map.Undo(Run($"-n {Name} -j {family} {Map.Apply(query)}")))!.AsArray().OfType<JsonNode>()];
    }

    /// <summary>Each as <c>PREFIX via GATEWAY dev LINK</c>, with one <c>via</c> for each path; or <c>PREFIX blackhole</c>.</summary>
    public List<string> Routes(string selector = "proto ospf metric 110") =>
        [.. Show($"route show {selector}").OrderBy(Destination).Select(Describe)];

    public List<uint> NexthopIds() => Show("nexthop").ConvertAll(nexthop => (uint)nexthop["id"]!);

    /// <summary>Adds a veth pair whose other end is <c>NAME-peer</c>, and waits until it works.</summary>
    public async Task AddLink(string name, string address, TestNamespace? other = null)
    {
        other ??= this;
        Ip($"link add name {name} type veth peer name {name}-peer netns {other.Name}");
        Ip($"address add {address} dev {name}", $"link set dev {name} up");
        other.Ip($"link set {name}-peer up");
        await Eventually(() => Assert.Equal("UP", (string?)Show($"link show dev {name}")[0]["operstate"]));
        await Eventually(() => Assert.Equal("UP", (string?)other.Show($"link show {name}-peer")[0]["operstate"]));
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var network in _networks)
            await network.DisposeAsync();
        Run($"netns delete {Name}");
    }

    /// <summary>The kernel lists IPv4 routes in this order, but an IPv6 route after those inside it.</summary>
    private static Prefix Destination(JsonNode route) => (string)route["dst"]! switch
    {
        "default" => default,
        var text => text.Contains('/') ? Prefix.Parse(text) : Prefix.Host(IpAddress.Parse(text)),
    };

    private static string Describe(JsonNode route)
    {
        if (route["type"] is { } type)
            return $"{route["dst"]} {type}";
        var paths = route["nexthops"]?.AsArray().OfType<JsonNode>() ?? [route];
        return $"{route["dst"]} {string.Join(' ', paths.Select(path => $"via {path["gateway"]} dev {path["dev"]}"))}";
    }

    private static string Run(string arguments, string input = "")
    {
        using var ip = Process.Start(new ProcessStartInfo("ip", arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        ip.StandardInput.Write(input);
        ip.StandardInput.Close();
        var (output, errors) = (ip.StandardOutput.ReadToEnd(), ip.StandardError.ReadToEnd());
        ip.WaitForExit();
        Assert.True(ip.ExitCode == 0, $"ip {arguments}: {errors}");
        return output;
    }

    [DllImport("libc", EntryPoint = "setns")]
    private static extern int SetNamespace(SafeFileHandle target, int type);

    private string? TryCreate()
    {
        if (!OperatingSystem.IsLinux() || !Environment.IsPrivilegedProcess)
            return "Network namespaces need root on Linux.";
        try
        {
            Run($"netns add {Name}");
            return null;
        }
        catch (Win32Exception)
        {
            return "`ip` is not installed; it comes with iproute2.";
        }
        catch (Xunit.Sdk.XunitException e)
        {
            return $"This host refuses a network namespace: {e.Message}";
        }
    }
}
