using System.Text.RegularExpressions;

namespace Pawl.Cli.Tests.Inspection;

public class ComplianceTableTests
{
    private static readonly string Page = File.ReadAllText(Repository.PathOf("docs/rfcs.md"));

    [Fact]
    public void Every_test_that_the_table_names_exists_in_the_project_that_it_gives()
    {
        var named = Regex.Matches(Page, @"`(\w+Tests)\.([^`]+)`( †)?");

        Assert.NotEmpty(named);
        Assert.All(named, name =>
        {
            var project = Repository.PathOf(name.Groups[3].Success ? "tests/Interop.Tests" : "tests/Protocol.Tests");
            var file = Assert.Single(Directory.GetFiles(project, $"{name.Groups[1]}.cs", SearchOption.AllDirectories));
            Assert.Matches($@"\]\s+public (void|async Task|Task) {Regex.Escape(name.Groups[2].Value)}\(", File.ReadAllText(file));
        });
    }

    [Fact]
    public void Every_must_and_should_has_a_test()
    {
        var rows = Regex.Matches(Page, @"\| (MUST|SHOULD|RECOMMENDED) \|.*");

        Assert.NotEmpty(rows);
        Assert.All(rows, row => Assert.Matches(@"\| `\w+Tests\.\w+`", row.Value));
    }
}
