namespace Pawl.Cli.Output;

/// <summary>What becomes of a column when its table is wider than the terminal.</summary>
internal enum Fit
{
    /// <summary>It stays as it is.</summary>
    Whole,

    /// <summary>Its cells take several lines.</summary>
    Wraps,

    /// <summary>It is left out if that is not enough, the rightmost such column first.</summary>
    Optional,

    /// <summary>It is left out before any that is <see cref="Optional"/>.</summary>
    Detail,
}

/// <param name="Index">Of its cell in a row.</param>
internal sealed record LaidColumn(int Index, string Title, int Width, Fit Fit);

/// <summary>Turns the cells of a table's rows into lines, no wider than a terminal if there is one.</summary>
internal sealed class TableLayout
{
    private const string Gap = "  ";

    /// <summary>A column that wraps gets no less: a next hop or a router-LSA's link should stay on one line.</summary>
    private const int LeastWrapped = 28;

    private readonly List<LaidColumn> _columns;
    private readonly List<LaidColumn> _leftOut = [];
    private readonly int? _screen;

    /// <summary>Not even the columns that matter fit side by side, so each cell has a line of its own.</summary>
    private readonly bool _isStacked;

    /// <param name="columns">Each as wide as its widest cell.</param>
    /// <param name="screen">The terminal's width. Null for a pipe or a file.</param>
    public TableLayout(List<LaidColumn> columns, int? screen)
    {
        _screen = screen;
        _columns = [.. columns];
        if (screen is not { } room)
            return;

        var dispensable = columns.Where(column => column.Fit >= Fit.Optional).OrderByDescending(column => (column.Fit, column.Index));
        foreach (var column in dispensable.TakeWhile(_ => WidthWith(LeastWrapped) > room))
        {
            _columns.Remove(column);
            _leftOut.Add(column);
        }

        _isStacked = WidthWith(LeastWrapped) > room;
        if (_isStacked)
        {
            _columns = columns;
            _leftOut.Clear();
            return;
        }

        var wrapped = Math.Max(room, LeastWrapped);
        while (WidthWith(wrapped) > room)
            wrapped--;
        _columns = _columns.ConvertAll(column => column with { Width = WidthOf(column, wrapped) });
    }

    public IEnumerable<string> Head => _isStacked ? [] : [Line(column => column.Title)];

    /// <summary>Says what was left out.</summary>
    public IEnumerable<string> Foot => _leftOut.Count == 0 ? [] : WordWrap.Hanging(
        "", $"(--wide adds {string.Join(", ", _leftOut.OrderBy(column => column.Index).Select(column => column.Title))}.)", _screen);

    public IEnumerable<string> Lines(List<string> cells, string note)
    {
        var lines = _isStacked ? Stacked(cells) : SideBySide(cells);
        if (note.Length > 0)
            lines = lines.Concat(WordWrap.Hanging(Gap, note, _screen));
        return _isStacked ? lines.Append("") : lines;
    }

    private static int WidthOf(LaidColumn column, int wrapped) => column.Fit == Fit.Wraps ? Math.Min(column.Width, wrapped) : column.Width;

    private int WidthWith(int wrapped) => _columns.Sum(column => WidthOf(column, wrapped) + Gap.Length) - Gap.Length;

    private IEnumerable<string> SideBySide(List<string> cells)
    {
        if (_columns.TrueForAll(column => cells[column.Index].Length <= column.Width))
            return [Line(column => cells[column.Index])];

        var wrapped = _columns.ToDictionary(
            column => column.Index, column => WordWrap.Lines(cells[column.Index], column.Width, isList: true));
        return Enumerable.Range(0, wrapped.Values.Max(lines => lines.Count))
            .Select(line => Line(column => wrapped[column.Index].ElementAtOrDefault(line) ?? ""));
    }

    private IEnumerable<string> Stacked(List<string> cells)
    {
        var indent = _columns.Max(column => column.Title.Length) + Gap.Length;
        return _columns.SelectMany(column => WordWrap.Hanging(column.Title.PadRight(indent), cells[column.Index], _screen));
    }

    private string Line(Func<LaidColumn, string> text) =>
        string.Join(Gap, _columns.Select(column => text(column).PadRight(column.Width))).TrimEnd();
}
