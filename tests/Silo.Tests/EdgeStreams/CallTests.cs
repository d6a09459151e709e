using Google.Protobuf;
using Pawl.Edge.Uplink;
using Pawl.Interfaces.Edges;
using Pawl.Silo.Tests.Trust;
using Pawl.Transport.Wire;
using Proto = Pawl.Transport.Wire.Proto;

namespace Pawl.Silo.Tests.EdgeStreams;

public sealed class CallTests : StreamTest
{
    [Fact]
    public async Task Each_of_many_calls_at_once_gets_its_own_answer()
    {
        var (_, edge, remote) = await Connect();
        edge.Answer = request => new HighWaterMarks(((GetHighWaterMarks)request).Router.Value, default);
        var numbers = Enumerable.Range(0, 5000).Select(number => (uint)number).ToList();

        var calls = numbers.Select(number => Task.Run(() => remote.Ask(new GetHighWaterMarks(new(number), "eth0"), Cancellation)));

        Assert.Equal(numbers, (await Task.WhenAll(calls).Soon()).Select(marks => marks.BootCount));
    }

    [Fact]
    public async Task Cancelling_a_waiting_call_cancels_it_at_the_edge_and_no_other()
    {
        var (_, edge, remote) = await Connect();
        using var cancellation = new CancellationTokenSource();
        var (cancelled, other) = (remote.Call(Endless, cancellation.Token), remote.Call(Endless, Cancellation));
        await Eventually.True(() => edge.Waiting == 2);

        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(cancelled.Soon);
        await Eventually.True(() => edge.Waiting == 1);
        await AssertAnswers(remote);
        Assert.False(other.IsCompleted);
    }

    [Fact]
    public async Task An_answer_that_crosses_its_cancellation_is_ignored()
    {
        var silo = await StartSilo();
        var edge = Own(new ScriptedEdge(silo, Ca.Certificate(TestAuthority.Edge("west"))));
        await edge.Greet("west");
        var remote = await silo.Edge();
        using var cancellation = new CancellationTokenSource();
        _ = remote.Call(Endless, cancellation.Token);
        var second = remote.Call(Endless, Cancellation);
        await cancellation.CancelAsync();

        await edge.Send(new Proto.EdgeFrame { Answer = new() { Id = 1, Transmitted = new() } });
        await edge.Send(new Proto.EdgeFrame { Answer = new() { Id = 2, Detached = new() } });

        Assert.IsType<Detached>(await second.Soon());
    }

    [Fact]
    public async Task An_exception_in_the_edge_becomes_a_refusal_and_is_logged_once()
    {
        var (_, edge, remote) = await Connect();
        edge.Answer = _ => throw new IOException("Disk full.");

        for (var i = 0; i < 3; i++)
            Assert.Equal(new Refusal(RefusalKind.Failed, "Disk full."), await remote.Call(Endless, Cancellation).Soon());
        Assert.Equal(1, edge.Log.Count("A WatchLinks request failed"));
    }

    [Fact]
    public async Task Calls_beyond_the_limit_are_refused_until_others_end()
    {
        var (_, edge, remote) = await Connect();
        using var cancellation = new CancellationTokenSource();
        for (var i = 0; i < EdgeProtocol.MaxCalls; i++)
            _ = remote.Call(Endless, cancellation.Token);
        await Eventually.True(() => edge.Waiting == EdgeProtocol.MaxCalls);

        Assert.StartsWith("Edge west has 16384", Assert.IsType<Refusal>(await remote.Call(Endless, Cancellation).Soon()).Message);
        await cancellation.CancelAsync();
        await AssertAnswers(remote);
    }

    [Fact]
    public async Task An_edge_refuses_a_request_from_a_newer_silo_and_answers_the_next()
    {
        var dispatcher = new CallDispatcher(StartEdge(), new RecordedLog());

        // Id 1, and an empty message in field 100.
        dispatcher.Start(Proto.Call.Parser.ParseFrom([0x08, 1, 0xA2, 0x06, 0]));
        dispatcher.Start(new() { Id = 2, DescribeEdge = new() });

        var answers = (await Batches(dispatcher.Outgoing, 2)).SelectMany(batch => batch).Select(frame => frame.Answer).ToList();
        Assert.Equal([1ul, 2ul], answers.Select(answer => answer.Id));
        Assert.Contains("does not know. If the silo is newer, upgrade the edge.", answers[0].Refusal.Message);
        Assert.NotNull(answers[1].Detached);
    }

    [Fact]
    public async Task An_edge_keeps_the_limit_on_calls_even_if_the_silo_does_not()
    {
        var dispatcher = new CallDispatcher(StartEdge(), new RecordedLog());

        for (var id = 1ul; id <= EdgeProtocol.MaxCalls + 1; id++)
            dispatcher.Start(new() { Id = id, WatchLinks = RequestMapping.Write(Endless).WatchLinks });

        var answer = (await Batches(dispatcher.Outgoing, 1))[0][0].Answer;
        Assert.Equal((EdgeProtocol.MaxCalls + 1ul, true), (answer.Id, answer.Refusal is not null));
        dispatcher.CancelAll();
    }

    [Fact]
    public async Task Waiting_frames_leave_in_order_in_few_writes_of_bounded_size()
    {
        var queue = new FrameQueue<Proto.Attached>();
        var frames = Enumerable.Range(0, 600).Select(_ => new Proto.Attached { Memento = ByteString.CopyFrom(new byte[1021]) }).ToList();
        Assert.All(frames, frame => Assert.True(queue.TryPost(frame)));

        var batches = await Batches(queue, frames.Count);

        Assert.Equal([256, 256, 88], batches.Select(batch => batch.Count));
        Assert.Equal(frames, batches.SelectMany(batch => batch), ReferenceEqualityComparer.Instance);
    }

    [Fact]
    public async Task A_queue_is_bounded_in_bytes_and_in_frames_and_has_room_again_once_written()
    {
        var queue = new FrameQueue<Proto.Attached>();
        var large = new Proto.Attached { Memento = ByteString.CopyFrom(new byte[(1 << 20) - 4]) };

        Assert.Equal(128, Enumerable.Range(0, 200).Count(_ => queue.TryPost(large)));
        Assert.Equal(65_536 - 128, Enumerable.Range(0, 70_000).Count(_ => queue.TryPost(new())));
        await Batches(queue, 65_536);
        Assert.True(queue.TryPost(large));
    }

    /// <summary>The field's tag and length take five bytes.</summary>
    [Theory]
    [InlineData(0, true)]
    [InlineData(1, false)]
    public void A_frame_has_34_mebibytes_at_most(int excess, bool fits) => Assert.Equal(
        fits, new FrameQueue<Proto.Attached>().TryPost(new() { Memento = ByteString.CopyFrom(new byte[(34 << 20) - 5 + excess]) }));

    private static async Task<List<List<T>>> Batches<T>(FrameQueue<T> queue, int frames)
        where T : IMessage
    {
        using var enough = new CancellationTokenSource();
        List<List<T>> batches = [];
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => queue.Drain(Write, enough.Token).Soon());
        return batches;

        Task Write(List<T> batch)
        {
            batches.Add([.. batch]);
            return (frames -= batch.Count) > 0 ? Task.CompletedTask : enough.CancelAsync();
        }
    }
}
