using Pawl.Protocol.Authentication;

namespace Pawl.Protocol.Tests.Interfaces;

public class SendSequenceTests
{
    private readonly SendSequence _numbers = new();

    [Fact]
    public void Nothing_is_handed_out_before_a_grant_or_beyond_it()
    {
        Assert.Null(_numbers.Take());

        _numbers.Grant(new(new(5), new(7)));

        Assert.Equal([5, 6, 7], TakeAll());
    }

    [Fact]
    public void A_block_that_follows_on_wastes_nothing_and_one_after_a_gap_skips_the_rest()
    {
        _numbers.Grant(new(new(1), new(2)));
        _numbers.Grant(new(new(3), new(4)));
        Assert.Equal(new SequenceNumber(1), _numbers.Take());

        _numbers.Grant(new(new(10), new(11)));

        Assert.Equal([10, 11], TakeAll());
    }

    [Fact]
    public void A_number_cannot_be_granted_twice()
    {
        _numbers.Grant(new(new(1), new(9)));

        Assert.Throws<InvalidOperationException>(() => _numbers.Grant(new(new(9), new(20))));
    }

    [Fact]
    public void Skipping_never_goes_back_and_never_beyond_the_grant()
    {
        _numbers.Grant(new(new(1), new(9)));

        _numbers.SkipPast(new(6));
        _numbers.SkipPast(new(2));
        Assert.Equal(new SequenceNumber(7), _numbers.Take());
        _numbers.SkipPast(new(50));
        Assert.Empty(TakeAll());
    }

    [Fact]
    public void A_counter_that_runs_out_does_not_spill_into_the_next_boot_count()
    {
        _numbers.Grant(NumberBlock.OfBoot(3, firstCounter: uint.MaxValue));

        Assert.True(_numbers.RunsLow);
        Assert.Equal([SequenceNumber.Of(3, uint.MaxValue).Value], TakeAll());
    }

    [Fact]
    public void A_block_starts_above_the_last_and_no_lower_than_the_time()
    {
        Assert.Equal(new NumberBlock(new(101), new(110)), NumberBlock.After(new(100), atLeast: 50, count: 10, startOver: false));
        Assert.Equal(new NumberBlock(new(500), new(509)), NumberBlock.After(new(100), atLeast: 500, count: 10, startOver: false));
    }

    [Fact]
    public void The_last_block_ends_at_the_highest_counter_and_only_starting_over_gives_another()
    {
        var last = Assert.NotNull(NumberBlock.After(new(uint.MaxValue - 2), 0, 10, startOver: false));

        Assert.True(last.IsFinal);
        Assert.Null(NumberBlock.After(last.Last, 0, 10, startOver: false));
        Assert.Equal(SequenceNumber.Of(1, 1), NumberBlock.After(last.Last, 0, 10, startOver: true)?.First);
    }

    private List<ulong> TakeAll()
    {
        List<ulong> taken = [];
        while (_numbers.Take() is { } number)
            taken.Add(number.Value);
        return taken;
    }
}
