using System.Security.Cryptography;
using System.Text;
using Pawl.Protocol.Authentication;

namespace Pawl.Cli.Keys;

/// <summary>Makes a secret that every router reads alike, and stores it.</summary>
internal static class NewSecret
{
    // Nothing that YAML, a shell, BIRD or FRR would need quoted.
    private const string Alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

    /// <summary>RFC 7474 §6 appends the protocol ID to the secret.</summary>
    private const int ProtocolIdLength = 2;

    /// <summary>
    /// A random secret of the greatest length that is neither cut nor hashed, so that both key preparations give the same digest.
    /// </summary>
    public static string Generate(Algorithm algorithm) => RandomNumberGenerator.GetString(Alphabet, algorithm switch
    {
        Algorithm.None => AuthenticationSettings.PasswordLength,
        Algorithm.Md5 => algorithm.DigestLength,
        _ => algorithm.DigestLength - ProtocolIdLength,
    });

    /// <summary>Creates the file for its owner alone. Whatever is at the path stays, a symbolic link too.</summary>
    public static void Store(string secret, string path)
    {
        if (path.Length == 0 || path.Any(char.IsControl))
            throw new CommandException("The secret file's name is empty or has a control character. Choose another.", ExitStatus.Usage);

        using var file = Create(path);
        try
        {
            file.Write(Encoding.ASCII.GetBytes(secret + '\n'));
            file.Flush(flushToDisk: true);
        }
        catch (IOException)
        {
            // Half a secret must not pass for a whole one.
            File.Delete(path);
            throw new CommandException($"{path} could not be written. Check that its disk has room.");
        }
    }

    private static FileStream Create(string path)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, BufferSize = 0 };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        try
        {
            return new(path, options);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new CommandException(Path.Exists(path)
                ? $"{path} exists, and is never overwritten: it may hold a key that is in use. Choose another name."
                : $"{path} cannot be created. Check that its folder exists and that you may write to it.");
        }
    }
}
