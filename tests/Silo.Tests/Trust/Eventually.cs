using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Pawl.Silo.Tests.Trust;

internal static class Eventually
{
    public static readonly TimeSpan Deadline = TimeSpan.FromSeconds(60);

    public static Task True(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string text = "") =>
        True(condition, () => text);

    public static async Task True(Func<bool> condition, Func<string> describe)
    {
        for (var began = Stopwatch.GetTimestamp(); !condition(); await Task.Delay(10, TestContext.Current.CancellationToken))
        {
            if (Stopwatch.GetElapsedTime(began) > Deadline)
                Assert.Fail($"Waited in vain for {describe()}");
        }
    }

    public static Task<T> Soon<T>(this Task<T> task) => task.WaitAsync(Deadline, TestContext.Current.CancellationToken);

    public static Task Soon(this Task task) => task.WaitAsync(Deadline, TestContext.Current.CancellationToken);
}
