using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace Pawl.Cli.Output;

/// <summary>
/// Plain aligned columns. They fit themselves to a <see cref="Screen"/>. Anywhere else a row is one line with every column, for grep and
/// awk.
/// </summary>
internal sealed class TextTable<T>
{
    private const string Blank = "-";
    private const int PieceLength = 16 << 10;

    private readonly List<ColumnDefinition> _columns = [];

    /// <summary>A line under a row, for a hint.</summary>
    public Func<T, string?> Note { get; init; } = _ => null;

    public required string IfEmpty { get; init; }

    /// <param name="onlyIfVaried">Leave the column out if every row has the same in it.</param>
    public TextTable<T> Column(string title, Func<T, object?> cell, Fit fit = Fit.Whole, bool onlyIfVaried = false)
    {
        _columns.Add(new(title, cell, fit, onlyIfVaried));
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

    private sealed record ColumnDefinition(string Title, Func<T, object?> Cell, Fit Fit, bool OnlyIfVaried);

    /// <summary>What the rows so far say about one column.</summary>
    private sealed class ColumnMeasure(ColumnDefinition definition)
    {
        /// <summary>The column is left out if every cell has this text.</summary>
        private string? _uninformative = definition.OnlyIfVaried ? null : Blank;
        private int _width = definition.Title.Length;
        private bool _isShown;

        /// <summary>Null if it is left out.</summary>
        public LaidColumn? Lay(int index) => _isShown ? new(index, definition.Title, _width, definition.Fit) : null;

        /// <summary>Returns the row's cell.</summary>
        public string Take(T row)
        {
            var cell = Text(definition.Cell(row));
            _uninformative ??= cell;
            _isShown |= cell != _uninformative;
            _width = Math.Max(_width, cell.Length);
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
        private readonly List<ColumnMeasure> _measures;
        private readonly MemoryStream _compressed = new();
        private readonly BinaryWriter _cells;
        private long _rows;

        public Draft(TextTable<T> table)
        {
            _table = table;
            _measures = table._columns.ConvertAll(column => new ColumnMeasure(column));
            _cells = new(new BufferedStream(new DeflateStream(_compressed, CompressionLevel.Fastest, leaveOpen: true), PieceLength));
        }

        public void Add(T row)
        {
            foreach (var measure in _measures)
                _cells.Write(measure.Take(row));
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
            var layout = new TableLayout(
                [.. _measures.Select((measure, index) => measure.Lay(index)).OfType<LaidColumn>()], (output as Screen)?.Size.Columns);
            var text = new StringBuilder();
            Append(text, layout.Head);
            for (var row = 0L; row < _rows; row++)
            {
                Append(text, layout.Lines(_measures.ConvertAll(_ => cells.ReadString()), note: Printable.Text(cells.ReadString())));
                if (text.Length < PieceLength)
                    continue;
                output.Write(text.ToString());
                text.Clear();
            }

            Append(text, layout.Foot);
            output.Write(text.ToString());
        }

        public void Dispose()
        {
            _cells.Dispose();
            _compressed.Dispose();
        }

        private static void Append(StringBuilder text, IEnumerable<string> lines)
        {
            foreach (var line in lines)
                text.AppendLine(line);
        }
    }
}
