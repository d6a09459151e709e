using Pawl.Protocol.Takeover;

namespace Pawl.Edge.Linux.Takeover;

/// <summary>Which routing daemons run in this network namespace, by the sockets that /proc/net lists. That needs no privilege.</summary>
public static class OtherDaemons
{
    /// <summary>Some program has a raw socket for protocol 89, which the table shows as a port.</summary>
    public static bool SpeakOspf(IpFamily transport) =>
        Rows(transport == IpFamily.Ipv4 ? "raw" : "raw6")
            .Any(row => row is [_, var local, ..] && local.EndsWith(":0059", StringComparison.Ordinal));

    /// <summary>Whether the program that writes routes of this protocol runs: BIRD, or FRR's zebra.</summary>
    internal static bool Maintain(byte protocol)
    {
        var (program, socket) = protocol == HostTableRoute.Bird ? ("bird", "bird") : ("zebra", "zserv.api");

        // The first finds one in another PID namespace too, and the second one whose socket has an unusual name.
        return Rows("unix").Any(row => row.Length > 7 && Path.GetFileName(row[7]).Contains(socket, StringComparison.Ordinal))
            || Rows("netlink").Any(row => row.Length > 2 && Lines($"/proc/{row[2]}/comm") is [var name] && name == program);
    }

    private static IEnumerable<string[]> Rows(string table) =>
        Lines($"/proc/net/{table}").Skip(1).Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries));

    private static string[] Lines(string path)
    {
        try
        {
            return File.ReadAllLines(path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
