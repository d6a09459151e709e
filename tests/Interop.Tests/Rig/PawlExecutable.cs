namespace Pawl.Interop.Tests.Rig;

/// <summary>The published <c>pawl</c>: the one that PAWL_EXECUTABLE names, or else one published for this run.</summary>
public static class PawlExecutable
{
    private static readonly Lazy<Task<string>> Published = new(Publish);

    public static string Repository { get; } = FindRepository();

    public static Task<string> Locate() => Published.Value;

    public static async Task<Outcome> Run(params string[] arguments) => await Child.Try([await Locate(), .. arguments]);

    /// <summary>For another user, who may not be allowed into the checkout. Returns the copy of <c>pawl</c>.</summary>
    public static async Task<string> CopyInto(string folder)
    {
        var copy = Path.Combine(folder, "program");
        await Child.Run("cp", "-r", Path.GetDirectoryName(await Locate())!, copy);
        await Child.Run("chmod", "-R", "a+rX", copy);
        return Path.Combine(copy, "pawl");
    }

    private static async Task<string> Publish()
    {
        if (Environment.GetEnvironmentVariable("PAWL_EXECUTABLE") is { Length: > 0 } named)
        {
            var path = Path.GetFullPath(named, Repository);
            return File.Exists(path) ? path : throw new FileNotFoundException($"PAWL_EXECUTABLE names {path}, which does not exist.");
        }

        // Its own build folder keeps it from replacing assemblies that other test projects are running.
        var folder = Path.Combine(Repository, "artifacts", "interop");
        await using var publish = new Child(
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", "publish", Path.Combine(Repository, "src", "Cli"),
            "-c", "Release", "--artifacts-path", folder, "-o", Path.Combine(folder, "pawl"), "--disable-build-servers");
        (await publish.Exit(TimeSpan.FromMinutes(15))).Expect(0);
        return Path.Combine(folder, "pawl", OperatingSystem.IsWindows() ? "pawl.exe" : "pawl");
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Distributed.sln")))
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must be built inside the repository.");
        return folder.FullName;
    }
}
