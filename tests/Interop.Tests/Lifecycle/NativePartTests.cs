using System.Text.RegularExpressions;

namespace Pawl.Interop.Tests.Lifecycle;

/// <summary>The published <c>pawl</c> is native code, which hands most commands to <c>pawl-dotnet</c>.</summary>
public sealed class NativePartTests : InteropTest
{
    private static readonly string[] Nobody = ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"];

    private static readonly string[] Questions =
    [
        "", "neighbors", "interfaces", "bfd", "routes", "announcements", "database", "database --type router --json", "keys", "alarms",
        "events --kind neighbor", "flaps", "config", "cluster", "route 10.255.0.4 --explain", "route 2001:db8::4 --json", "nieghbors",
    ];

    [Fact]
    public async Task Native_code_shows_what_dotnet_shows()
    {
        var native = await Native();
        var state = Path.Combine(Bed.Folder, "state");
        await Bed.Start(native, "lab", "--serve", "--state", state).Says("Converged in");
        await Child.Run(native, "announce", "192.0.2.0/24", "--router", "west", "--state", state);

        foreach (var question in Questions)
        {
            await Wait.Until(
                () => Task.WhenAll(Show(native, question), Show($"{native}-dotnet", question)),
                both => both[0] == both[1] && both[0] != "",
                what: $"both to print the same for `show {question}`");
        }

        // Ages and counters move on between the two.
        async Task<string> Show(string program, string question)
        {
            var words = question.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            var shown = await Child.Try([program, "show", .. words, "--router", "west", "--state", state]);
            return Regex.Replace(shown.Expect(question == "nieghbors" ? 2 : 0).Text, @"[\d ]+", " ");
        }
    }

    [Fact]
    public async Task A_router_has_what_setcap_gave_pawl_and_goes_by_that_name()
    {
        var (near, far, link) = await Pair();
        await Native();
        var pawl = await PawlExecutable.CopyInto(Bed.Folder);
        await Child.Run("setcap", "cap_net_raw,cap_net_admin=ep", pawl);
        var router = new PawlRouter(near).Write(link.Ospf());
        Directory.CreateDirectory(router.State);
        await Child.Run("chown", "65534", router.State);
        await Bird.Start(far, link.Ospf());

        var process = near.Start([.. Nobody, pawl, "run", router.Configuration, "--state", router.State]);

        await near.Learns(far.Loopback);
        Assert.Equal("pawl\n", await File.ReadAllTextAsync($"/proc/{process.Id}/comm", TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task The_tools_of_dotnet_can_attach_after_the_hand_over()
    {
        var node = await Bed.Node(1);
        var lab = node.Start("env", "DOTNET_EnableDiagnostics=1", $"TMPDIR={Bed.Folder}", await Native(), "lab", "--serve");
        await lab.Says("Converged in");

        Assert.Contains($"dotnet-diagnostic-{lab.Id}-", await node.Run("ss", "--unix", "--listening"));
    }

    [Fact]
    public async Task By_itself_it_names_the_file_that_it_lacks()
    {
        var alone = Path.Combine(Bed.Folder, "pawl");
        File.Copy(await Native(), alone);

        var outcome = await Child.Try(alone, "--version");

        Assert.Contains($"Cannot run {alone}-dotnet: No such file or directory", outcome.Expect(1).Error);
    }

    private static async Task<string> Native()
    {
        Prerequisites.Program("gcc");
        var pawl = await PawlExecutable.Locate();
        Assert.True(File.Exists($"{pawl}-dotnet"), $"{pawl} was published without its native part.");
        return pawl;
    }
}
