using System.Diagnostics;
using System.Text;

namespace Pawl.Interop.Tests.Rig;

/// <summary>How a process ended, and what it wrote.</summary>
public sealed record Outcome(int Status, string Output, string Error)
{
    public string Text => Output + Error;

    public Outcome Expect(int status)
    {
        Assert.True(Status == status, $"Expected exit status {status}, but it was {Status}:\n{Text}");
        return this;
    }
}

/// <summary>A process that a test started. Wrappers such as <c>ip netns exec</c> replace themselves, so the id is the program's.</summary>
public sealed class Child : IAsyncDisposable
{
    private readonly Process _process;
    private readonly StringBuilder _output = new();
    private readonly StringBuilder _error = new();

    public Child(params string[] command)
    {
        Command = string.Join(' ', command);
        var start = new ProcessStartInfo(Prerequisites.Program(command[0]), command[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // BIRD reads key lifetimes as local time, and a killed .NET process would leave its diagnostic sockets behind.
        start.Environment["TZ"] = "UTC";
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        _process = new() { StartInfo = start };
        _process.OutputDataReceived += (_, line) => Append(_output, line.Data);
        _process.ErrorDataReceived += (_, line) => Append(_error, line.Data);
        _process.Start();
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
        _process.StandardInput.Close();
    }

    public string Command { get; }

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    /// <summary>In bytes.</summary>
    public long Resident
    {
        get
        {
            _process.Refresh();
            return _process.WorkingSet64;
        }
    }

    /// <summary>Standard output so far, then standard error.</summary>
    public string Log => Read(_output) + Read(_error);

    /// <summary>Runs a command to its end, whatever its status.</summary>
    public static async Task<Outcome> Try(params string[] command)
    {
        await using var child = new Child(command);
        return await child.Exit();
    }

    /// <summary>Runs a command that must succeed, and returns its standard output.</summary>
    public static async Task<string> Run(params string[] command)
    {
        var outcome = await Try(command);
        Assert.True(outcome.Status == 0, $"`{string.Join(' ', command)}` ended with status {outcome.Status}:\n{outcome.Text}");
        return outcome.Output;
    }

    public void Send(Signal signal)
    {
        Assert.False(HasExited, $"`{Command}` has already ended.");
        Assert.Equal(0, Libc.Kill(Id, signal));
    }

    public Task<Outcome> Stop(Signal signal)
    {
        Send(signal);
        return Exit();
    }

    public async Task<Outcome> Exit(TimeSpan? deadline = null)
    {
        try
        {
            await _process.WaitForExitAsync(CancellationToken.None).WaitAsync(deadline ?? Wait.Deadline);
        }
        catch (TimeoutException)
        {
            throw new TimeoutException($"`{Command}` did not end:\n{Log}");
        }

        return new(_process.ExitCode, Read(_output), Read(_error));
    }

    public Task Says(string text) => Wait.Until(() => Log, log => log.Contains(text), what: $"`{Command}` to say \"{text}\"");

    public async ValueTask DisposeAsync()
    {
        _process.Kill();
        await Exit();
        _process.Dispose();
    }

    private static void Append(StringBuilder text, string? line)
    {
        if (line is null)
            return;
        lock (text)
            text.Append(line).Append('\n');
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
            return text.ToString();
    }
}
