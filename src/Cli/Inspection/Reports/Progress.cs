using Pawl.Cli.Output;

namespace Pawl.Cli.Inspection.Reports;

/// <summary>Tells how far a large capture has been read.</summary>
internal sealed class Progress(Terminal terminal, TimeProvider clock)
{
    public const long LargeCapture = 16 * Mebibyte;
    private const long Mebibyte = 1024 * 1024;

    private readonly ProgressLine _line = new(terminal, clock);
    private long _nextPosition = LargeCapture;

    public bool IsDue(long position) => position >= _nextPosition;

    /// <param name="share">From 0 to 1, if the capture's size is known.</param>
    public void Show(long position, double? share, long frames)
    {
        _nextPosition = position + Mebibyte;
        _line.Show($"read {position / Mebibyte} MiB, {frames} frames{(share is null ? "" : $" ({share * 100:F0}%)")}");
    }

    /// <inheritdoc cref="ProgressLine.Clear"/>
    public void Clear() => _line.Clear();
}
