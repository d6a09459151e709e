namespace Pawl.Interop.Tests.Lifecycle;

public sealed class StartTests : InteropTest
{
    [Theory]
    [InlineData("net_raw", "CAP_NET_RAW")]
    [InlineData("net_admin", "CAP_NET_ADMIN")]
    public async Task A_missing_capability_is_named(string dropped, string name)
    {
        var (near, _, link) = await Pair();
        var pawl = new PawlRouter(near) { Wrapper = Without($"-{dropped}") }.Write(link.Ospf());

        Assert.Contains(name, await Refusal(pawl));
    }

    [Fact]
    public async Task An_unwritable_state_folder_is_named()
    {
        var (near, _, link) = await Pair();
        var pawl = new PawlRouter(near) { Wrapper = Without("-dac_override,-fowner") }.Write(link.Ospf());
        await Child.Run("install", "-d", "-o", "65534", "-m", "755", pawl.State);

        Assert.Contains(pawl.State, await Refusal(pawl));
    }

    [Fact]
    public async Task A_second_process_on_the_folder_is_refused_and_the_first_goes_on()
    {
        var (near, far, link) = await Pair();
        var bird = await Bird.Start(far, link.Ospf(Keying.Cryptographic()));
        var pawl = await PawlRouter.Start(near, link.Ospf(Keying.Cryptographic()));
        var adjacency = await Adjacency.Between(pawl, bird);

        Assert.Contains(pawl.State, await Refusal(new PawlRouter(near)));

        await adjacency.IsUndisturbed();
        await near.Pings(far);
    }

    [Fact]
    public async Task A_router_opens_no_tcp_or_udp_socket()
    {
        var (near, _, link) = await Pair();
        var pawl = await PawlRouter.Start(near, link.Ospf());
        await pawl.Becomes(link, "point-to-point");

        Assert.Contains($"pid={pawl.Process.Id},", await near.Run("ss", "-Hxlp"));
        Assert.Empty(await near.Run("ss", "-Htua"));
    }

    [Fact]
    public async Task The_lab_needs_no_root()
    {
        string[] lab = [await PawlExecutable.Locate(), "lab"];
        if (Prerequisites.IsLinuxRoot)
        {
            var copy = await PawlExecutable.CopyInto(Bed.Folder);
            await Child.Run("chmod", "-R", "a+rX", Bed.Folder);
            lab = ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups", "env", "HOME=/nonexistent", copy, "lab"];
        }

        Assert.Contains("full", (await Bed.Start(lab).Exit()).Expect(0).Output, StringComparison.OrdinalIgnoreCase);
    }

    private static string[] Without(string capabilities) => ["setpriv", $"--bounding-set={capabilities}", $"--inh-caps={capabilities}"];

    private static async Task<string> Refusal(PawlRouter pawl) => (await (await pawl.Launch()).Exit()).Expect(1).Error;
}
