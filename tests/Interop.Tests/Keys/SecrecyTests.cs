using System.Text;

namespace Pawl.Interop.Tests.Keys;

public sealed class SecrecyTests : InteropTest
{
    /// <summary>Of a length that draws a warning, and a hint against BIRD.</summary>
    private const string Planted = "planted-secret-that-nobody-may-ever-see!";

    [Fact]
    public async Task A_planted_secret_appears_in_no_log_error_output_or_state_file()
    {
        var (near, far, link) = await Pair();
        var bytes = Encoding.UTF8.GetBytes(Planted);
        var volume = await new SecretVolume(near.PathOf("secrets")).Put(Planted);
        TestKey[] keys =
        [
            new(1, Secret: Planted),
            new(2, Algorithm.Md5, null) { SecretHex = Convert.ToHexString(bytes), Direction = KeyDirection.In },
            new(3, Secret: null) { SecretEnv = "PLANTED", Direction = KeyDirection.In },
            new(4, Secret: null) { SecretFile = volume.File, Direction = KeyDirection.In },
        ];
        var capture = await Capture.Start(near, link);
        var bird = await Bird.Start(far, link.Ospf(Keying.Cryptographic(keys[0])));
        var pawl = new PawlRouter(near) { Wrapper = ["env", $"PLANTED={Planted}"] };
        await pawl.Write(link.Ospf(Keying.Cryptographic(keys))).Start();
        var seen = new List<string>();

        await Wait.Until(() => pawl.Interface(link), row => row.Hint is not null);
        await Offline(0, "check", pawl.Configuration);
        await Offline(0, "inspect", capture.Path, "--config", pawl.Configuration);

        keys[0] = keys[0] with { KeyPreparation = KeyPreparation.Rfc2104 };
        pawl.Write(link.Ospf(Keying.Cryptographic(keys)));
        await Online(0, "apply", pawl.Configuration, "--dry-run");
        await Online(0, "apply", pawl.Configuration);
        await Adjacency.Between(pawl, bird);
        foreach (var table in new[] { "neighbors", "interfaces", "routes", "database", "keys", "alarms", "events" })
        {
            await Online(0, "show", table);
            await Online(0, "show", table, "--json");
        }

        // Mistakes on the secret's own line, which an error would be tempted to quote.
        var good = PawlConfiguration.Text(near, link.Ospf(Keying.Cryptographic(keys)));
        (string, string)[] mistakes = [(Planted, $@"{Planted}\q"), ("\"secret\"", "\"secret-hex\""), ("\"secret\"", "\"secrte\"")];
        foreach (var (right, wrong) in mistakes)
        {
            await File.WriteAllTextAsync(pawl.Configuration, good.Replace(right, wrong), TestContext.Current.CancellationToken);
            await Online(2, "apply", pawl.Configuration);
        }

        pawl.Process.Send(Signal.Hangup);
        await pawl.Process.Says("secrte");
        seen.Add((await pawl.Stop(Signal.Terminate)).Expect(0).Text);
        seen.AddRange(Directory.GetFiles(pawl.State, "*.*").Concat(Directory.GetFiles(Path.Combine(pawl.State, "history")))
            .Where(file => new FileInfo(file).Length > 0).Select(File.ReadAllText));

        // Twelve bytes: what survives of an MD5 secret cut at sixteen, and a whole number of base64 groups.
        string[] forms = [Planted[..12], Convert.ToHexString(bytes[..12]), Convert.ToBase64String(bytes[..12])];
        Assert.All(seen, text => Assert.All(forms, form => Assert.DoesNotContain(form, text, StringComparison.OrdinalIgnoreCase)));

        async Task Online(int status, params string[] arguments) => seen.Add((await pawl.Command(arguments)).Expect(status).Text);

        async Task Offline(int status, params string[] arguments) =>
            seen.Add((await Child.Try([.. pawl.Wrapper, await PawlExecutable.Locate(), .. arguments])).Expect(status).Text);
    }
}
