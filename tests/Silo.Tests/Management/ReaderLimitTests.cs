using System.Net;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Time.Testing;
using Pawl.Management;

namespace Pawl.Silo.Tests.Management;

public sealed class ReaderLimitTests : IDisposable
{
    private readonly FakeTimeProvider _time = new();
    private readonly ReaderLimit _limit;

    public ReaderLimitTests() => _limit = new(_time);

    public void Dispose() => _limit.Dispose();

    [Fact]
    public async Task Readers_on_tcp_that_take_every_turn_hold_up_neither_the_socket_nor_a_small_table()
    {
        for (var reader = 0; reader < 16; reader++)
            await _limit.Admit(Request(ReadSize.Large, isOnTcp: true));
        var waiting = Enumerable.Range(0, 256).Select(_ => _limit.Admit(Request(ReadSize.Large, isOnTcp: true))).ToList();

        await IsRefused(_limit.Admit(Request(ReadSize.Large, isOnTcp: true)));
        await _limit.Admit(Request(ReadSize.Large, isOnTcp: false));
        await _limit.Admit(Request(ReadSize.Small, isOnTcp: true));
        Assert.DoesNotContain(waiting, turn => turn.IsCompleted);

        _time.Advance(ReaderLimit.WaitTimeout);
        await Task.WhenAll(waiting.Select(IsRefused));
    }

    [Fact]
    public async Task A_reader_that_stops_reading_is_cut_off_on_tcp_and_not_on_the_socket()
    {
        HttpContext[] readers = [Request(ReadSize.Large, true), Request(ReadSize.Large, true), Request(ReadSize.Large, isOnTcp: false)];
        await Task.WhenAll(readers.Select(_limit.Admit));

        _time.Advance(ReaderLimit.WaitTimeout / 2);
        ReaderLimit.NoteProgress(readers[0]);
        _time.Advance(ReaderLimit.WaitTimeout / 2);

        Assert.Equal([false, true, false], readers.Select(reader => reader.RequestAborted.IsCancellationRequested));
    }

    private static async Task IsRefused(Task turn) =>
        Assert.Equal(HttpStatusCode.TooManyRequests, (await Assert.ThrowsAsync<ManagementException>(() => turn)).Status);

    private static DefaultHttpContext Request(ReadSize size, bool isOnTcp)
    {
        var http = new DefaultHttpContext { Connection = { RemoteIpAddress = isOnTcp ? IPAddress.Loopback : null } };
        http.Features.Set<IHttpRequestLifetimeFeature>(new Lifetime());
        http.SetEndpoint(new(null, new(size), null));
        return http;
    }

    private sealed class Lifetime : IHttpRequestLifetimeFeature
    {
        public CancellationToken RequestAborted { get; set; }

        public void Abort() => RequestAborted = new(canceled: true);
    }
}
