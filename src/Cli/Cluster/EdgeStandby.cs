using Microsoft.Extensions.Logging;
using Pawl.Cli.Running;
using Pawl.Edge.Uplink;
using Pawl.Silo.Hosting;
using Pawl.Transport.Trust;

namespace Pawl.Cli.Cluster;

/// <summary><c>pawl edge --standby</c>: waits beside a running edge, so that the link is not silent while a process starts.</summary>
internal static class EdgeStandby
{
    /// <summary>
    /// Well below the delay of the chart's first probe, so that an edge that cannot work exits before the running one is stopped.
    /// </summary>
    private static readonly TimeSpan TrialTimeout = TimeSpan.FromSeconds(7);

    private static readonly TimeSpan LockPoll = TimeSpan.FromMilliseconds(50);

    /// <summary>Returns the state folder once it is free. Null if the process is asked to stop first.</summary>
    /// <exception cref="StartException">No silo accepts this edge, while the other still runs.</exception>
    public static async Task<StateFolder?> Wait(
        string path, string[] seeds, Credentials credentials, ILogger logger, CancellationToken stopping)
    {
        if (StateFolder.TryOpen(path) is { } free)
            return free;

        // The trial also loads the code of TLS and gRPC, which is most of an edge's start.
        using var deadline = new CancellationTokenSource(TrialTimeout);
        var trial = SiloTrial.Run(seeds, credentials, deadline.Token);
        var hasPassed = false;
        try
        {
            while (!stopping.IsCancellationRequested)
            {
                if (StateFolder.TryOpen(path) is { } folder)
                {
                    logger.TakingOver();
                    return folder;
                }

                if (!hasPassed && trial.IsCompleted)
                {
                    if (await trial is { } trouble)
                        throw new StartException($"This edge cannot stand by for the one that has {path}: {trouble}.");
                    logger.StandingBy(path);
                    hasPassed = true;
                }

                await Task.Delay(LockPoll, CancellationToken.None);
            }

            return null;
        }
        finally
        {
            await deadline.CancelAsync();
        }
    }
}
