using Microsoft.Extensions.Logging.Abstractions;
using Pawl.Cli.Tests.Configuration;
using Pawl.Transport.Trust;

namespace Pawl.Cli.Tests.Certificates;

public sealed class CertsCommandTests : IDisposable
{
    private readonly Workspace _files = new();

    private string Root => _files.PathOf("certs");

    public void Dispose() => _files.Dispose();

    [Fact]
    public async Task A_new_folder_lets_silos_and_edges_know_each_other_without_the_CAs_key()
    {
        var longest = new string('n', 253);
        await Certs("--edge", "west", longest, "--edge", "west");
        File.Delete(PathOf("ca.key"));

        using var silo = Credentials.LoadSilo(Root, NullLogger.Instance);
        Assert.Equal(32, Credentials.ReadSealingKey(Root).Length);
        Directory.Delete(PathOf("silo"), recursive: true);
        foreach (var name in (string[])["west", longest])
        {
            using var edge = Credentials.LoadEdge(Root, new(name), NullLogger.Instance);
            Assert.Equal(name, silo.Identify(edge.Certificate).Identity?.Edge?.Value);
            Assert.Equal(Identity.Silo, edge.Identify(silo.Certificate).Identity);
        }
    }

    [Fact]
    public async Task Keys_are_for_their_owner_alone()
    {
        await Certs("--edge", "west");
        await Certs("--renew");

        string[] keys = ["ca.key", "edges/west/tls.key", "silo/sealing.key", "silo/tls.key"];
        Assert.Equal([.. keys, "ca.pem", "edges/west/tls.crt", "silo/tls.crt"], Contents().Keys.ToHashSet());
        foreach (var key in keys)
        {
            if (!OperatingSystem.IsWindows())
                Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(PathOf(key)));
        }
    }

    [Theory]
    [InlineData("--edge west", "")]
    [InlineData("--edge west north", "edges/north")]
    [InlineData("--renew", "edges/east edges/west silo")]
    [InlineData("--renew --edge west", "edges/west")]
    public async Task A_later_run_writes_only_what_was_asked_and_never_the_CA_or_the_sealing_key(string arguments, string written)
    {
        await Certs("--edge", "west", "east");
        var before = Contents();

        await Certs(arguments.Split(' '));

        Assert.Equal(
            written.Split(' ', StringSplitOptions.RemoveEmptyEntries).SelectMany(name => new[] { $"{name}/tls.crt", $"{name}/tls.key" }),
            Contents().Except(before).Select(file => file.Key));
        Assert.Empty(before.Keys.Except(Contents().Keys));
    }

    [Fact]
    public async Task The_lifetime_can_be_chosen()
    {
        await Certs("--days", "90");

        using var silo = Credentials.LoadSilo(Root, NullLogger.Instance);
        Assert.Equal(90, Math.Round((silo.Expires - DateTimeOffset.UtcNow).TotalDays));
    }

    [Theory]
    [InlineData("--edge", "../silo", "is no edge name")]
    [InlineData("--edge", "a b", "is no edge name")]
    [InlineData("--edge", "", "is no edge name")]
    [InlineData("--edge", "--renwe", "is no edge name")]
    [InlineData("--days", "0", "--days takes a number")]
    [InlineData("--days", "2000000000", "--days takes a number")]
    public async Task Wrong_usage_writes_nothing(string option, string value, string message)
    {
        var (status, _, error) = await Workspace.Run("certs", Root, "--edge", "west", option, value);

        Assert.Equal(2, status);
        Assert.Contains(message, error);
        Assert.False(Path.Exists(Root));
    }

    [Theory]
    [InlineData("ca.key", null, "ca.key: it does not exist")]
    [InlineData("ca.pem", null, "ca.pem: it does not exist")]
    [InlineData("ca.key", "silo/tls.key", "ca.key: it is not the ECDSA key of a CA in ca.pem")]
    [InlineData("ca.pem", "silo/sealing.key", "ca.pem: it holds no PEM certificate")]
    [InlineData("silo/sealing.key", null, "no other key opens the secrets")]
    [InlineData("edges/west/tls.key", null, "--edge west --renew")]
    [InlineData("edges/west/tls.crt", "silo/tls.crt", "belongs to a silo")]
    public async Task A_damaged_folder_is_explained_and_left_as_it_is(string file, string? replacement, string message)
    {
        await Certs("--edge", "west");
        File.Delete(PathOf(file));
        if (replacement is not null)
            File.Copy(PathOf(replacement), PathOf(file));
        var before = Contents();

        var (status, _, error) = await Workspace.Run("certs", Root, "--edge", "east", "west");

        Assert.Equal(1, status);
        Assert.Contains(message, error);
        Assert.Equal(before, Contents());
    }

    [Fact]
    public async Task Renewal_repairs_a_half_written_edge()
    {
        await Certs("--edge", "west");
        File.Delete(PathOf("edges/west/tls.crt"));

        await Certs("--edge", "west", "--renew");

        Credentials.LoadEdge(Root, new("west"), NullLogger.Instance).Dispose();
    }

    [Fact]
    public async Task No_CA_is_made_among_other_files_or_when_renewing()
    {
        var notes = _files.Write("notes.txt", "");

        Assert.Contains("holds notes.txt but no ca.pem", (await Workspace.Run("certs", _files.Folder)).Error);
        Assert.Contains("is a file", (await Workspace.Run("certs", notes)).Error);
        Assert.Contains("cannot be written", (await Workspace.Run("certs", Path.Combine(notes, "below"))).Error);
        Assert.Contains("nothing to renew", (await Workspace.Run("certs", Root, "--renew")).Error);
        Assert.Equal([notes], Directory.GetFileSystemEntries(_files.Folder));
    }

    [Fact]
    public async Task With_several_CAs_in_the_file_the_one_whose_key_is_there_signs()
    {
        await Certs();
        var other = Issuer.NewAuthority(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        var own = File.ReadAllText(PathOf("ca.pem"));
        File.WriteAllText(PathOf("ca.pem"), other.Certificate + own);

        await Certs("--edge", "west");

        File.WriteAllText(PathOf("ca.pem"), own);
        Credentials.LoadEdge(Root, new("west"), NullLogger.Instance).Dispose();
    }

    private string PathOf(string name) => Path.Combine(Root, name);

    private SortedDictionary<string, string> Contents() => new(
        Directory.GetFiles(Root, "*", SearchOption.AllDirectories).ToDictionary(path => Path.GetRelativePath(Root, path), File.ReadAllText),
        StringComparer.Ordinal);

    private async Task Certs(params string[] arguments)
    {
        var (status, output, error) = await Workspace.Run(["certs", Root, .. arguments]);
        Assert.Equal((0, ""), (status, error));
        Assert.Contains("valid until", output);
    }
}
