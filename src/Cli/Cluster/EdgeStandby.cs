using Microsoft.Extensions.Logging;
using Pawl.Cli.Running;
using Pawl.Edge.Uplink;
using Pawl.Silo.Hosting;

namespace Pawl.Cli.Cluster;

/// <summary><c>pawl edge --standby</c>: waits beside a running edge, so that the link is not silent while a process starts.</summary>
internal static class EdgeStandby
{
    /// <summary>
    /// Well below the delay of the chart's first probe, so that an edge that cannot work exits before the running one is stopped.
    /// </summary>
    private static readonly TimeSpan TrialTimeout = TimeSpan.FromSeconds(7);

    private static readonly TimeSpan LockPoll = TimeSpan.FromMilliseconds(20);

    /// <summary>Returns the state folder once it is free. Null if the process is asked to stop first.</summary>
    /// <param name="standby">Its streams are being opened meanwhile.</param>
    /// <exception cref="StartException">No silo accepts this edge, while the other still runs.</exception>
    public static async Task<StateFolder?> Wait(string path, Standby standby, ILogger logger, CancellationToken stopping)
    {
        if (StateFolder.TryOpen(path) is { } free)
            return free;

        var began = TimeProvider.System.GetTimestamp();
        var isReady = false;
        while (!stopping.IsCancellationRequested)
        {
            if (StateFolder.TryOpen(path) is { } folder)
            {
                logger.TakingOver();
                return folder;
            }

            if (!isReady && standby.IsAccepted)
            {
                logger.StandingBy(path);
                isReady = true;
            }

            if (!isReady && TimeProvider.System.GetElapsedTime(began) > TrialTimeout)
                throw new StartException($"This edge cannot stand by for the one that has {path}: no silo accepts it. Its log says why.");
            await Task.Delay(LockPoll, CancellationToken.None);
        }

        return null;
    }
}
