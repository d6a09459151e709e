using Xunit.Sdk;

namespace Pawl.Interop.Tests.Rig;

/// <summary>Gives each test a testbed, prints every log if it fails, and fails it if any process wrote a stack trace.</summary>
public abstract class InteropTest : IAsyncDisposable
{
    protected Testbed Bed { get; } = new();

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await using var bed = Bed;
        var crashed = bed.Children.FirstOrDefault(child => HasStackTrace(child.Log));
        var failed = TestContext.Current.TestState?.Result == TestResult.Failed;
        if ((failed || crashed is not null) && TestContext.Current.TestOutputHelper is { } output)
            await bed.Report(output, Path.Combine(PawlExecutable.Repository, "artifacts", "failures"));
        if (crashed is not null)
            throw new XunitException($"`{crashed.Command}` wrote a stack trace.");
    }

    protected static bool HasStackTrace(string text) => text.Contains("   at ") || text.Contains("Unhandled exception");

    /// <summary>Nodes 1 and 2, and link 1 between them.</summary>
    protected async Task<(Node Near, Node Far, Link Link)> Pair()
    {
        var (near, far) = (await Bed.Node(1), await Bed.Node(2));
        return (near, far, await Testbed.Link(1, near, far));
    }
}
