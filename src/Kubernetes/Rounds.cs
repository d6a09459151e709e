using System.Threading.Channels;

namespace Pawl.Kubernetes;

/// <summary>Work that brings Pawl in line with Kubernetes, or the other way round.</summary>
internal interface IReconciler
{
    /// <summary>False if something is left to try again.</summary>
    /// <param name="audit">Trust nothing that earlier rounds have learned.</param>
    Task<bool> Reconcile(bool audit, CancellationToken cancellation);
}

/// <summary>Runs one reconciler after each change, and from time to time.</summary>
/// <param name="interval">The longest pause between rounds.</param>
internal sealed class Rounds(TimeProvider time, TimeSpan interval)
{
    public static readonly TimeSpan AuditInterval = TimeSpan.FromSeconds(30);

    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(2);

    /// <summary>Gathers the events of one rollout into one round.</summary>
    private static readonly TimeSpan Settling = TimeSpan.FromMilliseconds(100);

    private readonly Channel<bool> _changes = Channel.CreateBounded<bool>(1);

    /// <summary>Thread-safe, and never blocks.</summary>
    public void NoteChange() => _changes.Writer.TryWrite(true);

    public async Task Run(IReconciler reconciler, CancellationToken cancellation)
    {
        var audited = time.GetTimestamp();
        while (true)
        {
            _changes.Reader.TryRead(out _);
            var audit = time.GetElapsedTime(audited) >= AuditInterval;
            var isDone = false;
            audited = audit ? time.GetTimestamp() : audited;
            try
            {
                isDone = await reconciler.Reconcile(audit, cancellation);
            }
            catch (IOException)
            {
                // The store has raised its own alarm.
            }

            using var pause = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            pause.CancelAfter(isDone || interval < RetryInterval ? interval : RetryInterval);
            await ((Task)_changes.Reader.WaitToReadAsync(pause.Token).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await Task.Delay(Settling, time, cancellation);
        }
    }
}
