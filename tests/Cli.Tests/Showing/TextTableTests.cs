using Pawl.Cli.Output;

namespace Pawl.Cli.Tests.Showing;

public sealed class TextTableTests
{
    private const string Hops = "10.0.1.2 on eth0, 10.0.2.2 on eth1, 10.0.3.2 on eth2, 10.0.4.2 on eth3";
    private const string Hint = "The kernel has a route of another protocol with a lower metric, so this one carries no traffic.";

    [Fact]
    public void Into_a_pipe_a_row_is_one_line_with_every_column() => Assert.Equal(
        ["PREFIX        AREA     COST  TAG  NEXT HOPS", $"192.0.2.0/24  0.0.0.1  20    7    {Hops}", $"  {Hint}"], Print(columns: null));

    [Fact]
    public void A_list_wraps_between_its_items_before_any_column_is_left_out() => Assert.Equal(
        [
            "PREFIX        AREA     COST  TAG  NEXT HOPS",
            "192.0.2.0/24  0.0.0.1  20    7    10.0.1.2 on eth0, 10.0.2.2 on eth1,",
            "                                  10.0.3.2 on eth2, 10.0.4.2 on eth3",
            "  The kernel has a route of another protocol with a lower metric, so this one",
            "  carries no traffic.",
        ],
        Print(80));

    [Theory]
    [InlineData(60, "PREFIX        COST  TAG  NEXT HOPS", "(--wide adds AREA.)")]
    [InlineData(50, "PREFIX        COST  NEXT HOPS", "(--wide adds AREA, TAG.)")]
    public void The_columns_that_matter_least_are_left_out_and_named(int columns, string head, string foot)
    {
        var lines = Print(columns);
        Assert.Equal((head, foot), (lines[0], lines[^1]));
    }

    [Fact]
    public void Where_nothing_fits_side_by_side_each_cell_has_its_own_line() =>
        Assert.Equal(["PREFIX     192.0.2.0/24", "AREA       0.0.0.1", "COST       20"], Print(30).Take(3));

    [Fact]
    public void At_no_width_is_a_line_too_long_or_a_next_hop_lost() => Assert.All(Enumerable.Range(20, 120), columns =>
    {
        var lines = Print(columns);
        Assert.All(lines, line => Assert.InRange(line.Length, 0, columns));
        Assert.Subset(lines.SelectMany(line => line.Split(' ')).ToHashSet(), Hops.Split(' ').ToHashSet());
    });

    [Fact]
    public void A_word_that_is_too_long_is_cut_between_characters() =>
        Assert.Equal(["ab", "😀c", "d"], WordWrap.Lines("ab😀cd", 3));

    private static string[] Print(int? columns)
    {
        using var text = new StringWriter { NewLine = "\n" };
        using var screen = new Screen(text, () => (columns!.Value, 24));
        new TextTable<string> { IfEmpty = "", Note = _ => Hint }
            .Column("PREFIX", prefix => prefix)
            .Column("AREA", _ => "0.0.0.1", Fit.Detail)
            .Column("COST", _ => 20, Fit.Optional)
            .Column("TAG", _ => 7, Fit.Optional)
            .Column("NEXT HOPS", _ => Hops, Fit.Wraps)
            .Write(columns is null ? text : screen, ["192.0.2.0/24"]);
        return text.ToString().ReplaceLineEndings("\n").TrimEnd().Split('\n');
    }
}
