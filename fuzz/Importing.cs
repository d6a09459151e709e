using Pawl.Cli.Tests.Importing;
using Pawl.Import;

namespace Pawl.Fuzz;

/// <summary>A file's bytes in one syntax of <c>pawl import</c>. The seeds are the tests' configurations.</summary>
internal abstract class Importing(Syntax syntax) : ITarget
{
    public IEnumerable<byte[]> Seeds()
    {
        var assembly = typeof(Importing).Assembly;
        foreach (var name in assembly.GetManifestResourceNames()
            .Where(it => it.StartsWith($"import/{syntax.Name()}", StringComparison.Ordinal)))
        {
            using var bytes = new MemoryStream();
            using var resource = assembly.GetManifestResourceStream(name)!;
            resource.CopyTo(bytes);
            yield return bytes.ToArray();
        }
    }

    public void Run(byte[] input) => Promises.Check(input, syntax);
}
