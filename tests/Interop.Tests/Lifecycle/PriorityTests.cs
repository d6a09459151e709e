using System.Globalization;

namespace Pawl.Interop.Tests.Lifecycle;

public sealed class PriorityTests : InteropTest
{
    [Fact]
    public async Task Each_thread_that_compiles_hot_code_runs_behind_the_rest_of_the_router()
    {
        var (near, _, link) = await Pair();

        // In hexadecimal: little becomes hot, and the runtime ends the thread after an idle second.
        string[] soonIdle = ["DOTNET_TC_CallCountThreshold=fff0", "DOTNET_TC_BackgroundWorkerTimeoutMs=400"];
        var pawl = new PawlRouter(near) { Wrapper = ["nice", "-n", "3", "env", .. soonIdle] };
        await pawl.Write(link.Ospf()).Start();
        var usual = Threads(pawl).Single(thread => thread.Id == pawl.Process.Id).Niceness;

        var first = await Lowered(pawl, usual, workFor: pawl.Routes);
        await Wait.Until(() => Threads(pawl), threads => !threads.Contains(first));
        var second = await Lowered(pawl, usual, workFor: pawl.Neighbors);

        Assert.NotEqual(first.Id, second.Id);
        Assert.All([first, second], thread => Assert.Equal((".NET Tiered Com", Math.Min(usual + 10, 19)), (thread.Name, thread.Niceness)));
    }

    /// <param name="workFor">Runs code that is new to the router.</param>
    private static async Task<KernelThread> Lowered(PawlRouter pawl, int usual, Func<Task> workFor)
    {
        var watching = Wait.Until(() => Threads(pawl).FindAll(thread => thread.Niceness != usual), threads => threads.Count > 0);
        await workFor();
        return Assert.Single(await watching);
    }

    private static List<KernelThread> Threads(PawlRouter pawl) =>
        [.. Directory.GetDirectories($"/proc/{pawl.Process.Id}/task").Select(Read).OfType<KernelThread>()];

    /// <summary>Null if it has just ended.</summary>
    private static KernelThread? Read(string folder)
    {
        try
        {
            var parts = File.ReadAllText($"{folder}/stat").Split([" (", ") "], StringSplitOptions.None);
            return new(Number(parts[0]), parts[1], Number(parts[^1].Split(' ')[16]));
        }
        catch (IOException)
        {
            return null;
        }

        static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);
    }

    private sealed record KernelThread(int Id, string Name, int Niceness);
}
