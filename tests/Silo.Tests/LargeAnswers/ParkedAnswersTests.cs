using System.Text.Json;
using Microsoft.Extensions.Time.Testing;
using Pawl.Interfaces;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Silo.LargeAnswers;

namespace Pawl.Silo.Tests.LargeAnswers;

public sealed class ParkedAnswersTests
{
    private static readonly Lsa[] Large = [.. Enumerable.Range(0, 100).Select(id => Opaque(id, 60_000))];

    private static readonly Dictionary<string, DatabaseAnswer> Answers = new()
    {
        ["summary"] = new DatabaseSummary(
            new(7),
            [.. Enumerable.Range(0, 120_000).Select(id => Opaque(id, 0).Header)],
            [.. Large.Select((lsa, version) => new FloodedLsa(lsa, new(version)))])
        {
            LastChange = new(5),
        },
        ["found"] = new Found([.. Large]),
        ["receipts"] = new Receipts([.. Large.Select(lsa => new Receipt(Outcome.Older, Newer: lsa))]),
    };

    private readonly FakeTimeProvider _time = new();

    public static TheoryData<string> Kinds => [.. Answers.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_large_answer_is_fetched_in_small_parts_that_add_up_to_it_and_is_then_gone(string kind)
    {
        var answer = Answers[kind] with { AsOf = new(9), Gaps = [new(new(1), new(2))] };
        var parked = new ParkedAnswers(_time);
        Assert.True(AnswerParts.IsLarge(answer));

        var ticket = parked.Park(answer);
        List<DatabaseAnswer> parts = [];
        while (parked.NextPart(ticket) is { } part)
        {
            parts.Add(part);
            _time.Advance(ParkedAnswers.FetchTimeout * 0.9);
        }

        Assert.All(parts, part => Assert.InRange(Write(part).Length, 0, 2 * AnswerParts.PartBytes));
        Assert.True(Write(answer).SequenceEqual(Write(AnswerParts.Join(parts))));
        Assert.Throws<IOException>(() => parked.NextPart(ticket));
    }

    [Fact]
    public void An_answer_whose_reader_has_gone_is_dropped()
    {
        var parked = new ParkedAnswers(_time);
        var ticket = parked.Park(Answers["found"]);
        Assert.NotNull(parked.NextPart(ticket));

        _time.Advance(ParkedAnswers.FetchTimeout);

        Assert.Throws<IOException>(() => parked.NextPart(ticket));
    }

    private static Lsa Opaque(int id, int length) =>
        Lsa.Create(new(LsaType.OpaqueAs, new((uint)id), new(1)), default, LsaSequence.Initial, new byte[length]);

    private static byte[] Write(DatabaseAnswer answer) => JsonSerializer.SerializeToUtf8Bytes(answer, MessageJson.Options);
}
