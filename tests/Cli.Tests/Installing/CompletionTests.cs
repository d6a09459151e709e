using System.Diagnostics;
using Pawl.Cli.Tests.Configuration;

namespace Pawl.Cli.Tests.Installing;

public sealed class CompletionTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    /// <summary>The words are as bash splits them, and the last is being completed.</summary>
    [Theory]
    [InlineData("sh", "show")]
    [InlineData("--ver", "--version")]
    [InlineData("show nei", "neighbors")]
    [InlineData("show --state folder rou", "route|routes")]
    [InlineData("show routes --ro", "--router")]
    [InlineData("show routes --router ", "")]
    [InlineData("check r", "router one.yaml")]
    [InlineData("run x --state ", "folder")]
    [InlineData("run x --state = f", "folder")]
    [InlineData("run x --state =", "folder")]
    [InlineData("completion ", "bash|fish|zsh")]
    [InlineData("silo --announce-p", "--announce-pod-ranges")]
    [InlineData("schema ", "--help")]
    public async Task Bash_completes(string typed, string expected)
    {
        Assert.SkipUnless(File.Exists("/bin/bash"), "bash is not installed.");
        _workspace.Write("router one.yaml", "");
        Directory.CreateDirectory(_workspace.PathOf("folder"));
        var script = (await Workspace.Run("completion", "bash")).Out
            + """COMP_WORDS=(pawl "$@") COMP_CWORD=$#; _pawl; printf '%s\n' "${COMPREPLY[@]}" """;

        using var bash = Process.Start(new ProcessStartInfo("/bin/bash", ["-c", script, "bash", .. typed.Split(' ')])
        {
            WorkingDirectory = _workspace.Folder,
            RedirectStandardOutput = true,
        })!;
        var offered = await bash.StandardOutput.ReadToEndAsync(TestContext.Current.CancellationToken);

        Assert.Equal(expected, string.Join('|', offered.Split('\n', StringSplitOptions.RemoveEmptyEntries).Order(StringComparer.Ordinal)));
    }

    [Fact]
    public async Task An_unknown_shell_is_told_the_known_ones()
    {
        var (status, output, error) = await Workspace.Run("completion", "csh");

        Assert.Equal((2, ""), (status, output));
        Assert.Contains("fish", error);
    }
}
