using System.Text;

namespace Pawl.Cli.Certificates;

/// <summary>Writes files that are on disk in full or not at all. A secret one is for its owner alone from the start.</summary>
internal static class WholeFile
{
    /// <exception cref="IOException">Also if the file exists.</exception>
    public static void Create(string path, string text, bool secret)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, BufferSize = 0 };
        if (secret && !OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        using var file = new FileStream(path, options);
        try
        {
            file.Write(Encoding.ASCII.GetBytes(text));
            file.Flush(flushToDisk: true);
        }
        catch (IOException)
        {
            File.Delete(path);
            throw;
        }
    }

    /// <summary>Writes every file before it renames any, so that a full disk cannot leave a new key beside an old certificate.</summary>
    public static void Replace(params (string Path, string Text, bool Secret)[] files)
    {
        var suffix = $".{Guid.NewGuid():N}.new";
        try
        {
            foreach (var (path, text, secret) in files)
                Create(path + suffix, text, secret);
            foreach (var (path, _, _) in files)
                File.Move(path + suffix, path, overwrite: true);
        }
        finally
        {
            foreach (var (path, _, _) in files)
                File.Delete(path + suffix);
        }
    }
}
