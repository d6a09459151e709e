using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace Pawl.Silo.Tests.Trust;

/// <summary>Keeps what an operator would see at the default level.</summary>
internal sealed class RecordedLog : ILogger, ILoggerProvider
{
    private readonly ConcurrentQueue<string> _lines = [];

    public IReadOnlyCollection<string> Lines => _lines;

    public int Count(string text) => _lines.Count(line => line.Contains(text, StringComparison.Ordinal));

    public Task Shows(string text) => Eventually.True(() => Count(text) > 0, () => $"'{text}' in:\n{string.Join('\n', _lines)}");

    public void Log<TState>(LogLevel level, EventId id, TState state, Exception? exception, Func<TState, Exception?, string> format) =>
        _lines.Enqueue($"{level}: {format(state, exception)}{exception}");

    public bool IsEnabled(LogLevel level) => level >= LogLevel.Information;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public ILogger CreateLogger(string categoryName) => this;

    public void Dispose() => _lines.Clear();
}
