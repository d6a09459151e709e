namespace Pawl.Silo.Hosting;

/// <summary>Orleans would abort the process with a dump. The command ends it with a message instead.</summary>
internal sealed class FatalErrors : IFatalErrorHandler
{
    private readonly TaskCompletionSource<string> _first = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task<string> First => _first.Task;

    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) =>
        _first.TrySetResult(
            (context ?? exception?.Message ?? "no reason given").Split(["\n", " Membership: "], StringSplitOptions.None)[0]);
}
