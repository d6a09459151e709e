using Pawl.Grains.Scheduling;
using Pawl.Interfaces.Grains;

namespace Pawl.Protocol.Tests.Simulation.Outside;

/// <summary>Somebody at the command line, who gives a router one command at a time and repeats it until it succeeds.</summary>
internal sealed class Operator(Process terminal, IRouterGrain router)
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(300);

    private readonly Queue<Func<IRouterGrain, Task>> _commands = [];

    public bool IsIdle => _commands.Count == 0;

    public void Run(Func<IRouterGrain, Task> command)
    {
        _commands.Enqueue(command);
        if (_commands.Count == 1)
            terminal.Start(RunAll);
    }

    /// <summary>Gives a command once, ahead of any that wait.</summary>
    public Task Try(Func<Task> command)
    {
        var outcome = new TaskCompletionSource<Task>();
        terminal.Start(() => outcome.SetResult(command()));
        return outcome.Task.Unwrap();
    }

    public void Leave() => terminal.Kill();

    private async Task RunAll()
    {
        while (_commands.TryPeek(out var command))
        {
            try
            {
                await command(router);
                _commands.Dequeue();
            }
            catch (Exception failure) when (failure.IsUnreachable() || failure is IOException or SupersededException)
            {
                await Task.Delay(RetryInterval, terminal);
            }
        }
    }
}
