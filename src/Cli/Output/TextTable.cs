using System.Globalization;

namespace Pawl.Cli.Output;

/// <summary>Plain aligned columns that are never wrapped or cut, so that grep and awk work on them at any size.</summary>
internal sealed class TextTable<T>
{
    private readonly List<(string Title, Func<T, object?> Cell, bool OnlyIfVaried)> _columns = [];

    /// <summary>A line under a row, for a hint.</summary>
    public Func<T, string?> Note { get; init; } = _ => null;

    public required string IfEmpty { get; init; }

    /// <param name="onlyIfVaried">Leave the column out if every row has the same in it.</param>
    public TextTable<T> Column(string title, Func<T, object?> cell, bool onlyIfVaried = false)
    {
        _columns.Add((title, cell, onlyIfVaried));
        return this;
    }

    public void Write(TextWriter output, IReadOnlyList<T> rows)
    {
        if (rows.Count == 0)
        {
            output.WriteLine(IfEmpty);
            return;
        }

        var columns = _columns
            .Select(column => (column, Cells: rows.Select(row => Text(column.Cell(row))).Prepend(column.Title).ToArray()))
            .Where(each => each.Cells.Skip(1).Any(cell => cell != (each.column.OnlyIfVaried ? each.Cells[1] : "-")))
            .Select(each => (each.Cells, Width: each.Cells.Max(cell => cell.Length)))
            .ToList();
        var text = new System.Text.StringBuilder();
        for (var line = 0; line <= rows.Count; line++)
        {
            text.AppendLine(string.Join("  ", columns.Select(column => column.Cells[line].PadRight(column.Width))).TrimEnd());
            if (line > 0 && Note(rows[line - 1]) is { } note)
                text.Append("  ").AppendLine(Printable.Text(note));
        }

        output.Write(text.ToString());
    }

    private static string Text(object? value) =>
        Convert.ToString(value, CultureInfo.InvariantCulture) is { Length: > 0 } text ? Printable.Text(text) : "-";
}
