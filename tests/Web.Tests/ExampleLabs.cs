namespace Pawl.Web.Tests;

/// <summary>Three of the examples, for tests that change nothing in them.</summary>
public sealed class ExampleLabs : IAsyncLifetime
{
    internal ServedLab Normal { get; } = new();

    internal ServedLab Nssa { get; } = new();

    internal ServedLab Joined { get; } = new();

    public async ValueTask InitializeAsync() =>
        await Task.WhenAll(Launch(Normal, "normal-area"), Launch(Nssa, "nssa"), Launch(Joined, "virtual-link"));

    public async ValueTask DisposeAsync() =>
        await Task.WhenAll(Normal.DisposeAsync().AsTask(), Nssa.DisposeAsync().AsTask(), Joined.DisposeAsync().AsTask());

    private static Task Launch(ServedLab lab, string example) =>
        lab.Launch([], Path.Combine(PawlExecutable.Repository, "examples", $"{example}.yaml"));
}
