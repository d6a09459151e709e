using Pawl.Protocol.Configuration;

namespace Pawl.Cli.Tests.Configuration;

public class DocumentedExamplesTests
{
    private static readonly DateTimeOffset Now = new(2027, 3, 1, 0, 0, 0, TimeSpan.Zero);

    [Fact]
    public void The_example_router_has_no_error_or_warning() => Assert.Empty(Diagnose(ReadFromRepository("examples/router.yaml")));

    [Fact]
    public void No_example_in_the_reference_has_an_error_or_warning()
    {
        var examples = ReadFromRepository("docs/configuration.md").Split("```yaml")[1..].Select(rest => rest.Split("```")[0]).ToList();

        Assert.NotEmpty(examples);
        Assert.All(examples, example => Assert.Empty(Diagnose(example)));
    }

    private static ValueList<Diagnostic> Diagnose(string text) =>
        LabReader.IsLab(text) ? LabReader.Read("example", text, AnySecret, Now).Diagnostics
        : text.Contains("router-id") ? ConfigurationReader.Read("example", text, AnySecret, Now).Diagnostics
        : ConfigurationReader.ReadKeys("example", text, AnySecret, Now).Diagnostics;

    private static SecretContent AnySecret(SecretReference reference) => new([.. "secret"u8], null);

    private static string ReadFromRepository(string path)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Distributed.sln")))
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run from within the repository.");
        return File.ReadAllText(Path.Combine(folder.FullName, path));
    }
}
