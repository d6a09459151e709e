using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Logging;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Configuration;
using Pawl.Transport.Trust;
using Pawl.Transport.Wire;

namespace Pawl.Edge.Uplink;

/// <summary>Keeps one stream to every silo, and passes their calls to the local edge.</summary>
/// <param name="seeds">Each as <see cref="Seed.Parse"/> reads it; a bad one throws its <see cref="FormatException"/> here.</param>
/// <param name="local">Calls of one stream start in order on its reading thread, so they should not block for long. It may be a
/// <see cref="Standby"/>.</param>
public sealed class Uplinks(EdgeName name, IEnumerable<string> seeds, Credentials credentials, IEdge local, ILogger logger)
{
    private static readonly TimeSpan ResolveInterval = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan RecallInterval = TimeSpan.FromMilliseconds(250);

    private readonly Seed[] _seeds = [.. seeds.Select(Seed.Parse).Distinct()];
    private readonly SiloDirectory _directory = new();
    private IPEndPoint[] _saved = [];

    /// <summary>Where the list of silos is kept for the next edge, and where an earlier edge has left its own.</summary>
    public string? StateFolder { get; init; }

    /// <summary>How many silos have accepted this edge and still have its stream.</summary>
    public int Connected => _directory.Connected;

    internal Func<string, CancellationToken, Task<IPAddress[]>> Resolve { get; init; } = Dns.GetHostAddressesAsync;

    /// <summary>Returns, without throwing, when it is cancelled and every stream is closed.</summary>
    public async Task Run(CancellationToken cancellation)
    {
        List<Task> running = [.. _seeds.Select(seed => Task.Run(() => Follow(seed, cancellation), CancellationToken.None))];
        Dictionary<IPEndPoint, CancellationTokenSource> dialled = [];
        var file = StateFolder is null ? null : new SiloListFile(StateFolder, _seeds);
        if (file is not null)
            running.Add(Task.Run(() => Recall(file, cancellation), CancellationToken.None));
        try
        {
            while (true)
            {
                var wanted = await _directory.NextAddresses(cancellation).ConfigureAwait(false);
                foreach (var (address, stop) in dialled.Where(pair => !wanted.Contains(pair.Key)).ToList())
                {
                    logger.SiloDropped(address);
                    dialled.Remove(address);
                    await stop.CancelAsync().ConfigureAwait(false);
                    stop.Dispose();
                }

                running.RemoveAll(task => task.IsCompleted);
                foreach (var address in wanted.Where(address => !dialled.ContainsKey(address)))
                {
                    dialled[address] = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
                    var stop = dialled[address].Token;
                    var dialer = new SiloDialer(name, address, credentials, local, _directory, logger);
                    running.Add(Task.Run(() => dialer.Run(stop), CancellationToken.None));
                }

                if (file is not null)
                    Save(file);
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            await Task.WhenAll(running).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            foreach (var stop in dialled.Values)
                stop.Dispose();
        }
    }

    /// <summary>No silo lists the silos to an edge that stands by, so that one follows the file of the edge that runs.</summary>
    private async Task Recall(SiloListFile file, CancellationToken cancellation)
    {
        while (_directory.Announced.Length == 0)
        {
            _directory.Recalled([.. file.Read().Take(EdgeProtocol.MaxSilos)]);
            await Task.Delay(RecallInterval, cancellation).ConfigureAwait(false);
        }
    }

    private void Save(SiloListFile file)
    {
        var announced = _directory.Announced;
        if (announced.ToHashSet().SetEquals(_saved))
            return;

        _saved = announced;
        try
        {
            file.Write(announced);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            logger.SilosNotSaved(failure.Message);
        }
    }

    /// <summary>A name that stops resolving keeps its last addresses: DNS may itself depend on this router.</summary>
    private async Task Follow(Seed seed, CancellationToken cancellation)
    {
        if (IPAddress.TryParse(seed.Host, out var address))
        {
            _directory.Resolved(seed, [address]);
            return;
        }

        var backoff = new Backoff();
        var failing = false;
        while (true)
        {
            try
            {
                var addresses = await Resolve(seed.Host, cancellation).WaitAsync(cancellation).ConfigureAwait(false);
                if (addresses.Length == 0)
                    throw new SocketException((int)SocketError.NoData);
                _directory.Resolved(seed, addresses.Take(EdgeProtocol.MaxSilos));
                if (failing)
                    logger.SeedResolves(seed.Host);
                failing = false;
                backoff.Reset();
            }
            catch (SocketException failure)
            {
                if (!failing)
                    logger.SeedDoesNotResolve(seed.Host, failure.Message);
                failing = true;
            }

            await Task.Delay(failing ? backoff.Next() : ResolveInterval, cancellation).ConfigureAwait(false);
        }
    }
}
