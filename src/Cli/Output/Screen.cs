using System.Text;

namespace Pawl.Cli.Output;

/// <summary>Output that a person reads on a terminal. Tables fit themselves to it, and to no other writer.</summary>
/// <param name="size">Asked each time, since a window can be resized.</param>
internal sealed class Screen(TextWriter inner, Func<(int Columns, int Rows)> size) : TextWriter
{
    private static readonly (int Columns, int Rows) UsualSize = (80, 24);

    /// <summary>The same output, on which tables are as wide as they like.</summary>
    public TextWriter Unfitted => inner;

    /// <summary>A serial line, or a container's terminal in its first moment, says that it has no size.</summary>
    public (int Columns, int Rows) Size => size() is ( > 0, > 0) known ? known : UsualSize;

    public override Encoding Encoding => inner.Encoding;

    public override void Write(char value) => inner.Write(value);

    public override void Write(string? value) => inner.Write(value);

    public override void WriteLine(string? value) => inner.WriteLine(value);

    public override void Flush() => inner.Flush();
}
