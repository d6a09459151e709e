namespace Pawl.Interop.Tests.Hosts;

public sealed class ImperfectHostTests : InteropTest
{
    [Theory]
    [InlineData(AuthenticationMode.Extended)]
    [InlineData(AuthenticationMode.Cryptographic)]
    public async Task A_database_crosses_a_link_that_swaps_packets_with_hardly_a_drop(AuthenticationMode mode)
    {
        var (near, far) = (await Bed.Node(1), await Bed.Node(2));
        await using var tunnel = await Tunnel.Between(1, near, far);
        tunnel.Swapping = 0.3;
        var ospf = tunnel.Link.Ospf(new(mode, new TestKey())) with { Dead = 10 };
        var learner = await PawlRouter.Start(near, ospf);
        var source = await new PawlRouter(far).Write(new Policy { Externals = External.Many(5000) }, ospf).Start();

        await Wait.Until(near.OspfRoutes, routes => routes.Length == 5001);

        // A swap in the first Hellos comes before there is an order to restore, and a starved relay may part a pair.
        var dropped = (await learner.Interface(tunnel.Link)).Dropped("replayed");
        dropped += (await source.Interface(tunnel.Link)).Dropped("replayed");
        LongRun.Say($"{tunnel.Swaps} swaps, {dropped} drops");
        Assert.InRange(tunnel.Swaps, 30, int.MaxValue);
        Assert.InRange(dropped, 0, 3);
    }

    [Fact]
    public async Task An_md5_key_is_refused_once_and_by_name_where_openssl_has_no_md5()
    {
        var (near, _, link) = await Pair();
        var pawl = new PawlRouter(near) { Wrapper = ["env", $"LD_LIBRARY_PATH={await OpenSslWithoutMd5()}"] };

        pawl.Write(link.Ospf(Keying.Named("md5")));
        var check = await Child.Try([.. pawl.Wrapper, await PawlExecutable.Locate(), "check", pawl.Configuration]);
        var start = await (await pawl.Launch()).Exit();

        foreach (var outcome in new[] { check.Expect(2), start.Expect(2) })
            Assert.Single(outcome.Text.Split('\n'), line => line.Contains("OpenSSL refuses key 7, which is MD5"));
        await pawl.Write(link.Ospf(Keying.Extended())).Start();
    }

    [Fact]
    public async Task Shorter_timers_leave_the_neighbor_the_time_that_the_dry_run_names()
    {
        var (near, far, link) = await Pair();
        var (slow, fast) = (link.Ospf() with { Hello = 5, Dead = 40 }, link.Ospf() with { Dead = 2 });
        var bird = await Bird.Start(far, slow);
        var pawl = await PawlRouter.Start(near, slow);
        var adjacency = await Adjacency.Between(pawl, bird);

        var forecast = await pawl.Write(fast).Command("apply", pawl.Configuration, "--dry-run");
        await pawl.Apply(fast);
        await pawl.Drops(link, "hello-interval-mismatch", 2);

        Assert.Contains("the same intervals within 35 s", forecast.Text);
        Assert.Equal("full", await pawl.StateOf(far));
        await pawl.Apply(slow);
        await adjacency.IsUndisturbed();
    }

    /// <summary>Debian 12 has no FIPS provider. This is its libcrypto, with the name under which MD5 is looked up struck out.</summary>
    private async Task<string> OpenSslWithoutMd5()
    {
        var folder = Directory.CreateDirectory(Path.Combine(Bed.Folder, "openssl")).FullName;
        var libraries = await Child.Run(Prerequisites.Program("ldconfig"), "--print-cache");
        var original = libraries.Split('\n').First(line => line.Contains("libcrypto.so.3 ")).Split("=> ")[1];
        var library = await File.ReadAllBytesAsync(original);
        "MDX:SSL3-MDX:1.9.840.113549.2.5"u8.CopyTo(library.AsSpan(library.AsSpan().IndexOf("MD5:SSL3-MD5"u8)));
        await File.WriteAllBytesAsync(Path.Combine(folder, "libcrypto.so.3"), library);
        return folder;
    }
}
