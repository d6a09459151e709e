namespace Pawl.Cli.Output;

/// <summary>Tells standard error how far a long task has come: in place on a terminal, and now and then in a log.</summary>
internal sealed class ProgressLine(Terminal terminal, TimeProvider clock)
{
    private readonly TimeSpan _interval = TimeSpan.FromSeconds(terminal.ErrorIsInteractive ? 0.2 : 5);
    private long? _shownAt;
    private int _width;

    /// <summary>Does nothing if the last line is too recent.</summary>
    public void Show(string text)
    {
        if (_shownAt is { } shownAt && clock.GetElapsedTime(shownAt) < _interval)
            return;

        _shownAt = clock.GetTimestamp();
        var line = $"pawl: {text}";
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
