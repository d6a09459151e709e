using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace Pawl.Interop.Tests.Rig;

/// <summary>Waits for a condition. The deadline only ends a test that has failed, so it is far beyond what any step needs.</summary>
public static class Wait
{
    public static readonly TimeSpan Deadline = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    public static Task<T> Until<T>(
        Func<T> look, Func<T, bool> holds, TimeSpan? deadline = null, [CallerArgumentExpression(nameof(holds))] string what = "") =>
        Until(() => Task.FromResult(look()), holds, deadline, what);

    /// <summary>Returns the first observation for which the condition holds.</summary>
    [OverloadResolutionPriority(1)]
    public static async Task<T> Until<T>(
        Func<Task<T>> look, Func<T, bool> holds, TimeSpan? deadline = null, [CallerArgumentExpression(nameof(holds))] string what = "")
    {
        var clock = Stopwatch.StartNew();
        while (true)
        {
            var before = clock.Elapsed;
            var seen = await look();
            if (holds(seen))
                return seen;
            if (before > (deadline ?? Deadline))
                throw new TimeoutException($"Waited {before.TotalSeconds:0} s for: {what}\nLast seen: {Describe(seen)}");

            // A look that starts a process must leave the cores to the routers.
            await Task.Delay(Pause + (clock.Elapsed - before), TestContext.Current.CancellationToken);
        }
    }

    private static string Describe<T>(T seen)
    {
        const int Longest = 3000;
        var text = seen as string ?? JsonSerializer.Serialize(seen, Json.Options);
        return text.Length <= Longest ? text : $"...{text[^Longest..]}";
    }
}
