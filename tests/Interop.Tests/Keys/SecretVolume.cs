namespace Pawl.Interop.Tests.Keys;

/// <summary>A secret as Kubernetes mounts it: the file is reached through a link to a folder, and an update swaps that link.</summary>
internal sealed class SecretVolume(string folder)
{
    private int _version;

    public string File => Path.Combine(folder, "secret");

    public async Task<SecretVolume> Put(string secret)
    {
        var version = Directory.CreateDirectory(Path.Combine(folder, $"..{++_version}"));
        await System.IO.File.WriteAllTextAsync(Path.Combine(version.FullName, "secret"), secret);
        Directory.CreateSymbolicLink(Path.Combine(folder, "..next"), version.Name);
        await Child.Run("mv", "-T", Path.Combine(folder, "..next"), Path.Combine(folder, "..data"));
        if (_version == 1)
            System.IO.File.CreateSymbolicLink(File, "..data/secret");
        return this;
    }
}
