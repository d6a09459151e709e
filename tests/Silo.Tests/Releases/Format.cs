using System.Text.Json.Nodes;

namespace Pawl.Silo.Tests.Releases;

/// <summary>One kind of thing that Pawl stores or sends.</summary>
/// <param name="Name">Its name in the golden file.</param>
/// <param name="Samples">What today's code writes for fully populated values.</param>
/// <param name="Rewrite">Reads the bytes with today's code, and writes the value again.</param>
/// <param name="Parse">The bytes as a tree, so that a member which was added can be told from one which was lost.</param>
internal sealed record Format(string Name, Func<IEnumerable<byte[]>> Samples, Func<byte[], byte[]> Rewrite, Func<byte[], JsonNode?> Parse)
{
    /// <summary>
    /// What today's code takes the bytes to mean. A format whose fields have no names needs it: if reader and writer both swap two
    /// fields, <see cref="Rewrite"/> still gives the same bytes.
    /// </summary>
    public Func<byte[], string>? Meaning { get; init; }
}
