using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Pawl.Kubernetes;

/// <summary>A part of the controller. It runs from the silo's start to its stop, and starts over whenever it ends or fails.</summary>
internal abstract class ControllerService(IHostApplicationLifetime lifetime, TimeProvider time, ILoggerFactory logs) : BackgroundService
{
    private static readonly TimeSpan FaultPause = TimeSpan.FromSeconds(2);

    protected static TimeSpan PollInterval { get; } = TimeSpan.FromMilliseconds(500);

    protected TimeProvider Time => time;

    /// <summary>Exported logs carry the category, so it stays as it was released.</summary>
    protected ILogger Logger { get; } = logs.CreateLogger("Pawl.Silo.Kubernetes.Leadership");

    /// <summary>Runs the parts until one ends, then ends the others, and passes on how the first ended.</summary>
    protected static async Task Together(CancellationToken stopping, params Func<CancellationToken, Task>[] parts)
    {
        using var end = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var running = Array.ConvertAll(parts, part => part(end.Token));
        var first = await Task.WhenAny(running);
        await end.CancelAsync();
        await Task.WhenAll(running).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await first;
    }

    /// <summary>May return at once if there is nothing to do yet.</summary>
    protected abstract Task Serve(CancellationToken stopping);

    protected sealed override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(stoppingToken, lifetime.ApplicationStopping);
        await Task.Delay(Timeout.Infinite, lifetime.ApplicationStarted).WaitAsync(stopping.Token)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        while (!stopping.IsCancellationRequested)
        {
            var pause = FaultPause;
            try
            {
                await Serve(stopping.Token);
                pause = PollInterval;
            }
            catch (Exception failure) when (failure is IOException or OperationCanceledException)
            {
                // The store has raised its own alarm, or the silo is stopping.
            }
            catch (Exception failure)
            {
                // A fault here must not take the routers down with the silo.
                Logger.Faulted(failure);
            }

            await Task.Delay(pause, time, stopping.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
