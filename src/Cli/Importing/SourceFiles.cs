using System.IO.Enumeration;
using Pawl.Import;
using Pawl.Import.Sources;

namespace Pawl.Cli.Importing;

/// <summary>Reads the other router's files, and those that they include.</summary>
internal static class SourceFiles
{
    /// <summary>It may be a pipe, such as /dev/stdin.</summary>
    public static SourceFile Read(string path)
    {
        try
        {
            return Load(path);
        }
        catch (Exception failure) when (IsOfFiles(failure))
        {
            throw new ImportException($"{path}: error: the file cannot be read: {Cause(path, failure)}. Check the path, and your rights.");
        }
    }

    /// <summary>As in BIRD, a relative path starts at the including file, and a pattern's files come in the order of their names.</summary>
    public static Included Include(SourceFile from, string pattern)
    {
        var path = pattern;
        try
        {
            path = Path.Combine(Path.GetDirectoryName(from.Name) ?? "", pattern);
            var folder = Path.GetDirectoryName(path) is [_, ..] named ? named : ".";
            var name = Path.GetFileName(path);
            if ((folder.AsSpan().ContainsAny('*', '?', '[') && !Directory.Exists(folder)) || name.Contains('['))
                return new([], "only `*` and `?` in the file's own name are followed");

            List<string> paths = !name.AsSpan().ContainsAny('*', '?') ? [path] : [.. Directory.EnumerateFiles(folder)
                .Where(file => Path.GetFileName(file) is [not '.', ..])
                .Where(file => FileSystemName.MatchesSimpleExpression(name, Path.GetFileName(file), ignoreCase: false))
                .Order(StringComparer.Ordinal)];
            var sizes =
                paths.ConvertAll(file => (File.ResolveLinkTarget(file, returnFinalTarget: true) as FileInfo ?? new FileInfo(file)).Length);
            if (sizes.Sum() > ImportLimits.Bytes || paths.Count > ImportLimits.Files)
                return new([], $"it is more than {ImportLimits.Files} files or {ImportLimits.Bytes >> 20} MiB");

            // Pipes and devices have no length. Opening one could wait for ever.
            return new([.. paths.Zip(sizes, (file, size) => size == 0 ? new(file, []) : Load(file))]);
        }
        catch (Exception failure) when (IsOfFiles(failure))
        {
            return new([], Cause(path, failure));
        }
    }

    /// <summary>Reads at most one byte more than the limit, which the importer then reports.</summary>
    private static SourceFile Load(string path)
    {
        using var file = File.OpenRead(path);
        var buffer = GC.AllocateUninitializedArray<byte>(ImportLimits.Bytes + 1);
        return new(path, buffer.AsSpan(0, file.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)));
    }

    private static bool IsOfFiles(Exception failure) => failure is IOException or UnauthorizedAccessException or ArgumentException;

    private static string Cause(string path, Exception failure) => failure switch
    {
        _ when Directory.Exists(path) => "it is a folder",
        FileNotFoundException or DirectoryNotFoundException or ArgumentException => "it does not exist",
        UnauthorizedAccessException => "permission is denied",
        _ => "it is not a regular file",
    };
}
