using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace Pawl.Cli.Comparing;

/// <summary>Puts <c>show</c> commands to FRR or BIRD through their own clients, and keeps a <see cref="Transcript"/>.</summary>
/// <param name="socket">FRR's folder of vty sockets, or BIRD's control socket. Null for the client's default.</param>
internal sealed class DaemonShell(Daemon daemon, string? socket)
{
    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(2);

    private readonly StringBuilder _transcript = new();

    public string Transcript => _transcript.ToString();

    private string Client => daemon == Daemon.Frr ? "vtysh" : "birdc";

    public string Show(string command)
    {
        var (status, output, error) = Run(daemon == Daemon.Frr
            ? [.. socket is null ? [] : new[] { "--vty_socket", socket }, "-c", command]
            : [.. socket is null ? [] : new[] { "-s", socket }, "-r", command]);

        // vtysh fails like this for a daemon that is not enabled.
        if (status != 0 && !(output + error).Contains("d is not running", StringComparison.Ordinal))
        {
            throw new InvalidDataException($"`{Client} {command}` failed: {(error + output).Trim().Split('\n')[0]} "
                + $"Check that the daemon runs and that this user may ask it, or name its socket with --socket.");
        }

        _transcript.Append(Comparing.Transcript.Entry(command, output));
        return output;
    }

    private (int Status, string Output, string Error) Run(string[] arguments)
    {
        // Debian has birdc in /usr/sbin, which is not on every user's PATH.
        var onPath = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(':').Append("/usr/sbin")
            .Select(folder => Path.Combine(folder, Client));
        var start = new ProcessStartInfo(onPath.Where(Path.IsPathRooted).FirstOrDefault(File.Exists) ?? Client, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            using var process = Process.Start(start)!;
            process.StandardInput.Close();
            var output = process.StandardOutput.ReadToEndAsync();
            var error = process.StandardError.ReadToEndAsync();
            if (process.WaitForExit(Timeout))
                return (process.ExitCode, output.GetAwaiter().GetResult(), error.GetAwaiter().GetResult());
            process.Kill();
            throw new InvalidDataException($"`{Client}` gave no answer in {Timeout.TotalMinutes} minutes. Is the daemon stuck?");
        }
        catch (Win32Exception)
        {
            throw new InvalidDataException($"`{Client}` cannot be run. Put it on the PATH, or give its saved output with --saved.");
        }
    }
}
