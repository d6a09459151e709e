using Pawl.Cli.Tests.Configuration;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Packets;
using Pawl.Protocol.V2;

namespace Pawl.Cli.Tests.Keys;

public sealed class GenerateCommandTests : IDisposable
{
    private readonly Workspace _files = new();

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData(Algorithm.Md5, 16)]
    [InlineData(Algorithm.HmacSha1, 18)]
    [InlineData(Algorithm.HmacSha256, 30)]
    [InlineData(Algorithm.HmacSha384, 46)]
    [InlineData(Algorithm.HmacSha512, 62)]
    public async Task The_secret_is_plain_text_on_which_both_key_preparations_agree(Algorithm algorithm, int length)
    {
        var (status, output, error) = await Workspace.Run("keys", "generate", "--algorithm", algorithm.Name());

        Assert.Equal((0, ""), (status, error));
        Assert.Matches($"^[A-Za-z0-9]{{{length}}}\n\\z", output);
        var key = new Key(new(1), algorithm, Secret.FromText(output.TrimEnd()));
        foreach (var mode in (AuthenticationMode[])[AuthenticationMode.Cryptographic, AuthenticationMode.Extended])
            Assert.Equal(Digest(mode, key), Digest(mode, key with { Preparation = KeyPreparation.Rfc2104 }));
    }

    [Fact]
    public async Task Each_secret_is_new() =>
        Assert.NotEqual(await Workspace.Run("keys", "generate"), await Workspace.Run("keys", "generate"));

    [Fact]
    public async Task A_secret_file_is_private_and_nothing_is_printed()
    {
        var path = _files.PathOf("a.key");

        Assert.Equal((0, "", ""), await Workspace.Run("keys", "generate", "--out", path));
        Assert.Matches("^[A-Za-z0-9]{30}\n\\z", File.ReadAllText(path));
        if (!OperatingSystem.IsWindows())
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(path));
    }

    [Theory]
    [InlineData("old.key", "never overwritten")]
    [InlineData("dangling", "never overwritten")]
    [InlineData("absent/a.key", "cannot be created")]
    public async Task Nothing_that_exists_is_overwritten_or_followed(string name, string words)
    {
        var old = _files.Write("old.key", "old");
        File.CreateSymbolicLink(_files.PathOf("dangling"), _files.PathOf("target"));

        var (status, output, error) = await Workspace.Run("keys", "generate", "--out", _files.PathOf(name));

        Assert.Equal((1, "", "old", false), (status, output, File.ReadAllText(old), File.Exists(_files.PathOf("target"))));
        Assert.Contains(words, error);
    }

    [Fact]
    public async Task An_unknown_algorithm_is_wrong_usage()
    {
        var (status, output, error) = await Workspace.Run("keys", "generate", "--algorithm", "des");

        Assert.Equal((2, ""), (status, output));
        Assert.Contains("hmac-sha-512", error);
    }

    private static byte[] Digest(AuthenticationMode mode, Key key)
    {
        using var digester = new Digester(V2Packets.Codec.RecipeFor(mode, key));
        var digest = new byte[key.Algorithm.DigestLength];
        digester.Compute("packet"u8, Ipv4Address.Any, digest);
        return digest;
    }
}
