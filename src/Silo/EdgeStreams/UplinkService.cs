using System.Net;
using System.Security.Cryptography.X509Certificates;
using Google.Protobuf;
using Grpc.Core;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Pawl.Protocol.Configuration;
using Pawl.Transport.Trust;
using Pawl.Transport.Wire;
using Proto = Pawl.Transport.Wire.Proto;

namespace Pawl.Silo.EdgeStreams;

/// <summary>Serves each edge's stream from its greeting to its end.</summary>
internal sealed class UplinkService(
    EdgeConnections connections,
    Credentials credentials,
    IHostApplicationLifetime lifetime,
    ILogger<EdgeConnections> logger,
    TokenAuthenticator? tokens = null)
{
    private readonly ByteString _instance = ByteString.CopyFrom(Guid.NewGuid().ToByteArray());

    public async Task Open(IAsyncStreamReader<Proto.FromEdge> reader, IServerStreamWriter<Proto.FromSilo> writer, ServerCallContext context)
    {
        var http = context.GetHttpContext();
        var peer = http.Features.GetRequiredFeature<EdgePeer>();
        var certificate = http.Connection.ClientCertificate;

        var (session, why) = certificate is null && tokens is not null
            ? await tokens.Admit(http.Request.Headers.Authorization, peer.Remote).ConfigureAwait(false)
            : (null, null);

        // The certificate is checked for each stream, because ca.pem may have changed since the connection's handshake.
        if (why is not null || (session?.Node ?? credentials.Admit(certificate, Role.Edge, peer.Remote)?.Edge) is not { } name)
        {
            context.Status = new(StatusCode.Unauthenticated, why ?? "the silo does not accept this certificate");
            return;
        }

        if (await ReadGreeting(reader, writer).ConfigureAwait(false) is not { } greeting)
        {
            var reason = lifetime.ApplicationStopping.IsCancellationRequested ? EdgeProtocol.Stopping : "no greeting came";
            context.Status = new(StatusCode.Aborted, reason);
            return;
        }

        if (Refuse(greeting, name, session is null ? "certificate" : "token", peer.Remote) is { } refusal)
        {
            context.Status = refusal;
            return;
        }

        var edge = new RemoteEdge(new(name, peer.Remote, TimeProvider.System.GetUtcNow()), http.Connection.LocalPort);
        edge.Outgoing.TryPost(new() { Welcome = new() { Version = Math.Min(greeting.HighestVersion, EdgeProtocol.HighestVersion) } });
        context.Status = new(StatusCode.Aborted, await Serve(edge, certificate, session, reader, writer).ConfigureAwait(false));
    }

    /// <summary>Null if the edge hung up, which it does when it has a stream to this silo already, or sent something else.</summary>
    private async Task<Proto.Greeting?> ReadGreeting(IAsyncStreamReader<Proto.FromEdge> reader, IServerStreamWriter<Proto.FromSilo> writer)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(lifetime.ApplicationStopping);
        deadline.CancelAfter(EdgeProtocol.GreetingTimeout);
        try
        {
            var introduction = new Proto.SiloFrame { Introduction = new() { Instance = _instance } };
            await writer.WriteAsync(new() { Frames = { introduction } }, deadline.Token).ConfigureAwait(false);
            return await reader.MoveNext(deadline.Token).ConfigureAwait(false) && reader.Current.Frames is [var first]
                ? first.Greeting
                : null;
        }
        catch (Exception failure)
        {
            logger.NoGreeting(failure.Message);
            return null;
        }
    }

    private Status? Refuse(Proto.Greeting greeting, EdgeName name, string proof, IPEndPoint from)
    {
        if (greeting.Edge != name.Value)
        {
            var claim = EdgeName.TryParse(greeting.Edge, out _) ? $"edge {greeting.Edge}" : "an impossible name";
            return Refused(RefusalReason.WrongName, StatusCode.PermissionDenied, $"the {proof} of edge {name} was used for {claim}");
        }

        if (Math.Max(greeting.LowestVersion, EdgeProtocol.LowestVersion) <= Math.Min(greeting.HighestVersion, EdgeProtocol.HighestVersion))
            return null;
        return Refused(
            RefusalReason.Version,
            StatusCode.FailedPrecondition,
            $"edge {name} speaks protocol versions {greeting.LowestVersion} to {greeting.HighestVersion}, "
            + $"and the silo {EdgeProtocol.LowestVersion} to {EdgeProtocol.HighestVersion}");

        Status Refused(RefusalReason reason, StatusCode code, string explanation)
        {
            credentials.Refusals.Count(reason, from, explanation);
            return new(code, explanation);
        }
    }

    private async Task<string> Serve(
        RemoteEdge edge,
        X509Certificate2? certificate,
        TokenSession? session,
        IAsyncStreamReader<Proto.FromEdge> reader,
        IServerStreamWriter<Proto.FromSilo> writer)
    {
        using var end = new CancellationTokenSource();
        using var stopping = lifetime.ApplicationStopping.Register(() => edge.End(EdgeProtocol.Stopping));
        var pumps = Task.WhenAll(
            Pump(edge, edge.Outgoing.Drain(frames => writer.WriteAsync(new() { Frames = { frames } }, end.Token), end.Token)),
            Pump(edge, ReadAnswers(edge, session, reader, end.Token)),
            session is null ? Task.CompletedTask : Pump(edge, session.Follow(end.Token)));
        credentials.Reloaded += CheckTrust;
        try
        {
            logger.EdgeConnected(edge.Description.Name, edge.Description.Remote);
            connections.Add(edge);
            var reason = await edge.Ended.ConfigureAwait(false);
            var level = reason == EdgeProtocol.Stopping ? LogLevel.Information : LogLevel.Warning;
            logger.EdgeDisconnected(level, edge.Description.Name, edge.Description.Remote, reason);
            return reason;
        }
        finally
        {
            credentials.Reloaded -= CheckTrust;
            connections.Remove(edge);
            await end.CancelAsync().ConfigureAwait(false);
            await pumps.ConfigureAwait(false);
        }

        // A certificate that has merely expired does not end an open stream, since that would interrupt working routing.
        void CheckTrust()
        {
            if (credentials.Identify(certificate).Reason == RefusalReason.Untrusted)
                edge.End("the CA of the edge's certificate was taken out of the silo's ca.pem");
        }
    }

    private static async Task ReadAnswers(
        RemoteEdge edge, TokenSession? session, IAsyncStreamReader<Proto.FromEdge> reader, CancellationToken cancellation)
    {
        while (await reader.MoveNext(cancellation).ConfigureAwait(false))
        {
            foreach (var frame in reader.Current.Frames)
            {
                if (session is not null && frame.HasToken)
                    session.Renew(frame.Token);
                else
                    edge.Take(frame);
            }
        }
    }

    /// <summary>Any failure in reading or writing ends this one stream, and must not reach the host.</summary>
    private static async Task Pump(RemoteEdge edge, Task direction)
    {
        try
        {
            await direction.ConfigureAwait(false);
            edge.End("the edge closed it");
        }
        catch (Exception failure)
        {
            edge.End(failure switch
            {
                InvalidDataException => $"the edge sent {failure.Message}",
                InvalidProtocolBufferException => "the edge sent a message that is not protobuf",
                RpcException rpc => rpc.Status.Detail.TrimEnd('.'),
                _ => $"the connection was lost ({failure.GetBaseException().Message.TrimEnd('.')})",
            });
        }
    }
}
