using System.Text;
using Pawl.Cli.Tests.Configuration;

namespace Pawl.Cli.Tests.Importing;

public sealed class ImportCommandTests : IDisposable
{
    private const string Keyed = """
        interface eth0
         ip ospf authentication message-digest
         ip ospf message-digest-key 1 md5 sesame-1

        """ + Imported.FrrHead;

    private readonly Workspace _files = new();

    private string Output => _files.PathOf("router.yaml");

    private string[] Written =>
        [.. Directory.GetFiles(_files.Folder).Select(file => Path.GetFileName(file)).Where(it => it != "in.conf").Order()];

    public void Dispose() => _files.Dispose();

    [Fact]
    public async Task The_file_passes_check_and_its_secret_is_only_in_a_file_for_its_owner()
    {
        var (status, output, error) = await Import(Keyed + "router bgp 65000\n neighbor 192.0.2.1 remote-as 1\n");

        Assert.Equal(0, status);
        Assert.EndsWith("Lines of FRR: 6 carried over, 0 with a difference, 0 without effect, 2 not about OSPF.\n", output);
        Assert.Equal(["router-md5-1.key", "router.yaml"], Written);
        Assert.Equal("sesame-1\n", File.ReadAllText(_files.PathOf(Written[0])));
        Assert.True(OperatingSystem.IsWindows() || File.GetUnixFileMode(_files.PathOf(Written[0])) == (UnixFileMode)0b110_000_000);
        Assert.DoesNotContain("sesame", output + error + File.ReadAllText(Output));
        var (checking, _, warnings) = await Workspace.Run("check", Output);
        Assert.Equal((0, ""), (checking, warnings));
    }

    [Fact]
    public async Task What_is_not_carried_over_is_listed_in_the_report_and_the_file_and_is_not_quoted()
    {
        var (status, _, error) =
            await Import(Imported.FrrHead + " distance 90\ninterface eth0\n ip ospf mesage-digest-key 1 md5 sesame-1\n");

        Assert.Equal(1, status);
        Assert.All([error, File.ReadAllText(Output)], text =>
        {
            Assert.Matches(@"in\.conf:4: .*no administrative distances.*\n.*in\.conf:6: .*not understood", text);
            Assert.DoesNotContain("sesame", text);
        });
    }

    [Theory]
    [InlineData("router.yaml")]
    [InlineData("router-md5-1.key")]
    public async Task No_file_and_no_link_is_overwritten_and_nothing_else_is_left(string name)
    {
        File.CreateSymbolicLink(_files.PathOf(name), _files.PathOf("elsewhere"));
        Assert.Equal(2, (await Import(Keyed)).Status);
        File.Delete(_files.PathOf(name));
        _files.Write(name, "precious");

        var (status, _, error) = await Import(Keyed);

        Assert.Equal(2, status);
        Assert.Contains("never overwritten", error);
        Assert.Equal([name], Written);
        Assert.Equal("precious", File.ReadAllText(_files.PathOf(name)));
    }

    [Fact]
    public async Task A_failure_after_the_secrets_takes_them_away_again()
    {
        var (status, _, error) = await Workspace.Run("import", _files.Write("in.conf", Keyed), "--out", _files.PathOf(new('x', 300)));

        Assert.Equal(2, status);
        Assert.Contains("cannot be written", error);
        Assert.Empty(Written);
    }

    [Theory]
    [InlineData("\n", "", "is empty")]
    [InlineData("hello, world", "", "--from frr")]
    [InlineData("router ospf\n network 10.0.0.0/8 area 0", "", "--router-id")]
    [InlineData("frr version 9.1\nrouter bgp 1", "", "runs no OSPF")]
    [InlineData("protocol ospf {\n area 0 {", "", "in.conf:2: error: this `{` is never closed")]
    [InlineData("protocol ospf { export all; }", "", "BIRD 1")]
    [InlineData("include \"in.conf\";", "", "includes itself")]
    [InlineData(Imported.FrrHead, "--link eth9=eth0", "--link names eth9")]
    [InlineData(Imported.FrrHead, "--link eth0=a/b", "no such name")]
    [InlineData(Imported.FrrHead, "--link eth0", "OLD=NEW")]
    [InlineData(Imported.FrrHead, "--router-id 1", "four octets")]
    public async Task What_makes_no_router_is_refused_with_the_remedy(string text, string options, string remedy)
    {
        var (status, _, error) = await Import(text, options.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.Equal(2, status);
        Assert.Contains(remedy, error);
        Assert.Empty(Written);
    }

    [Fact]
    public async Task Options_give_the_router_id_and_the_names_of_links()
    {
        var (status, _, _) =
            await Import("interface swp1\n ip ospf area 0\nrouter ospf\n", "--router-id", "9.9.9.9", "--link", "swp1=eth1");

        Assert.Equal(0, status);
        Assert.Matches("(?s)router-id: 9.9.9.9.* eth1: ", File.ReadAllText(Output));
    }

    [Fact]
    public async Task Includes_are_followed_by_pattern_and_one_that_is_missing_is_listed()
    {
        Directory.CreateDirectory(_files.PathOf("d"));
        _files.Write("d/1.conf", "define COST = 42;");
        _files.Write("d/2.conf", "protocol ospf { area 0 { interface \"eth0\" {\ncost COST; }; }; }");

        var (status, _, error) = await Import(Imported.BirdHead + "include \"d/*.conf\";\ninclude \"gone.conf\";\ninclude \"/dev/zero\";");

        Assert.Equal(1, status);
        Assert.Contains("in.conf:3: differs: the included file cannot be read: it does not exist.", error);
        Assert.Contains("cost: 42", File.ReadAllText(Output));
    }

    [Fact]
    public async Task Names_stay_text_and_lead_no_file_out_of_the_folder()
    {
        const string Description = "\"}, passive: true} # \\ é\u202e";
        await Import($"""
            key chain ../../x
             key 1
              key-string sesame-1
              cryptographic-algorithm hmac-sha-256
            interface eth0
             description {Description[..^1]}
             ip ospf authentication key-chain ../../x
            interface eth1
             description {Description}
            interface other/eth*
             ip ospf area 0
            {Imported.FrrHead}
            """);

        var router = Cli.Configuration.ConfigurationFile.LoadRouter(Output, TextWriter.Null).Value;
        Assert.Equal(["router-x-1.key", "router.yaml"], Written);
        Assert.Equal(Description[..^1], router.Areas[0].Interfaces[0].Settings.Description);
        Assert.Equal(["default"], router.Edges().Select(edge => $"{edge}"));
        Assert.DoesNotContain('\u202e', File.ReadAllText(Output));
    }

    [Fact]
    public async Task A_secret_in_a_legacy_code_page_keeps_its_bytes()
    {
        await Workspace.Run("import", _files.Write("in.conf", Encoding.Latin1.GetBytes(Keyed.Replace("sesame", "sésame"))), "--out",
            Output);

        Assert.Equal(Encoding.Latin1.GetBytes("sésame-1\n"), File.ReadAllBytes(_files.PathOf(Written[0])));
    }

    private Task<(int Status, string Out, string Error)> Import(string text, params string[] options) =>
        Workspace.Run(["import", _files.Write("in.conf", text), "--out", Output, .. options]);
}
