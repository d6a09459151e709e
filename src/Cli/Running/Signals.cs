using System.Runtime.InteropServices;
using System.Threading.Channels;

namespace Pawl.Cli.Running;

/// <summary>SIGTERM, SIGINT and SIGUSR2 ask for a stop, and a second one ends the process at once. SIGHUP asks for a reload.</summary>
internal sealed class Signals : IDisposable
{
    /// <summary>Linux's number.</summary>
    private const PosixSignal User2 = (PosixSignal)12;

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
            .. OperatingSystem.IsLinux() ? [PosixSignalRegistration.Create(User2, Stop)] : Array.Empty<PosixSignalRegistration>(),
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

    /// <summary>The stop was asked for with SIGUSR2: another process is about to take over.</summary>
    public bool IsHandingOver { get; private set; }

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
        IsHandingOver = signal.Signal == User2;
        _ = _stopping.CancelAsync();
    }
}
