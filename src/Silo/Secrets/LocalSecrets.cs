using System.Text;
using Pawl.Protocol.Configuration;

namespace Pawl.Silo.Secrets;

/// <summary>Reads a secret from this host's disk or this process's environment. It neither throws nor waits.</summary>
public static class LocalSecrets
{
    /// <summary>The longest secret, and a CRLF.</summary>
    private const int MaxFileSize = ConfigurationLimits.SecretLength + 2;

    public static SecretContent Read(SecretReference reference, string baseDirectory) =>
        reference.Origin == SecretOrigin.File ? ReadFile(reference.Name, baseDirectory) : ReadVariable(reference.Name);

    private static SecretContent ReadVariable(string name) => Environment.GetEnvironmentVariable(name) switch
    {
        null => Failed("it is not set"),
        var text when text.Contains('\uFFFD') => Failed("it is not UTF-8"),
        var text => new(Encoding.UTF8.GetBytes(text), null),
    };

    // An exception's message holds the path, which may be a misplaced secret, so none is passed on.
    private static SecretContent ReadFile(string name, string baseDirectory)
    {
        try
        {
            var path = Path.Combine(baseDirectory, name);
            if (Directory.Exists(path))
                return Failed("it is a folder");

            using var file = UnblockedFile.Open(path);
            if (!file.CanSeek)
                return Failed("it is a pipe or a device, which cannot be read a second time");
            var buffer = new byte[MaxFileSize + 1];
            var length = file.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
            return length > MaxFileSize
                ? Failed($"it is larger than {ConfigurationLimits.SecretLength} bytes")
                : new(buffer[..length], null);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return Failed(failure switch
            {
                FileNotFoundException or DirectoryNotFoundException => "it does not exist",
                UnauthorizedAccessException => "permission is denied",
                _ => "it is no regular file, or its path is not valid",
            });
        }
    }

    private static SecretContent Failed(string why) => new(null, why);
}
