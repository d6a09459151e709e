namespace Pawl.Interop.Tests.Rig;

/// <summary>A Full adjacency, and how often each side had changed state when it was reached.</summary>
public sealed class Adjacency(Router a, Router b, (int, int) changes)
{
    /// <summary>Waits until each router holds the other in state Full.</summary>
    public static async Task<Adjacency> Between(Router a, Router b)
    {
        // Asking Pawl costs a process start, so its peer is asked first.
        (a, b) = a is PawlRouter ? (b, a) : (a, b);
        await a.Sees(b.Node, "full");
        await b.Sees(a.Node, "full");
        var changes = await Changes(a, b);
        Assert.True(changes is ( > 0, > 0), "Reaching Full must count as a change of state.");
        return new(a, b, changes);
    }

    /// <summary>Proves that a new LSA still crosses in each direction, and that neither side has changed state.</summary>
    public async Task IsUndisturbed()
    {
        await Task.WhenAll(a.Node.Tells(b.Node), b.Node.Tells(a.Node));
        Assert.Equal(changes, await Changes(a, b));
    }

    private static async Task<(int, int)> Changes(Router a, Router b) => (await a.StateChanges(b.Node), await b.StateChanges(a.Node));
}
