namespace Pawl.Cli.Tests.Inspection;

internal static class Repository
{
    public static string PathOf(string path)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Distributed.sln")))
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run from within the repository.");
        return Path.GetFullPath(path, folder.FullName);
    }
}
