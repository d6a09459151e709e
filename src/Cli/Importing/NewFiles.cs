using System.Text;
using Pawl.Cli.Output;
using Pawl.Import;

namespace Pawl.Cli.Importing;

/// <summary>Writes a router file and its secrets: all or none, and over nothing that exists.</summary>
internal static class NewFiles
{
    /// <summary>Status 1 means that the file was written, so each failure here has status 2.</summary>
    public static void CheckFree(string path)
    {
        if (path.Length == 0 || path.Any(char.IsControl) || Path.EndsInDirectorySeparator(path))
            throw new CommandException("--out takes the name of a new file, as in router.yaml.", ExitStatus.Usage);
        if (Path.Exists(path) || new FileInfo(path).LinkTarget is not null)
            throw Failure($"{path} exists, and is never overwritten. Choose another name with --out, or move it away.");
    }

    /// <summary>The router file comes last, so it is never there without its secrets.</summary>
    public static void Write(string path, string text, IReadOnlyList<SecretFile> secrets)
    {
        var folder = Path.GetDirectoryName(path) ?? "";
        List<(string Path, byte[] Content, bool IsSecret)> files =
            [.. secrets.Select(it => (Path.Combine(folder, it.Name), it.Content, true)), (path, Encoding.UTF8.GetBytes(text), false)];
        files.ForEach(file => CheckFree(file.Path));

        List<string> created = [];
        try
        {
            foreach (var (name, content, isSecret) in files)
            {
                var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, BufferSize = 0 };
                if (isSecret && !OperatingSystem.IsWindows())
                    options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
                using var file = new FileStream(name, options);
                created.Add(name);
                file.Write(content);
                file.Flush(flushToDisk: true);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            created.ForEach(File.Delete);
            throw Failure($"{path} cannot be written. Check that its folder exists, that you may write to it, and that its disk has room.");
        }
    }

    private static CommandException Failure(string message) => new($"{Printable.Text(message)} Nothing was written.", ExitStatus.Usage);
}
