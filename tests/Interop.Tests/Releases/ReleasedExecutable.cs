namespace Pawl.Interop.Tests.Releases;

/// <summary>The <c>pawl</c> of the last release, published from this repository's history once and then kept under artifacts/.</summary>
internal static class ReleasedExecutable
{
    /// <summary>Release 0.1.0.</summary>
    public const string Commit = "fbfb36388ae19aa144344bd3abbff1b36d0e3d10";

    public static async Task<string> Locate()
    {
        var folder = Path.Combine(PawlExecutable.Repository, "artifacts", "releases", Commit[..7]);
        if (!Directory.Exists(folder))
            await Publish(folder);
        return Path.Combine(folder, "pawl");
    }

    private static async Task Publish(string folder)
    {
        // The folder appears only when it is complete, so a run that is interrupted leaves nothing that the next would trust.
        var source = $"{folder}.source";
        if (Directory.Exists(source))
            Directory.Delete(source, recursive: true);
        Directory.CreateDirectory(source);

        var archive = Path.Combine(source, "source.tar");
        var archived = await Child.Try("git", "-C", PawlExecutable.Repository, "archive", "--output", archive, Commit);
        Assert.True(
            archived.Status == 0,
            $"The upgrade test builds commit {Commit[..7]}, which git cannot give here: {archived.Error.Trim()}\n"
                + "It needs a clone with its history. In a shallow clone, run `git fetch --unshallow`.");
        await Child.Run("tar", "-xf", archive, "-C", source);

        var published = Path.Combine(source, "published");
        await using var publish = new Child(
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", "publish", Path.Combine(source, "src", "Cli"),
            "-c", "Release", "-o", published, "-p:RunAnalyzers=false", $"-p:SourceRevisionId={Commit}", "--disable-build-servers");
        (await publish.Exit(TimeSpan.FromMinutes(15))).Expect(0);
        Directory.Move(published, folder);
        Directory.Delete(source, recursive: true);
    }
}
