using System.Diagnostics;
using System.Net;
using Grpc.Core;
using Microsoft.Extensions.Logging;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Configuration;
using Pawl.Transport.Trust;
using Pawl.Transport.Wire;
using Kind = Pawl.Transport.Wire.Proto.SiloFrame.KindOneofCase;
using Proto = Pawl.Transport.Wire.Proto;

namespace Pawl.Edge.Uplink;

/// <summary>Dials one address, serves its stream, and dials again.</summary>
internal sealed class SiloDialer(
    EdgeName name, IPEndPoint address, Credentials credentials, IEdge local, SiloDirectory directory, ILogger logger)
{
    /// <summary>
    /// A stream that ends sooner counts as a failed attempt. Otherwise two edges with one name would displace each other without a pause.
    /// </summary>
    private static readonly TimeSpan Stable = 2 * Backoff.Longest;

    private const int MaxTroubles = 8;

    private readonly Backoff _backoff = new();

    /// <summary>The failures logged since the last working stream, so that a retry does not log them again.</summary>
    private readonly HashSet<string> _troubles = [];

    /// <summary>When the silo accepted this attempt's greeting.</summary>
    private long? _welcomed;

    public async Task Run(CancellationToken cancellation)
    {
        while (true)
        {
            _welcomed = null;
            var trouble = await Attempt(cancellation).ConfigureAwait(false);
            cancellation.ThrowIfCancellationRequested();
            if (trouble is null || (_welcomed is { } since && Stopwatch.GetElapsedTime(since) > Stable))
                _backoff.Reset();

            if (trouble is not null && _welcomed is not null)
                logger.SiloLost(address, trouble);
            else if (trouble is not null && _troubles.Count < MaxTroubles && _troubles.Add(trouble))
                logger.SiloUnreachable(address, trouble);
            await Task.Delay(_backoff.Next(), cancellation).ConfigureAwait(false);
        }
    }

    /// <summary>
    /// Returns why the attempt ended. Null if it only waited: as a standby, or for another stream to the same silo to end.
    /// </summary>
    private async Task<string?> Attempt(CancellationToken cancellation)
    {
        using var attempt = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        attempt.CancelAfter(EdgeProtocol.GreetingTimeout);
        SiloConnection? connection = null;
        Task? otherStream;
        try
        {
            connection = new(address, credentials);
            var call = await connection.Open(attempt.Token).ConfigureAwait(false);
            var silo = await connection.ReadIntroduction(attempt.Token).ConfigureAwait(false);
            if (local is Standby { Ended.IsCompleted: false } standby && !await HoldBackGreeting(standby, attempt).ConfigureAwait(false))
                return null;
            otherStream = directory.Enter(silo);
            if (otherStream is null)
                return await Serve(silo, connection, call, attempt).ConfigureAwait(false);
        }
        catch (Exception failure)
        {
            return SiloConnection.Explain(failure, connection?.Peer, isWelcomed: _welcomed is not null);
        }
        finally
        {
            connection?.Dispose();
        }

        logger.SiloKnown(address);
        await otherStream.WaitAsync(cancellation).ConfigureAwait(false);
        return null;
    }

    /// <summary>False if the edge still stands by when the silo is about to stop waiting for the greeting.</summary>
    private static async Task<bool> HoldBackGreeting(Standby standby, CancellationTokenSource attempt)
    {
        standby.NoteAccepted();
        await standby.Ended.WaitAsync(attempt.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        attempt.CancelAfter(EdgeProtocol.GreetingTimeout);
        return !attempt.IsCancellationRequested;
    }

    private async Task<string> Serve(
        Guid silo,
        SiloConnection connection,
        AsyncDuplexStreamingCall<Proto.FromEdge, Proto.FromSilo> call,
        CancellationTokenSource attempt)
    {
        var dispatcher = new CallDispatcher(local, logger);
        var distrusted = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        credentials.Reloaded += CheckTrust;
        try
        {
            var lowest = EdgeProtocol.LowestVersion;
            var highest = EdgeProtocol.HighestVersion;
            dispatcher.Outgoing.TryPost(new() { Greeting = new() { Edge = name.Value, LowestVersion = lowest, HighestVersion = highest } });
            var writing = dispatcher.Outgoing.Drain(frames => call.RequestStream.WriteAsync(new() { Frames = { frames } }), attempt.Token);
            var reading = Read(silo, connection, call.ResponseStream, dispatcher, attempt);
            var first = await Task.WhenAny(reading, writing, dispatcher.Overwhelmed, distrusted.Task).ConfigureAwait(false);

            // A write fails only once the stream has ended. The reading side gets the reason, and reports it.
            if (first == writing)
                await Task.WhenAny(reading, Task.Delay(Backoff.Shortest)).ConfigureAwait(false);
            var ending = reading.IsCompleted ? reading : first;
            await attempt.CancelAsync().ConfigureAwait(false);
            await Task.WhenAll(reading, writing).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await ending.ConfigureAwait(false);
            return ending == distrusted.Task ? "the CA of its certificate was taken out of ca.pem"
                : ending == dispatcher.Overwhelmed ? "it does not read its answers"
                : "it closed the stream";
        }
        finally
        {
            credentials.Reloaded -= CheckTrust;
            dispatcher.CancelAll();
            directory.Leave(silo);
        }

        void CheckTrust()
        {
            if (connection.IsDistrusted)
                distrusted.TrySetResult();
            if (_welcomed is not null)
                RenewToken(dispatcher, connection);
        }
    }

    private void RenewToken(CallDispatcher dispatcher, SiloConnection connection)
    {
        if (credentials.Token is { } token && token != connection.Token)
            dispatcher.Outgoing.TryPost(new() { Token = token.Reveal() });
    }

    private async Task Read(
        Guid silo,
        SiloConnection connection,
        IAsyncStreamReader<Proto.FromSilo> reader,
        CallDispatcher dispatcher,
        CancellationTokenSource attempt)
    {
        while (await reader.MoveNext(CancellationToken.None).ConfigureAwait(false))
        {
            foreach (var frame in reader.Current.Frames)
            {
                Checked.Require((frame.KindCase == Kind.Welcome) == (_welcomed is null), "a welcome out of turn");
                switch (frame.KindCase)
                {
                    case Kind.Welcome:
                        var offered = frame.Welcome.Version is >= EdgeProtocol.LowestVersion and <= EdgeProtocol.HighestVersion;
                        Checked.Require(offered, "a protocol version that was not offered");
                        attempt.CancelAfter(Timeout.InfiniteTimeSpan);
                        _welcomed = Stopwatch.GetTimestamp();
                        _troubles.Clear();
                        logger.SiloConnected(address);
                        directory.Welcomed(silo);
                        RenewToken(dispatcher, connection);
                        break;
                    case Kind.Silos:
                        directory.Listed(silo, Addresses(frame.Silos));
                        break;
                    case Kind.Call:
                        dispatcher.Start(frame.Call);
                        break;
                    case Kind.Cancel:
                        dispatcher.Cancel(frame.Cancel);
                        break;
                }
            }
        }
    }

    private static IPEndPoint[] Addresses(Proto.Silos silos)
    {
        var sound = silos.Port is > 0 and <= ushort.MaxValue && silos.Addresses.All(bytes => bytes.Length is 4 or 16);
        Checked.Require(sound && silos.Addresses.Count <= EdgeProtocol.MaxSilos, "an impossible list of silos");
        return [.. silos.Addresses.Select(bytes => new IPEndPoint(new IPAddress(bytes.Span), (int)silos.Port))];
    }
}
