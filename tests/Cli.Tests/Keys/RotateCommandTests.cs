using Pawl.Cli.Configuration;
using Pawl.Cli.Tests.Configuration;
using Pawl.Protocol.Authentication;

namespace Pawl.Cli.Tests.Keys;

public sealed class RotateCommandTests : IDisposable
{
    private const string Present = "{id: 1, algorithm: sha1, secret: QZX-QZX}";

    private readonly Workspace _files = new();

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData("extended", "", 4, "")]
    [InlineData("cryptographic", "", 2, "")]
    [InlineData("simple", "", 6, "")]
    [InlineData("extended", "&anchor", 4, "")]
    [InlineData("extended", "&anchor", 2, "")]
    [InlineData("extended", "", 4, "send-until: 2001-01-01")]
    [InlineData("extended", "", 4, "send-until: 2999-01-01")]
    [InlineData("extended", "", 4, "send-until: 9999-12-31")]
    public async Task Pasting_the_output_and_setting_the_ends_passes_check_with_no_warning(
        string mode, string anchor, int indent, string end)
    {
        var pad = new string(' ', indent);
        var key = $"{anchor}\n{pad}# The first key.\n{pad}- id: 1\n{pad}  algorithm: sha1\n{pad}  secret: QZX-QZX\n";
        var (status, output, error) = await Rotate(Router(mode, $"{key}{pad}  {end}\n"));
        Assert.Equal((0, ""), (status, error));
        Assert.DoesNotContain("QZX", output);

        var ends = output.Split('\n').Where(line => line.Contains("#   ")).Select(line => line.Replace("#  ", " ") + '\n').ToList();
        var kept = ends.Any(line => line.Contains("send-until")) ? "" : $"{pad}  {end}\n";
        var keys = await CheckedKeys(Router(mode, key + kept + string.Concat(ends) + output));

        Assert.Equal([1u, 2u], keys.Select(each => each.Id.Value));
        Assert.True(keys[1].Send.From > DateTimeOffset.UtcNow.AddHours(23));
        Assert.Equal(new(null, keys[1].Send.From), keys[0].Send);
        Assert.Equal((keys[1].Send.From?.AddDays(-1), keys[1].Send.From?.AddDays(1)), (keys[1].Accept.From, keys[0].Accept.Until));
    }

    [Fact]
    public async Task A_chain_in_brackets_gets_a_key_in_braces()
    {
        var (_, output, _) = await Rotate(Router("extended", $"[{Present}]\n"));

        var keys = await CheckedKeys(Router("extended", $"[\n{output}    {Present}]\n".Replace("\n{", "\n    {")));
        Assert.Equal([(2u, Algorithm.HmacSha1), (1u, Algorithm.HmacSha1)], keys.Select(key => (key.Id.Value, key.Algorithm)));
    }

    [Fact]
    public async Task The_options_decide_the_key_and_its_secret_goes_beside_the_configuration()
    {
        var result = await Rotate(
            Router("extended", $"\n    - {Present}\n"),
            "--start", "2999-01-01 02:00 +02:00", "--overlap", "2h", "--algorithm", "sha512",
            "--id", "70000", "--secret-file", "a \"b\".key");

        const string Expected = """
                # Add this to the end of key chain main, here and on every neighbor, before its send-from.
                - id: 70000
                  algorithm: hmac-sha-512
                  secret-file: "a \"b\".key"
                  accept-from: 2998-12-31T22:00:00Z
                  send-from: 2999-01-01T00:00:00Z
                # Set on key 1:
                #   send-until: 2999-01-01T00:00:00Z
                #   accept-until: 2999-01-01T02:00:00Z

            """;
        Assert.Equal((0, Expected, ""), result);
        var keys = await CheckedKeys(Router("extended", $"\n    - {Present}\n{result.Out}"));
        Assert.Equal(62, keys[1].Secret.Reveal().Length);
    }

    [Theory]
    [InlineData("cryptographic", "- id: 2\n")]
    [InlineData("extended", "- id: 256\n")]
    public async Task After_id_255_only_cryptographic_starts_over(string mode, string expected) =>
        Assert.Contains(expected, (await Rotate(Router(mode, $"\n  - {Present}\n  - {Present.Replace("id: 1", "id: 255")}\n"))).Out);

    [Fact]
    public async Task A_key_that_has_ended_is_not_brought_back()
    {
        const string Ended = "{id: 7, algorithm: md5, secret: a, send-until: 2001-01-01, accept-until: 2001-01-02}";
        var (_, output, _) = await Rotate(Router("cryptographic", $"[{Ended}, {Present}]\n"));

        Assert.Contains("Set on key 1:", output);
        Assert.DoesNotContain("key 7", output);
    }

    [Theory]
    [InlineData("--start", "2001-01-01", "in the past")]
    [InlineData("--start", "2h", "must be after 2998-01-01T00:00:00Z")]
    [InlineData("--start", "2999-01-01T00:00:00", "with its zone")]
    [InlineData("--start", "9999-12-31", "after the year")]
    [InlineData("--overlap", "2", "as in 30m")]
    [InlineData("--overlap", "0s", "as in 30m")]
    [InlineData("--algorithm", "md5", "has no md5")]
    [InlineData("--id", "1", "must be free")]
    [InlineData("--chain", "other", "one of: main")]
    public async Task An_unsafe_or_impossible_choice_is_refused_before_a_file_is_made(string option, string value, string words)
    {
        var text = Router("extended", $"[{Present}, {{id: 2, algorithm: sha1, secret: b, send-from: 2998-01-01}}]\n");
        var (status, output, error) = await Rotate(text, option, value, "--secret-file", "new.key");

        Assert.Equal((2, "", false), (status, output, File.Exists(_files.PathOf("new.key"))));
        Assert.Contains(words, error);
    }

    [Fact]
    public async Task Among_several_chains_one_must_be_named()
    {
        var text = Router("extended", $"[{Present}]\n  other: [{Present}]\n");

        Assert.Contains("--chain one of: main, other", (await Rotate(text)).Error);
        Assert.Contains("key chain other,", (await Rotate(text, "--chain", "other")).Out);
    }

    private static string Router(string mode, string chain) =>
        $"router-id: 1.1.1.1\nkey-chains:\n  main: {chain}authentication: {{mode: {mode}, key-chain: main}}\n"
        + "areas: {0: {interfaces: {eth0: {}}}}\n";

    private Task<(int Status, string Out, string Error)> Rotate(string text, params string[] options) =>
        Workspace.Run(["keys", "rotate", _files.Write("r.yaml", text), .. options]);

    private async Task<ValueList<Key>> CheckedKeys(string text)
    {
        var path = _files.Write("pasted.yaml", text);
        var (status, _, error) = await Workspace.Run("check", path);
        Assert.Equal(("", 0), (error, status));
        return ConfigurationFile.LoadRouter(path, TextWriter.Null).Value.KeyChains[0].Keys;
    }
}
