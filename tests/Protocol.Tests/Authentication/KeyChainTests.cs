using Pawl.Protocol.Authentication;

namespace Pawl.Protocol.Tests.Authentication;

public class KeyChainTests
{
    [Fact]
    public void The_valid_key_with_the_latest_send_from_is_sent()
    {
        var chain = Chain(Key(9), Key(2, send: (10, null)), Key(1, send: (20, 30)));

        Assert.Equal([9u, 2u, 2u, 1u, 2u], ((int[])[9, 10, 19, 20, 30]).Select(day => chain.SendKey(Day(day))!.Id.Value));
    }

    [Fact]
    public void A_tie_goes_to_the_highest_id() =>
        Assert.Equal(new(uint.MaxValue), Chain(Key(1), Key(uint.MaxValue), Key(2)).SendKey(Day(0))?.Id);

    [Fact]
    public void An_in_key_is_never_sent_and_an_out_key_never_accepted()
    {
        var (inward, outward) = (Key(2) with { Direction = KeyDirection.In }, Key(1) with { Direction = KeyDirection.Out });
        var chain = Chain(inward, outward);

        Assert.Same(outward, chain.SendKey(Day(0)));
        Assert.Equal((true, false), (chain.Accepts(inward, Day(0)), chain.Accepts(outward, Day(0))));
        Assert.Null(Chain(inward).SendKey(Day(0)));
    }

    [Fact]
    public void A_key_is_accepted_from_the_start_of_its_lifetime_and_not_at_its_end()
    {
        var key = Key(1, send: (11, 19), accept: (10, 20));
        var chain = Chain(key, Key(2));

        Assert.Equal([false, true, true, false], ((int[])[9, 10, 19, 20]).Select(day => chain.Accepts(key, Day(day))));
    }

    [Fact]
    public void The_last_key_serves_on_after_it_expires_and_no_earlier_one_returns()
    {
        var (first, last) = (Key(9, send: (0, 10), accept: (0, 11)), Key(1, send: (10, 20), accept: (9, 21)));
        var chain = Chain(first, last);

        Assert.Null(chain.Overdue(Day(19)));
        Assert.Same(last, chain.Overdue(Day(20)));
        Assert.Same(last, chain.SendKey(Day(99)));
        Assert.Equal((false, true), (chain.Accepts(first, Day(99)), chain.Accepts(last, Day(99))));
    }

    [Fact]
    public void Adding_a_key_retires_the_expired_one()
    {
        var (expired, added) = (Key(1, send: (0, 10), accept: (0, 11)), Key(2, send: (50, null), accept: (50, null)));
        var chain = Chain(expired, added);

        Assert.Same(expired, chain.Overdue(Day(49)));
        Assert.Same(added, chain.SendKey(Day(50)));
        Assert.Null(chain.Overdue(Day(50)));
        Assert.False(chain.Accepts(expired, Day(50)));
    }

    [Fact]
    public void An_expired_key_that_is_still_sent_is_accepted_while_its_successor_is_only_accepted()
    {
        var expired = Key(1, send: (0, 10), accept: (0, 11));

        Assert.True(Chain(expired, Key(2, send: (50, null), accept: (20, null))).Accepts(expired, Day(30)));
    }

    [Fact]
    public void The_last_in_key_is_overdue_although_the_out_key_is_valid()
    {
        var inward = Key(1, accept: (0, 10)) with { Direction = KeyDirection.In };
        var chain = Chain(inward, Key(2) with { Direction = KeyDirection.Out });

        Assert.True(chain.Accepts(inward, Day(10)));
        Assert.Same(inward, chain.Overdue(Day(10)));
    }

    [Fact]
    public void A_chain_whose_keys_all_lie_in_the_future_neither_sends_nor_accepts()
    {
        var key = Key(1, send: (10, null), accept: (9, null));

        Assert.Null(Chain(key).SendKey(Day(8)));
        Assert.False(Chain(key).Accepts(key, Day(8)));
        Assert.Null(Chain(key).Overdue(Day(8)));
    }

    [Fact]
    public void A_chain_expires_when_it_runs_out_of_keys_in_either_direction()
    {
        Assert.Equal(Day(20), Chain(Key(1, send: (0, 10), accept: (0, 11)), Key(2, send: (10, 20), accept: (9, 21))).Expiry());
        Assert.Equal(Day(5), Chain(Key(1, accept: (0, 5))).Expiry());
        Assert.Null(Chain(Key(1, send: (0, 10), accept: (0, 11)), Key(2)).Expiry());
    }

    private static DateTimeOffset Day(int day) => new DateTimeOffset(2027, 1, 1, 0, 0, 0, TimeSpan.Zero).AddDays(day);

    private static KeyChain Chain(params Key[] keys) => new("chain", [.. keys]);

    private static Key Key(uint id, (int? From, int? Until) send = default, (int? From, int? Until) accept = default) =>
        new(new(id), Algorithm.HmacSha256, Secret.FromText($"secret {id}")) { Send = Days(send), Accept = Days(accept) };

    private static Lifetime Days((int? From, int? Until) days) =>
        new(days.From is { } from ? Day(from) : null, days.Until is { } until ? Day(until) : null);
}
