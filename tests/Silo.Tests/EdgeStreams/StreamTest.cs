using System.Net;
using Pawl.Interfaces.Edges;
using Pawl.Silo.Tests.Trust;
using Pawl.Transport.Trust;

namespace Pawl.Silo.Tests.EdgeStreams;

/// <summary>Silos and edges over real TLS on loopback. One test runs at a time, so that none starves another's keep-alive.</summary>
[Collection(nameof(StreamTest))]
public abstract class StreamTest : IAsyncDisposable
{
    private protected static readonly WatchLinks Endless = new(Guid.Empty, 0);

    private readonly Stack<IAsyncDisposable> _started = [];

    private protected TestAuthority Ca { get; } = new();

    private protected TestAuthority OtherCa { get; } = new();

    private protected static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public async ValueTask DisposeAsync()
    {
        foreach (var started in _started)
            await started.DisposeAsync();
        Ca.Dispose();
        OtherCa.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static async Task AssertAnswers(IEdge edge) =>
        Assert.IsType<Detached>(await edge.Call(new DescribeEdge(), Cancellation).Soon());

    private protected T Own<T>(T started)
        where T : IAsyncDisposable
    {
        _started.Push(started);
        return started;
    }

    private protected async Task<TestSilo> StartSilo(IPEndPoint? endPoint = null, TestAuthority? ca = null)
    {
        var silo = Own(new TestSilo(Folder(ca ?? Ca, Identity.Silo), endPoint ?? new(IPAddress.Loopback, 0)));
        await silo.Start();
        return silo;
    }

    private protected TestEdge StartEdge(params IPEndPoint[] seeds) => StartEdge([.. seeds.Select(seed => seed.ToString())], null);

    private protected TestEdge StartEdge(string[] seeds, Func<string, IPAddress[]>? resolve) =>
        Own(new TestEdge(Folder(Ca, TestAuthority.Edge("west")), "west", seeds, resolve));

    private protected async Task<(TestSilo Silo, TestEdge Edge, IEdge Remote)> Connect()
    {
        var silo = await StartSilo();
        return (silo, StartEdge(silo.EndPoint), await silo.Edge());
    }

    private static string Folder(TestAuthority ca, Identity owner) =>
        Directory.Exists(ca.Folder.FolderOf(owner)) ? ca.Folder.Root : ca.Install(owner);
}
