namespace Pawl.Cli.Tests.Configuration;

/// <summary>A temporary folder of files for commands to read and write.</summary>
internal sealed class Workspace : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("pawl-").FullName;

    public static async Task<(int Status, string Out, string Error)> Run(params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        var status = await CommandLine.Run(arguments, new(output, error, () => Stream.Null), TestContext.Current.CancellationToken);
        return (status, output.ToString().ReplaceLineEndings("\n"), error.ToString().ReplaceLineEndings("\n"));
    }

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        File.WriteAllBytes(PathOf(name), bytes);
        return PathOf(name);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
