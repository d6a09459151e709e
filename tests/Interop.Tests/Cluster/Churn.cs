namespace Pawl.Interop.Tests.Cluster;

/// <summary>Has BIRD originate a new external route and withdraw an old one, twice a second.</summary>
public sealed class Churn : IAsyncDisposable
{
    /// <summary>Each route lives this many steps.</summary>
    private const int Window = 120;

    private readonly SemaphoreSlim _turn = new(1);
    private readonly PeriodicTimer _timer = new(TimeSpan.FromMilliseconds(500));
    private readonly Bird _bird;
    private readonly OspfInterface[] _interfaces;
    private readonly Task _running;

    public Churn(Bird bird, OspfInterface[] interfaces)
    {
        (_bird, _interfaces) = (bird, interfaces);
        _running = Task.Run(async () =>
        {
            while (await _timer.WaitForNextTickAsync())
                await Step();
        });
    }

    public int Steps { get; private set; }

    private IEnumerable<string> Prefixes =>
        Enumerable.Range(Math.Max(0, Steps - Window), Math.Min(Steps, Window)).Select(i => $"172.16.{i / 256 % 256}.{i % 256}/32");

    public static bool IsChurned(string prefix) =>
        prefix.StartsWith("172.16.", StringComparison.Ordinal) || prefix.StartsWith("fd00:ac:10:", StringComparison.Ordinal);

    /// <summary>Returns the new prefix.</summary>
    public async Task<string> Step()
    {
        await _turn.WaitAsync();
        try
        {
            Steps++;
            await _bird.Configure(_interfaces, [.. Prefixes.Select(prefix => new External(prefix))]);
            return Prefixes.Last();
        }
        finally
        {
            _turn.Release();
        }
    }

    /// <summary>Holds the routes still for the length of a check, which is given those that exist.</summary>
    public async Task Hold(Func<HashSet<string>, Task> check)
    {
        await _turn.WaitAsync();
        try
        {
            await check([.. Prefixes.SelectMany(_bird.Node.InEachFamily)]);
        }
        finally
        {
            _turn.Release();
        }
    }

    public async ValueTask DisposeAsync()
    {
        _timer.Dispose();
        await _running;
        _turn.Dispose();
    }
}
