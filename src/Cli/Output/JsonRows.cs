using System.Text;
using System.Text.Json;

namespace Pawl.Cli.Output;

/// <summary>Prints a table as a JSON array.</summary>
internal static class JsonRows
{
    private const int PieceLength = 16 << 10;

    /// <summary>
    /// A line for each row, as the running release wrote it: it may know members that this one does not. The closing bracket is
    /// printed only if every row arrived.
    /// </summary>
    public static async Task Write(TextWriter output, IAsyncEnumerable<JsonElement> rows)
    {
        var text = new StringBuilder("[");
        var isEmpty = true;
        await foreach (var row in rows)
        {
            text.AppendLine(isEmpty ? "" : ",").Append(row.GetRawText());
            isEmpty = false;
            if (text.Length < PieceLength)
                continue;
            await output.WriteAsync(text.ToString());
            text.Clear();
        }

        await output.WriteLineAsync((isEmpty ? text : text.AppendLine()).Append(']').ToString());
    }
}
