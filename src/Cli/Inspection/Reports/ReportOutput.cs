using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Pawl.Cli.Inspection.Reports;

/// <summary>Whoever read the output has gone, as <c>head</c> does.</summary>
internal sealed class OutputClosedException : Exception;

/// <summary>Standard output in large writes, which notices when its reader has gone.</summary>
internal sealed class ReportOutput(TextWriter writer, Action beforeWriting) : IDisposable
{
    private const int BatchSize = 32 * 1024;
    private const int BrokenPipe = 32;

    private readonly StringBuilder _pending = new();
    private readonly FileStream? _pipe = PipeBehind(writer);

    public void Line(string line)
    {
        _pending.Append(line).Append('\n');
        if (_pending.Length >= BatchSize)
            Flush();
    }

    public void Flush()
    {
        if (_pending.Length == 0)
            return;

        var text = _pending.ToString();
        _pending.Clear();
        beforeWriting();
        try
        {
            if (_pipe is null)
                writer.Write(text);
            else
                _pipe.Write(Encoding.UTF8.GetBytes(text));
            writer.Flush();
        }
        catch (IOException failure) when (failure.HResult == BrokenPipe)
        {
            throw new OutputClosedException();
        }
        catch (IOException failure)
        {
            throw new CommandException($"pawl: cannot write the output: {failure.Message}");
        }
    }

    public void Dispose() => _pipe?.Dispose();

    /// <summary>
    /// Standard output as a raw stream if it is a pipe, else null. <see cref="Console"/> ignores a broken pipe, so a live capture would run
    /// for ever. A file is left to the console: a <see cref="FileStream"/> keeps its own offset, and would overwrite standard error under
    /// <c>2&gt;&amp;1</c>.
    /// </summary>
    private static FileStream? PipeBehind(TextWriter writer)
    {
        if (OperatingSystem.IsWindows() || writer != Console.Out || !Console.IsOutputRedirected)
            return null;

        var stream = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        if (!stream.CanSeek)
            return stream;
        stream.Dispose();
        return null;
    }
}
