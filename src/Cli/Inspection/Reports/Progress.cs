namespace Pawl.Cli.Inspection.Reports;

/// <summary>Tells standard error how far a large capture has been read: in place on a terminal, and now and then in a log.</summary>
internal sealed class Progress(Terminal terminal, TimeProvider clock)
{
    public const long LargeCapture = 16 * Mebibyte;
    private const long Mebibyte = 1024 * 1024;

    private readonly TimeSpan _interval = TimeSpan.FromSeconds(terminal.ErrorIsInteractive ? 0.2 : 5);
    private long _nextPosition = LargeCapture;
    private long? _shownAt;
    private int _width;

    public bool IsDue(long position) => position >= _nextPosition;

    /// <param name="share">From 0 to 1, if the capture's size is known.</param>
    public void Show(long position, double? share, long frames)
    {
        _nextPosition = position + Mebibyte;
        if (_shownAt is { } shownAt && clock.GetElapsedTime(shownAt) < _interval)
            return;

        _shownAt = clock.GetTimestamp();
        var line = $"pawl: read {position / Mebibyte} MiB, {frames} frames{(share is null ? "" : $" ({share * 100:F0}%)")}";
        Clear();
        terminal.Error.Write(terminal.ErrorIsInteractive ? line : line + "\n");
        _width = terminal.ErrorIsInteractive ? line.Length : 0;
    }

    /// <summary>Frees the terminal's line for other output.</summary>
    public void Clear()
    {
        if (_width > 0)
            terminal.Error.Write($"\r{new string(' ', _width)}\r");
        _width = 0;
    }
}
