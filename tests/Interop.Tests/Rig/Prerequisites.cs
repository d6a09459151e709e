using System.Diagnostics;

namespace Pawl.Interop.Tests.Rig;

/// <summary>Skips a test that this machine cannot run, or fails it where everything is meant to run.</summary>
public static class Prerequisites
{
    private static readonly string[] Folders =
        [.. (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator), "/usr/sbin", "/sbin", "/usr/lib/frr"];

    private static readonly Lazy<bool> CanUnshare = new(() =>
    {
        using var probe = Process.Start(new ProcessStartInfo("unshare", "--net --mount true") { RedirectStandardError = true })!;
        probe.WaitForExit();
        return probe.ExitCode == 0;
    });

    public static bool IsLinuxRoot => OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess;

    public static void Namespaces()
    {
        Need(IsLinuxRoot, "Network namespaces need root on Linux.");
        Program("unshare");
        Need(CanUnshare.Value, "This process may not create namespaces. In a container, add --privileged.");
    }

    /// <summary>The path of an installed program. A name that is a path already stays as it is.</summary>
    public static string Program(string name)
    {
        var path = Path.IsPathRooted(name) ? name : Folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        Need(path is not null, $"{name} is not installed. As root on Debian, ./test installs it.");
        return path!;
    }

    private static void Need(bool met, string reason)
    {
        if (met)
            return;
        if (Environment.GetEnvironmentVariable("PAWL_REQUIRE_PEERS") == "1" || Environment.GetEnvironmentVariable("CI") == "true")
            Assert.Fail(reason);
        Assert.Skip(reason);
    }
}
