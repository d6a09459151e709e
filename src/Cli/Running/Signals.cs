using System.Runtime.InteropServices;
using System.Threading.Channels;

namespace Pawl.Cli.Running;

/// <summary>SIGTERM and SIGINT ask for a clean stop, and a second one ends the process at once. SIGHUP asks for a reload.</summary>
internal sealed class Signals : IDisposable
{
    private readonly CancellationTokenSource _stopping;
    private readonly Channel<bool> _hangups = Channel.CreateBounded<bool>(1);
    private readonly PosixSignalRegistration[] _registrations;

    public Signals(CancellationToken cancellation)
    {
        _stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        _stopping.Token.Register(() => _hangups.Writer.TryComplete());
        _registrations =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop),
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop),
            PosixSignalRegistration.Create(PosixSignal.SIGHUP, signal =>
            {
                signal.Cancel = true;
                _hangups.Writer.TryWrite(true);
            }),
        ];
    }

    public CancellationToken Stopping => _stopping.Token;

    /// <summary>The stop was asked for with SIGTERM, as a service manager does.</summary>
    public bool IsTerminated { get; private set; }

    /// <summary>Ends when a stop is asked for. Signals that come while one is being handled count as one.</summary>
    public IAsyncEnumerable<bool> Hangups => _hangups.Reader.ReadAllAsync();

    /// <summary>Waits for a stop.</summary>
    /// <param name="startAgain">If the silo fails, restart the process instead of exiting.</param>
    /// <exception cref="CommandException">The silo failed first.</exception>
    public async Task Wait(Task<string> failed, bool startAgain = false)
    {
        if (await Task.WhenAny(failed, Task.Delay(Timeout.Infinite, Stopping)) != failed)
            return;
        await _stopping.CancelAsync();
        throw new CommandException(
            $"This silo cannot go on, and {(startAgain ? "starts" : "must be started")} again. The reason: {await failed}",
            startAgain ? ExitStatus.StartAgain : ExitStatus.Failure);
    }

    public void Dispose()
    {
        foreach (var registration in _registrations)
            registration.Dispose();
        _stopping.Dispose();
    }

    private void Stop(PosixSignalContext signal)
    {
        signal.Cancel = !_stopping.IsCancellationRequested;
        IsTerminated = signal.Signal == PosixSignal.SIGTERM;
        _ = _stopping.CancelAsync();
    }
}
