using System.Diagnostics;
using Pawl.Protocol.Configuration;
using Pawl.Silo.Secrets;

namespace Pawl.Cli.Tests.Configuration;

public sealed class LocalSecretsTests : IDisposable
{
    private readonly Workspace _files = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public void A_file_is_read_as_it_is_through_a_symbolic_link()
    {
        File.CreateSymbolicLink(_files.PathOf("link"), _files.Write("a.key", [0, 255, 10]));

        Assert.Equal(new([0, 255, 10], null), ReadFile("link"));
    }

    [Theory]
    [InlineData("absent", "it does not exist")]
    [InlineData(".", "it is a folder")]
    [InlineData("a\0b", "it is no regular file, or its path is not valid")]
    public void A_path_that_is_no_file_gives_the_reason(string name, string failure) => Assert.Equal(new(null, failure), ReadFile(name));

    [Fact]
    public void A_file_holds_at_most_the_longest_secret_and_a_crlf()
    {
        Assert.Equal(4098, ReadFile(_files.Write("fits", new byte[4098])).Bytes?.Length);
        Assert.Equal("it is larger than 4096 bytes", ReadFile(_files.Write("large", new byte[4099])).Failure);
    }

    [Fact]
    public async Task A_fifo_is_refused_without_waiting_for_a_writer()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "FIFOs are opened without blocking on Linux only.");
        var cancellation = TestContext.Current.CancellationToken;
        using var mkfifo = Process.Start("mkfifo", [_files.PathOf("fifo")]);
        await mkfifo.WaitForExitAsync(cancellation);

        var content = await Task.Run(() => ReadFile("fifo"), cancellation).WaitAsync(TimeSpan.FromMinutes(1), cancellation);

        Assert.Contains("pipe", content.Failure);
    }

    [Fact]
    public void A_variable_gives_its_value_once_it_is_set()
    {
        var variable = new SecretReference(SecretOrigin.Environment, $"PAWL_TEST_{Guid.NewGuid():N}");
        Assert.Equal(new(null, "it is not set"), LocalSecrets.Read(variable, _files.Folder));

        Environment.SetEnvironmentVariable(variable.Name, "ä");
        Assert.Equal(new([0xC3, 0xA4], null), LocalSecrets.Read(variable, _files.Folder));
    }

    private SecretContent ReadFile(string name) => LocalSecrets.Read(new(SecretOrigin.File, name), _files.Folder);
}
