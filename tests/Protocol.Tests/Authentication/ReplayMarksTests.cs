using System.Text.Json;
using CsCheck;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Packets;

namespace Pawl.Protocol.Tests.Authentication;

/// <summary>RFC 7474 §2 and §8, as a receiver.</summary>
public class ReplayMarksTests
{
    private ReplayMarks _marks = new();

    [Fact]
    public void A_number_must_be_greater_than_the_last_of_its_packet_type()
    {
        Assert.True(Accepts(7, 10));
        Assert.False(Accepts(7, 10));
        Assert.False(Accepts(7, 9));
        Assert.True(Accepts(7, 11));
    }

    [Fact]
    public void The_number_zero_is_accepted_once()
    {
        Assert.True(Accepts(0, 0));
        Assert.False(Accepts(0, 0));
    }

    [Fact]
    public void Packets_of_different_types_may_swap_places()
    {
        foreach (var type in Enum.GetValues<PacketType>())
            Assert.True(Accepts(7, 100 - (uint)type, type));
        Assert.Equal(SequenceNumber.Of(7, 99), _marks.Highest);
    }

    [Fact]
    public void A_higher_boot_count_starts_the_counter_again()
    {
        Assert.True(Accepts(7, uint.MaxValue));
        Assert.True(Accepts(8, 0));
    }

    [Fact]
    public void An_older_boot_count_is_a_replay_whatever_its_counter_and_type()
    {
        Assert.True(Accepts(8, 1));
        Assert.All(Enum.GetValues<PacketType>(), type => Assert.False(Accepts(7, uint.MaxValue, type)));
    }

    [Fact]
    public void A_hello_recorded_before_the_neighbor_went_down_is_still_a_replay()
    {
        Assert.True(Accepts(7, 10));
        Assert.False(Accepts(7, 10, up: false));
    }

    [Fact]
    public void A_hello_recorded_before_a_restart_is_still_a_replay()
    {
        Assert.True(Accepts(7, 10));

        Restart();

        Assert.False(Accepts(7, 10, up: false));
        Assert.False(Accepts(6, 99, PacketType.LinkStateAck, up: false));
        Assert.True(Accepts(7, 11, up: false));
    }

    [Fact]
    public void A_refused_packet_changes_nothing()
    {
        Assert.True(Accepts(7, 10, key: 2));
        var before = (_marks.ToStored(), _marks.UrgentChanges);

        Assert.False(Accepts(7, 9, key: 2));
        Assert.False(Accepts(1, 1, key: 1));

        Assert.Equal(before, (_marks.ToStored(), _marks.UrgentChanges));
    }

    [Fact]
    public void A_neighbor_that_lost_its_boot_count_is_locked_out_until_it_has_a_secret_never_used_here()
    {
        Assert.True(Accepts(7, 10));

        Assert.False(Accepts(1, 1, up: false));
        Assert.True(Accepts(1, 2, key: 2, up: false));
        Assert.Equal(SequenceNumber.Of(1, 2), _marks.Highest);
    }

    [Fact]
    public void The_old_secret_under_a_new_key_id_ends_no_lock_out()
    {
        Assert.True(Accepts(7, 10));

        var renumbered = new Proof(SequenceNumber.Of(1, 1), new(default, new(2)), new(1));

        Assert.Equal(Verdict.Replayed, _marks.Advance(PacketType.Hello, renumbered, neighborIsUp: false));
    }

    [Fact]
    public void Recordings_from_before_a_lost_boot_count_stay_replays_though_their_numbers_are_higher()
    {
        Assert.True(Accepts(7, 10));
        Assert.True(Accepts(1, 1, key: 2, up: false));

        Restart();

        Assert.False(Accepts(7, 10, up: false));
        Assert.True(Accepts(1, 2, key: 2));
    }

    [Fact]
    public void A_rollover_keeps_one_set_of_marks_for_both_keys()
    {
        Assert.True(Accepts(7, 10));
        Assert.True(Accepts(7, 20, key: 2));

        Assert.False(Accepts(7, 15, up: false));
        Assert.False(Accepts(7, 15, key: 2));
    }

    [Fact]
    public void While_the_neighbor_is_up_a_low_number_under_an_earlier_key_is_a_recording()
    {
        Assert.True(Accepts(7, 10, key: 2));
        Assert.False(Accepts(3, 1, key: 1));
    }

    [Fact]
    public void Only_a_new_boot_count_or_secret_must_be_stored_at_once()
    {
        bool IsMilestone(uint boot, uint counter, uint key)
        {
            var before = _marks.UrgentChanges;
            Assert.True(Accepts(boot, counter, key: key));
            return _marks.UrgentChanges > before;
        }

        Assert.Equal([true, false, true, true], [IsMilestone(7, 1, 1), IsMilestone(7, 2, 1), IsMilestone(8, 1, 1), IsMilestone(8, 2, 2)]);
    }

    [Fact]
    public void The_secrets_remembered_are_bounded()
    {
        const uint Last = ReplayMarks.MaxSecrets + 10;
        for (var key = 1u; key <= Last; key++)
            Assert.True(Accepts(7, key, key: key));

        Assert.Equal(ReplayMarks.MaxSecrets, _marks.ToStored().Incarnations.Sum(each => each.Secrets.Count));
        Assert.False(Accepts(7, Last, key: Last));
    }

    [Fact]
    public void No_packet_is_ever_accepted_twice_whatever_the_order_keys_and_restarts() => Gen
        .Select(Gen.UInt[0, 3], Gen.UInt[0, 4], Gen.Enum<PacketType>(), Gen.UInt[1, 3], Gen.Bool, Gen.Int[0, 9]).Array[60]
        .ForAll(events =>
        {
            _marks = new();
            HashSet<(uint, uint, PacketType, uint)> accepted = [];
            foreach (var (boot, counter, type, key, up, restart) in events.Concat(events))
            {
                if (restart == 0)
                    Restart();
                if (Accepts(boot, counter, type, key, up))
                    Assert.True(accepted.Add((boot, counter, type, key)));
            }

            Assert.NotEmpty(accepted);
        });

    /// <summary>Each key id has a secret of its own.</summary>
    private bool Accepts(uint boot, uint counter, PacketType type = PacketType.Hello, uint key = 1, bool up = true) =>
        _marks.Advance(type, new(SequenceNumber.Of(boot, counter), new(default, new(key)), new(key)), up) == Verdict.Ok;

    private void Restart() => _marks = new(JsonSerializer.Deserialize<StoredMarks>(JsonSerializer.Serialize(_marks.ToStored())));
}
