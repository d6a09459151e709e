using System.Diagnostics;
using System.IO.Compression;
using static Pawl.Cli.Tests.Inspection.CaptureWriter;
using static Pawl.Cli.Tests.Inspection.Packets;

namespace Pawl.Cli.Tests.Inspection;

/// <summary>Runs the executable itself, for its real standard streams and its own runtime settings.</summary>
public sealed class PipeTests : IDisposable
{
    private readonly CancellationTokenSource _deadline = new(TimeSpan.FromMinutes(2));

    private readonly Process _pawl = Process.Start(
        new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "pawl.dll"), "inspect", "-", "--json"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Each_row_of_a_live_capture_comes_before_the_next_frame(bool gzip)
    {
        var input = gzip ? new GZipStream(_pawl.StandardInput.BaseStream, CompressionMode.Compress) : _pawl.StandardInput.BaseStream;
        input.Write(Little.Header(Raw));
        for (var frame = 1; frame <= 3; frame++)
        {
            input.Write(Little.Record(Frames.Ip(Plain())));
            input.Flush();
            Assert.Contains($"\"frame\":{frame},", await _pawl.StandardOutput.ReadLineAsync(_deadline.Token));
        }

        input.Close();
        Assert.Equal(new(0, "]\n", ""), await Ending());
    }

    [Fact]
    public async Task A_truncated_gzip_stream_gives_its_packets_and_a_warning_even_when_it_ends_between_frames()
    {
        const int GzipTrailer = 8;
        using (var input = _pawl.StandardInput.BaseStream)
            input.Write(Gzip(Of(Plain(), Plain())).AsSpan(..^GzipTrailer));

        (await Ending()).Gives("ok ok", "standard input: warning: its gzip stream is truncated or damaged after frame 2");
    }

    [Fact]
    public async Task A_live_capture_ends_quietly_once_nobody_reads_the_output()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The console of Windows hides a closed pipe.");
        _pawl.StandardOutput.Close();

        _pawl.StandardInput.BaseStream.Write(Of(Plain()));
        _pawl.StandardInput.BaseStream.Flush();

        await _pawl.WaitForExitAsync(_deadline.Token);
        Assert.Equal((0, ""), (_pawl.ExitCode, await _pawl.StandardError.ReadToEndAsync(_deadline.Token)));
    }

    public void Dispose()
    {
        _pawl.Kill();
        _pawl.Dispose();
        _deadline.Dispose();
    }

    private async Task<Inspected> Ending()
    {
        var (output, error) = (_pawl.StandardOutput.ReadToEndAsync(_deadline.Token), _pawl.StandardError.ReadToEndAsync(_deadline.Token));
        await _pawl.WaitForExitAsync(_deadline.Token);
        return new(_pawl.ExitCode, await output, await error);
    }
}
