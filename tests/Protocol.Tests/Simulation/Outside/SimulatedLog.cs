using Microsoft.Extensions.Logging;

namespace Pawl.Protocol.Tests.Simulation.Outside;

/// <summary>Puts log lines into the trace. An error, which the grains log for an exception that nothing expected, fails the run.</summary>
internal sealed class SimulatedLog<T>(Timeline time, object source) : ILogger<T>
{
    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Error || time.Trace is not null;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        time.Log(source, formatter(state, exception));
        if (logLevel >= LogLevel.Error)
            time.Fail(exception ?? new InvalidOperationException(formatter(state, null)));
    }
}
