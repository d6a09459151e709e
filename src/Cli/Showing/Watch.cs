using System.CommandLine;
using Pawl.Cli.Output;

namespace Pawl.Cli.Showing;

/// <summary><c>--watch</c>: shows the same thing again and again, through a restart or a failover too.</summary>
internal static class Watch
{
    public static readonly Option<bool> Option = new("--watch", "-w")
    {
        Description = "Show it again every second, until Ctrl-C. Into a pipe, whenever it has changed.",
        Recursive = true,
    };

    private const string Home = "\e[H", EraseLine = "\e[2K", EraseBelow = "\e[J";

    /// <summary>A large table is asked for so seldom that the router spends at most one part in this many on it.</summary>
    private const int RestFactor = 5;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    public delegate Task View(ParseResult parsed, TextWriter output, CancellationToken cancellation);

    public static void SetAction(Command command, View view) => command.SetAction((parsed, cancellation) =>
        parsed.GetValue(Option) ? Repeat(parsed, view, cancellation) : view(parsed, parsed.Terminal.Out, cancellation));

    private static async Task Repeat(ParseResult parsed, View view, CancellationToken cancellation)
    {
        var (terminal, clock) = (parsed.Terminal, TimeProvider.System);
        string? last = null;
        try
        {
            while (true)
            {
                var start = clock.GetTimestamp();
                var (text, isFailure) = await Render(parsed, view, mayFail: last is not null, cancellation);
                if (terminal.Out is Screen screen)
                    Draw(screen, $"{RowTables.Time(clock.GetUtcNow().UtcDateTime)}  Ctrl-C ends this.\n\n{text}");
                else if (text != last)
                    await (isFailure ? terminal.Error : terminal.Out).WriteLineAsync(text);
                last = text;
                var rest = clock.GetElapsedTime(start) * RestFactor;
                await Task.Delay(rest > Interval && !isFailure ? rest : Interval, clock, cancellation);
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // This is how watching ends.
        }
    }

    /// <param name="mayFail">False at first, so that a wrong folder or filter ends the command as it would without the option.</param>
    private static async Task<(string Text, bool IsFailure)> Render(
        ParseResult parsed, View view, bool mayFail, CancellationToken cancellation)
    {
        await using var text = new StringWriter { NewLine = "\n" };
        await using var fitted = parsed.Terminal.Out is Screen screen ? new Screen(text, () => screen.Size) : null;
        try
        {
            await view(parsed, fitted ?? (TextWriter)text, cancellation);
            return (text.ToString(), false);
        }
        catch (CommandException failure) when (mayFail)
        {
            return ($"{failure.Message} Waiting for it to come back.", true);
        }
    }

    /// <summary>Draws over the last picture, and never scrolls.</summary>
    private static void Draw(Screen screen, string text)
    {
        var (columns, rows) = screen.Size;
        var lines = text.TrimEnd().Split('\n').SelectMany(line => WordWrap.Lines(line, columns)).ToList();
        var room = Math.Max(rows - 1, 2);
        if (lines.Count > room)
            lines = [.. lines.Take(room - 1), $"({lines.Count - room + 1} more lines do not fit.)"];
        screen.Write($"{Home}{string.Concat(lines.Select(line => $"{EraseLine}{line}\n"))}{EraseBelow}");
    }
}
