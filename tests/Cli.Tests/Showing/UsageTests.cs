using Pawl.Cli.Tests.Configuration;

namespace Pawl.Cli.Tests.Showing;

public sealed class UsageTests
{
    [Theory]
    [InlineData("show nieghbors", "Did you mean `neighbors`?")]
    [InlineData("whatif", "Did you mean `what-if`?")]
    [InlineData("show database --advertizer x", "Did you mean `--advertiser`?")]
    [InlineData("show neighbors --jsno", "There is no option --jsno.")]
    [InlineData("show routes --type foo", "'foo' is no type of this table. Give `intra-area`, ")]
    [InlineData("show interfaces --area backbone", "'backbone' is no area.")]
    [InlineData("show database --prefix 10.0.0.1/8", "Give 10.0.0.0/8, or 10.0.0.1/32.")]
    [InlineData("show route --explain", "need a prefix")]
    public async Task A_mistake_is_named_before_any_router_is_asked(string line, string words)
    {
        var (status, _, error) = await Workspace.Run(line.Split(' '));
        Assert.Equal(2, status);
        Assert.Contains(words, error);
    }

    [Fact]
    public async Task A_word_that_is_like_no_command_gets_no_suggestion() =>
        Assert.DoesNotContain("Did you mean", (await Workspace.Run("show", "bgp")).Error);
}
