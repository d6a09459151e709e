using System.Text;
using Pawl.Cli.Configuration;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;

namespace Pawl.Cli.Tests.Configuration;

public sealed class CheckCommandTests : IDisposable
{
    private const string Router = """
        router-id: 10.255.0.1
        name: core-1
        authentication: {mode: simple, password: pässe}
        areas: {0: {interfaces: {eth0: {}, eth1: {}}}}
        """;

    private const string Template = """
        router-id: ${node.router-id}
        key-chains: {up: [{id: 1, algorithm: hmac-sha-256, secret-file: up.key}]}
        authentication: {mode: extended, key-chain: up}
        areas: {0: {interfaces: {${node.name}/eth0: {priority: 0}}}}
        """;

    private readonly Workspace _files = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public async Task A_valid_router_gets_one_line() => Assert.Equal(
        (0, "ok: router core-1 (10.255.0.1) with 1 area, 2 interfaces and 1 key\n", ""),
        await Workspace.Run("check", _files.Write("r.yaml", Router)));

    [Fact]
    public async Task A_lab_file_is_checked_as_a_lab() => Assert.Equal(
        (0, "ok: a lab of 1 router and 0 links\n", ""),
        await Workspace.Run(
            "check", _files.Write("l.yaml", "routers: {a: {router-id: 1.1.1.1, areas: {0: {interfaces: {lo: {passive: on}}}}}}")));

    [Fact]
    public async Task A_template_is_checked_with_the_secrets_that_lie_beside_it()
    {
        var path = _files.Write("default.template.yaml", Template);

        var (status, output, error) = await Workspace.Run("check", path);

        Assert.Equal((0, "ok: a template for routers with 1 area, 1 interface and 1 key\n"), (status, output));
        Assert.Contains("1 secret not found beside the file", error);
        _files.Write("up.key", "");
        Assert.Contains("is empty", (await Workspace.Run("check", path)).Error);
    }

    [Theory]
    [InlineData("priority", "priorty", ":4:")]
    [InlineData("node.router-id", "node.id", ":1:12: error: unknown placeholder `${node.id}`")]
    [InlineData("${node.name}/eth0", "eth0", "Name interfaces as `${node.name}/eth0`")]
    [InlineData("secret-file: up.key", "secret-env: PATH", "cannot name variables")]
    public async Task A_template_that_a_silo_would_refuse_is_an_error(string part, string broken, string message)
    {
        var (status, _, error) = await Workspace.Run("check", _files.Write("t.yaml", Template.Replace(part, broken)));

        Assert.Equal(2, status);
        Assert.Contains(message, error);
    }

    [Fact]
    public async Task A_warning_goes_to_standard_error_and_leaves_the_status_at_0()
    {
        var path = _files.Write("r.yaml", Router.Replace("pässe", "far-too-long"));
        var (status, output, error) = await Workspace.Run("check", path);

        Assert.Equal(0, status);
        Assert.StartsWith("ok: ", output);
        Assert.StartsWith($"{path}:3:32: warning: ", error);
    }

    [Fact]
    public async Task Errors_are_all_listed_with_status_2()
    {
        var path = _files.Write("r.yaml", Router.Replace("{}", "{cost: 0}"));
        var (status, output, error) = await Workspace.Run("check", path);

        Assert.Equal((2, ""), (status, output));
        Assert.Equal([$"{path}:4:39", $"{path}:4:56"], error.TrimEnd().Split('\n').Select(line => line.Split(": error: ")[0]));
    }

    [Theory]
    [InlineData("absent.yaml", "does not exist")]
    [InlineData(".", "is a folder")]
    [InlineData("large.yaml", "larger than 4 MiB")]
    public async Task A_path_that_gives_no_text_is_an_error_with_status_2(string name, string words)
    {
        _files.Write("large.yaml", new byte[ConfigurationLimits.FileSize + 1]);
        var (status, _, error) = await Workspace.Run("check", _files.PathOf(name));

        Assert.Equal(2, status);
        Assert.Contains(words, error);
    }

    [Theory]
    [InlineData("utf-8", "\uFEFF")]
    [InlineData("utf-16LE", "\uFEFF")]
    [InlineData("utf-16BE", "\uFEFF")]
    [InlineData("utf-16LE", "")]
    [InlineData("utf-16BE", "")]
    [InlineData("utf-32LE", "\uFEFF")]
    [InlineData("utf-32BE", "")]
    public void Every_unicode_encoding_gives_the_same_router(string encoding, string mark)
    {
        var saved = _files.Write("saved.yaml", Encoding.GetEncoding(encoding).GetBytes(mark + Router.ReplaceLineEndings("\r\n")));

        Assert.Equal(Load(_files.Write("clean.yaml", Router)).Value, Load(saved).Value);
    }

    [Fact]
    public async Task A_secret_in_a_legacy_code_page_is_refused_with_its_line()
    {
        var path = _files.Write("r.yaml", Encoding.Latin1.GetBytes(Router.ReplaceLineEndings("\r\n")));
        var (status, _, error) = await Workspace.Run("check", path);

        Assert.Equal(2, status);
        Assert.StartsWith($"{path}:3:43: error: this is not valid UTF-8; the file may be in a legacy code page.", error);
    }

    [Fact]
    public void A_secret_file_is_found_beside_the_configuration_and_is_kept_as_read()
    {
        _files.Write("a.key", "abc\n");
        var loaded = Load(_files.Write("r.yaml", Router.Replace("password: pässe", "password-file: a.key")));

        Assert.Equal(Secret.FromText("abc"), loaded.Value.KeyChains[0].Keys[0].Secret);
        Assert.Equal("abc\n"u8.ToArray(), loaded.Secrets[new(SecretOrigin.File, "a.key")].Bytes);
    }

    [Fact]
    public void The_text_of_a_loaded_file_is_only_its_path() =>
        Assert.Equal(_files.PathOf("r.yaml"), Load(_files.Write("r.yaml", Router)).ToString());

    private static LoadedFile<RouterConfiguration> Load(string path) => ConfigurationFile.LoadRouter(path, TextWriter.Null);
}
