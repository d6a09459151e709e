namespace Pawl.Web.Tests;

/// <summary>A lab that several tests use, in turn and in any order. Each mends what it cuts, and waits for what it needs.</summary>
public abstract class SharedLab(string network, bool converges = true) : IAsyncLifetime
{
    internal ServedLab Served { get; } = new();

    /// <summary>What it had printed by the time that the tests could begin.</summary>
    internal string FirstWords { get; private set; } = "";

    public async ValueTask InitializeAsync()
    {
        var file = Served.Write("lab.yaml", network);
        await (converges ? Served.Start([], file) : Served.Launch([], file));
        FirstWords = Served.Process.Log;
    }

    public async ValueTask DisposeAsync()
    {
        await Served.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    internal Task Restart() => Served.Launch([], Path.Combine(Served.Folder, "lab.yaml"));

    internal Task<Browser> Open(string view = "") => Browser.Open(Served, view);
}
