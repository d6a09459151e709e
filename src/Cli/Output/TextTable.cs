using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace Pawl.Cli.Output;

/// <summary>Plain aligned columns that are never wrapped or cut, so that grep and awk work on them at any size.</summary>
internal sealed class TextTable<T>
{
    private const string Blank = "-";
    private const int PieceLength = 16 << 10;

    private readonly List<ColumnDefinition> _columns = [];

    /// <summary>A line under a row, for a hint.</summary>
    public Func<T, string?> Note { get; init; } = _ => null;

    public required string IfEmpty { get; init; }

    /// <param name="onlyIfVaried">Leave the column out if every row has the same in it.</param>
    public TextTable<T> Column(string title, Func<T, object?> cell, bool onlyIfVaried = false)
    {
        _columns.Add(new(title, cell, onlyIfVaried));
        return this;
    }

    public void Write(TextWriter output, IEnumerable<T> rows)
    {
        using var draft = new Draft(this);
        foreach (var row in rows)
            draft.Add(row);
        draft.Print(output);
    }

    /// <summary>Prints nothing unless every row arrives.</summary>
    public async Task WriteAsync(TextWriter output, IAsyncEnumerable<T> rows)
    {
        using var draft = new Draft(this);
        await foreach (var row in rows)
            draft.Add(row);
        draft.Print(output);
    }

    private static string Text(object? value) =>
        Convert.ToString(value, CultureInfo.InvariantCulture) is { Length: > 0 } text ? Printable.Text(text) : Blank;

    private sealed record ColumnDefinition(string Title, Func<T, object?> Cell, bool OnlyIfVaried);

    /// <summary>What the rows so far say about one column.</summary>
    private sealed class ColumnLayout(ColumnDefinition definition)
    {
        /// <summary>The column is left out if every cell has this text.</summary>
        private string? _uninformative = definition.OnlyIfVaried ? null : Blank;

        public string Title => definition.Title;

        public int Width { get; private set; } = definition.Title.Length;

        public bool IsShown { get; private set; }

        /// <summary>Returns the row's cell.</summary>
        public string Measure(T row)
        {
            var cell = Text(definition.Cell(row));
            _uninformative ??= cell;
            IsShown |= cell != _uninformative;
            Width = Math.Max(Width, cell.Length);
            return cell;
        }
    }

    /// <summary>
    /// The widths are known only after the last row. Until then the cells wait in memory, compressed: a container may have no folder to
    /// write to, and a million routes take a few megabytes this way.
    /// </summary>
    private sealed class Draft : IDisposable
    {
        private readonly TextTable<T> _table;
        private readonly List<ColumnLayout> _layouts;
        private readonly MemoryStream _compressed = new();
        private readonly BinaryWriter _cells;
        private long _rows;

        public Draft(TextTable<T> table)
        {
            _table = table;
            _layouts = table._columns.ConvertAll(column => new ColumnLayout(column));
            _cells = new(new BufferedStream(new DeflateStream(_compressed, CompressionLevel.Fastest, leaveOpen: true), PieceLength));
        }

        public void Add(T row)
        {
            foreach (var layout in _layouts)
                _cells.Write(layout.Measure(row));
            _cells.Write(_table.Note(row) ?? "");
            _rows++;
        }

        public void Print(TextWriter output)
        {
            if (_rows == 0)
            {
                output.WriteLine(_table.IfEmpty);
                return;
            }

            _cells.Dispose();
            _compressed.Position = 0;
            using var cells = new BinaryReader(new BufferedStream(new DeflateStream(_compressed, CompressionMode.Decompress), PieceLength));
            var text = new StringBuilder().AppendLine(Line(_layouts.ConvertAll(layout => layout.Title)));
            for (var row = 0L; row < _rows; row++)
            {
                text.AppendLine(Line(_layouts.ConvertAll(_ => cells.ReadString())));
                if (cells.ReadString() is { Length: > 0 } note)
                    text.Append("  ").AppendLine(Printable.Text(note));
                if (text.Length < PieceLength)
                    continue;
                output.Write(text.ToString());
                text.Clear();
            }

            output.Write(text.ToString());
        }

        public void Dispose()
        {
            _cells.Dispose();
            _compressed.Dispose();
        }

        private string Line(List<string> cells) => string.Join(
            "  ", _layouts.Zip(cells).Where(each => each.First.IsShown).Select(each => each.Second.PadRight(each.First.Width))).TrimEnd();
    }
}
