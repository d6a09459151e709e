using CsCheck;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Tests.Packets;

namespace Pawl.Protocol.Tests.Lsas;

/// <summary>RFC 2328 §13.1, rule by rule. Each case has the later rules point the other way.</summary>
public class LsaRecencyTests
{
    [Theory]
    [InlineData(int.MinValue + 2, int.MinValue + 1)]
    [InlineData(0, -1)]
    [InlineData(int.MaxValue, int.MinValue + 1)]
    public void The_higher_signed_sequence_number_is_more_recent(int newer, int older) =>
        AssertNewer(Header(newer, checksum: 1, age: 3000), Header(older, checksum: 2, age: 3600));

    [Fact]
    public void Then_the_higher_unsigned_checksum_is() => AssertNewer(Header(1, 0x8000, age: 3000), Header(1, 0x7FFF, age: 3600));

    [Fact]
    public void Then_the_one_at_max_age_is() => AssertNewer(Header(1, 1, age: 3600), Header(1, 1, age: 0));

    [Fact]
    public void Then_the_one_younger_by_over_fifteen_minutes_is() => AssertNewer(Header(1, 1, age: 100), Header(1, 1, age: 1001));

    [Fact]
    public void Otherwise_they_are_the_same_instance() => Assert.Equal(0, Header(1, 1, age: 100).CompareRecency(Header(1, 1, age: 1000)));

    [Fact]
    public void Two_routers_never_both_think_their_instance_the_newer()
    {
        var header = Gen.Select(Gen.Int[-1, 1], Gen.UShort[1, 2], Gen.OneOf(Gen.UShort[0, 3600], Gen.Const(LsaHeader.MaxAge)), Header);
        Gen.Select(header, header).ForAll(
            pair => Assert.Equal(Math.Sign(pair.Item1.CompareRecency(pair.Item2)), -Math.Sign(pair.Item2.CompareRecency(pair.Item1))),
            cases: 3000);
    }

    [Fact]
    public void The_sequence_wraps_past_the_reserved_number() => Assert.Equal(LsaSequence.Initial, LsaSequence.Max.Next());

    private static LsaHeader Header(int sequence, ushort checksum, ushort age) => new(default, new(sequence), age, checksum, 20, default);

    private static void AssertNewer(LsaHeader newer, LsaHeader older)
    {
        Assert.True(newer.CompareRecency(older) > 0);
        Assert.True(older.CompareRecency(newer) < 0);
    }
}
