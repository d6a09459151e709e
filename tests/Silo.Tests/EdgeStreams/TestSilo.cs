using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Pawl.Interfaces.Edges;
using Pawl.Silo.EdgeStreams;
using Pawl.Silo.Tests.Trust;
using Pawl.Transport.Trust;

namespace Pawl.Silo.Tests.EdgeStreams;

/// <summary>A web host with the edge listener, and a plain HTTP/2 listener that serves /other.</summary>
internal sealed class TestSilo : IAsyncDisposable
{
    private readonly WebApplication _application;

    public TestSilo(string certificates, IPEndPoint endPoint, Action<IServiceCollection>? add = null)
    {
        Credentials = Credentials.LoadSilo(certificates, Log);
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.Logging.AddProvider(Log).AddFilter("Microsoft", LogLevel.Warning);
        builder.Services.AddEdgeStreams(Credentials);
        add?.Invoke(builder.Services);

        // A stream that does not end by itself must fail the test, and not be cut.
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = Timeout.InfiniteTimeSpan);
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.ListenForEdges(endPoint);
            kestrel.Listen(IPAddress.Loopback, 0, plain => plain.Protocols = HttpProtocols.Http2);
        });
        _application = builder.Build();
        _application.MapGet("/other", () => "other");
    }

    public RecordedLog Log { get; } = new();

    public Credentials Credentials { get; }

    public EdgeConnections Connections => _application.Services.GetRequiredService<EdgeConnections>();

    public IPEndPoint EndPoint { get; private set; } = null!;

    public Uri PlainUrl => new(_application.Urls.Last());

    public async Task Start()
    {
        await _application.StartAsync();
        EndPoint = IPEndPoint.Parse(new Uri(_application.Urls.First()).Authority);
    }

    public Task Stop() => _application.StopAsync().Soon();

    public async Task<IEdge> Edge(string name = "west", IEdge? otherThan = null)
    {
        IEdge? edge = null;
        await Eventually.True(
            () => (edge = Connections.Find(new(name))) is not null && edge != otherThan,
            () => $"edge {name}:\n{string.Join('\n', Log.Lines)}");
        return edge!;
    }

    public async ValueTask DisposeAsync()
    {
        await Stop();
        await _application.DisposeAsync();
        Credentials.Dispose();
    }
}
