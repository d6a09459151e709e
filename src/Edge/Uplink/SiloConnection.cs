using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using Grpc.Core;
using Grpc.Net.Client;
using Pawl.Transport.Trust;
using Pawl.Transport.Wire;
using Proto = Pawl.Transport.Wire.Proto;

namespace Pawl.Edge.Uplink;

/// <summary>One TCP connection with one stream on it. It is never reused, so gRPC's own reconnection and back-off play no part.</summary>
internal sealed class SiloConnection(IPEndPoint address, Credentials credentials) : IDisposable
{
    /// <summary>
    /// After a partition heals, a new connection attempt gets through sooner than TCP's backed-off retransmission of an old one.
    /// </summary>
    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(2);

    private readonly Socket _socket = new(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
    private GrpcChannel? _channel;
    private AsyncDuplexStreamingCall<Proto.FromEdge, Proto.FromSilo>? _call;
    private X509Certificate2? _peer;

    /// <summary>Null until the handshake has come to the silo's certificate.</summary>
    public Identification? Peer { get; private set; }

    /// <summary>
    /// The token that the stream was opened with. It is sent only after the TLS handshake has proved that the peer is a silo.
    /// </summary>
    public AccountToken? Token { get; } = credentials.Token;

    public bool IsDistrusted => _peer is not null && credentials.Identify(_peer).Reason == RefusalReason.Untrusted;

    public async Task<AsyncDuplexStreamingCall<Proto.FromEdge, Proto.FromSilo>> Open(CancellationToken cancellation)
    {
        using (var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation))
        {
            deadline.CancelAfter(ConnectTimeout);
            await _socket.ConnectAsync(address, deadline.Token).ConfigureAwait(false);
        }

        _channel = GrpcChannel.ForAddress($"https://{address}", new()
        {
            HttpClient = new(Handler()) { Timeout = Timeout.InfiniteTimeSpan },
            DisposeHttpClient = true,
            MaxReceiveMessageSize = EdgeProtocol.MaxMessageSize,
            MaxSendMessageSize = EdgeProtocol.MaxMessageSize,
            CompressionProviders = [],
        });
        var options = new CallOptions(Token is null ? null : new() { { "authorization", $"Bearer {Token.Reveal()}" } }, null, cancellation);
        _call = _channel.CreateCallInvoker().AsyncDuplexStreamingCall(EdgeProtocol.Open, null, options);
        return _call;
    }

    /// <summary>A silo introduces itself once it has accepted the edge's certificate or token. Returns which silo it is.</summary>
    public async Task<Guid> ReadIntroduction(CancellationToken cancellation)
    {
        var frames = _call!.ResponseStream;
        var introduced = await frames.MoveNext(cancellation).ConfigureAwait(false);
        Checked.Require(introduced && frames.Current.Frames is [{ Introduction: not null }], "no introduction");
        return Checked.Instance(frames.Current.Frames[0].Introduction.Instance);
    }

    /// <summary>Why an attempt or a stream failed, as a clause.</summary>
    public static string Explain(Exception failure, Identification? peer, bool isWelcomed) => failure switch
    {
        _ when peer is { Reason: { } reason } => $"this edge refuses it as {reason.Name()}: {peer.Explanation}",
        InvalidDataException => $"it sent {failure.Message}",
        OperationCanceledException or RpcException { StatusCode: StatusCode.Cancelled } => "it does not answer",
        RpcException { Status.DebugException: null } rpc => Checked.Text(rpc.Status.Detail).TrimEnd('.'),

        // HTTP/2's orderly close can overtake the reason that the stream ended with.
        _ when failure.GetBaseException() is HttpProtocolException { ErrorCode: 0 } => EdgeProtocol.Stopping,
        _ when peer is not null && !isWelcomed =>
            "it hung up after the TLS handshake, as a silo does that refuses this edge's certificate; its log says why",
        _ => failure.GetBaseException().Message.TrimEnd('.'),
    };

    public void Dispose()
    {
        _call?.Dispose();
        _channel?.Dispose();
        _socket.Dispose();
    }

    private SocketsHttpHandler Handler() => new()
    {
        UseProxy = false,
        UseCookies = false,
        AllowAutoRedirect = false,
        ActivityHeadersPropagator = null,
        ConnectCallback = (_, _) => new(new NetworkStream(_socket, ownsSocket: true)),
        InitialHttp2StreamWindowSize = 1 << 20,
        KeepAlivePingDelay = EdgeProtocol.PingDelay,
        KeepAlivePingTimeout = EdgeProtocol.PingTimeout,
        SslOptions = new SslClientAuthenticationOptions
        {
            ClientCertificateContext = credentials.CertificateContext,
            CertificateChainPolicy = credentials.ChainPolicy(),
            AllowTlsResume = false,
            RemoteCertificateValidationCallback = (_, certificate, _, _) =>
            {
                // A copy, because the TLS stream disposes of its own.
                _peer = certificate is null ? null : X509CertificateLoader.LoadCertificate(certificate.GetRawCertData());
                Peer = credentials.Identify(_peer).As(Role.Silo);
                return Peer.Identity is not null;
            },
        },
    };
}
