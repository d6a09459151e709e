using System.Net;
using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using Google.Protobuf;
using Grpc.Core;
using Grpc.Net.Client;
using Pawl.Silo.Tests.Trust;
using Pawl.Transport.Wire;
using Proto = Pawl.Transport.Wire.Proto;

namespace Pawl.Silo.Tests.EdgeStreams;

/// <summary>A client of the edge port that presents any certificate and sends any bytes.</summary>
internal sealed class ScriptedEdge : IAsyncDisposable
{
    private readonly GrpcChannel _channel;
    private readonly AsyncDuplexStreamingCall<byte[], Proto.FromSilo> _call;

    public ScriptedEdge(TestSilo silo, X509Certificate2? certificate)
    {
        var open = EdgeProtocol.Open;
        var bytes = Marshallers.Create<byte[]>(message => message, message => message);
        var options = new GrpcChannelOptions { HttpClient = Client(silo, certificate), DisposeHttpClient = true };
        _channel = GrpcChannel.ForAddress($"https://{silo.EndPoint}", options);
        _call = _channel.CreateCallInvoker().AsyncDuplexStreamingCall(
            new Method<byte[], Proto.FromSilo>(open.Type, open.ServiceName, open.Name, bytes, open.ResponseMarshaller), null, default);
    }

    public static HttpClient Client(TestSilo silo, X509Certificate2? certificate) => new(new SocketsHttpHandler
    {
        UseProxy = false,
        SslOptions = new SslClientAuthenticationOptions
        {
            ClientCertificateContext = certificate is null ? null : SslStreamCertificateContext.Create(certificate, null, offline: true),
            RemoteCertificateValidationCallback = (_, peer, _, _) => silo.Credentials.Certificate.Equals(peer),
        },
    })
    {
        DefaultRequestVersion = HttpVersion.Version20,
        DefaultVersionPolicy = HttpVersionPolicy.RequestVersionExact,
    };

    /// <summary>Returns the version that the silo chose.</summary>
    public async Task<uint> Greet(string name, uint lowest = 1, uint highest = 1)
    {
        await Read();
        await Send(new Proto.EdgeFrame { Greeting = new() { Edge = name, LowestVersion = lowest, HighestVersion = highest } });
        return (await Read())[0].Welcome.Version;
    }

    public Task Send(Proto.EdgeFrame frame) => Send(new Proto.FromEdge { Frames = { frame } }.ToByteArray());

    public Task Send(byte[] message) => _call.RequestStream.WriteAsync(message).Soon();

    public async Task<IReadOnlyList<Proto.SiloFrame>> Read()
    {
        Assert.True(await _call.ResponseStream.MoveNext(CancellationToken.None).Soon());
        return _call.ResponseStream.Current.Frames;
    }

    public ValueTask DisposeAsync()
    {
        _call.Dispose();
        _channel.Dispose();
        return ValueTask.CompletedTask;
    }
}
