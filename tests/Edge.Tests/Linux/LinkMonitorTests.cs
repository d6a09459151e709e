using Pawl.Protocol.Interfaces;

namespace Pawl.Edge.Tests.Linux;

public sealed class LinkMonitorTests : IAsyncDisposable
{
    private readonly TestNamespace _host = new();
    private volatile Link[] _links = [];

    public ValueTask DisposeAsync() => _host.DisposeAsync();

    [Fact]
    public async Task The_first_call_comes_before_Watch_returns_and_has_the_primary_address_first()
    {
        await _host.AddLink("a", "10.0.1.1/24");
        _host.Ip("address add 10.0.1.7/24 dev a", "address add 169.254.0.1/16 dev a scope link");
        _host.Ip("address add 10.9.0.1 peer 10.8.0.2 dev a");

        Watch();

        var index = (int)_host.Show("link show dev a")[0]["ifindex"]!;
        LinkAddress peer = new(Ipv4Address.Parse("10.9.0.1"), Prefix.Parse("10.8.0.2/32"));
        ValueList<LinkAddress> addresses =
            [LinkAddress.Parse("10.0.1.1/24"), peer, LinkAddress.Parse("169.254.0.1/16"), LinkAddress.Parse("10.0.1.7/24")];
        var plain = Find("a")! with { DropsTransit = false, ReversePathFilter = 0, Ipv6Addresses = [], DropsIpv6Transit = false };
        Assert.Equal(new Link("a", index, 1500, IsUp: true, IsLoopback: false, addresses) { Megabits = 10_000 }, plain);
        Assert.True(Find("lo") is { IsLoopback: true, IsUp: false, Megabits: 0 });
    }

    [Fact]
    public async Task A_link_is_followed_from_its_birth_to_its_end()
    {
        Watch();

        await _host.AddLink("a", "10.0.1.1/24");
        await After("link set dev a mtu 9000", () => Find("a") is { IsUp: true, Mtu: 9000, Addresses.Count: 1 });
        await After("link set a-peer down", () => Find("a") is { IsUp: false });
        await After("address flush dev a\naddress add 10.0.5.1/30 dev a", () => $"{Find("a")?.Addresses}" == "[10.0.5.1/30]");
        await After("link set dev a down\nlink set dev a name uplink", () => Find("a") is null && Find("uplink") is { Addresses.Count: 1 });
        await After("link delete uplink", () => _links is [{ Name: "lo" }]);
    }

    [Fact]
    public async Task Ipv6_addresses_count_once_they_are_usable_with_the_oldest_first_and_the_deprecated_last()
    {
        _host.Sysctl("ipv6/conf/default/addr_gen_mode=1", "ipv6/conf/default/use_tempaddr=2", "ipv6/conf/all/forwarding=0");
        await _host.AddLink("a", "10.0.1.1/24");
        _host.Sysctl("ipv6/neigh/a/retrans_time_ms=50");
        var calls = 0;
        _host.Open().Watch(links => (_links, calls) = ([.. links], calls + 1));
        Assert.True(Find("a") is { Ipv6Addresses: [], DropsIpv6Transit: true });

        _host.Ip("address add fe80::9/64 dev a-peer nodad", "address add fe80::9/64 dev a");
        await TestNamespace.Eventually(() => Assert.Contains("dadfailed", _host.Show("address show dev a")[0].ToJsonString()));
        await Lists("address add fe80::5/64 dev a", "fe80::5/64");
        await Lists("address add 2001:db8::1/64 dev a mngtmpaddr", "fe80::5/64, 2001:db8::1/64");
        await Lists("address add fe80::1/64 dev a", "fe80::5/64, 2001:db8::1/64, fe80::1/64");
        await Lists("address change fe80::5/64 dev a preferred_lft 0", "2001:db8::1/64, fe80::1/64, fe80::5/64");
        await Lists("address delete fe80::5/64 dev a", "2001:db8::1/64, fe80::1/64");
        await Lists("address add fd00::1 peer fd00::2 dev a", "2001:db8::1/64, fe80::1/64, fd00::1 peer fd00::2/128");
        Assert.Contains("temporary", _host.Show("address show dev a")[0].ToJsonString());

        var before = calls;
        _host.Ip("address change fe80::1/64 dev a valid_lft 900 preferred_lft 800");
        await After("link set dev a mtu 1400", () => Find("a")?.Mtu == 1400);
        Assert.Equal(before + 1, calls);

        _host.Sysctl("ipv6/conf/all/forwarding=1");
        await TestNamespace.Eventually(() => Assert.False(Find("a")!.DropsIpv6Transit));

        Task Lists(string command, string addresses) => After(command, () => $"{Find("a")?.Ipv6Addresses}" == $"[{addresses}]");
    }

    [Fact]
    public async Task A_port_that_leaves_its_bridge_is_still_a_link()
    {
        await _host.AddLink("a", "10.0.1.1/24");
        var lost = false;
        _host.Open().Watch(links => (_links, lost) = ([.. links], lost || links.All(link => link.Name != "a")));

        _host.Ip("link add name br type bridge", "link set dev a master br", "link set dev a nomaster");
        await After("link set dev br mtu 1400", () => Find("br")?.Mtu == 1400);

        Assert.False(lost);
    }

    [Fact]
    public async Task Changes_that_overflow_the_socket_while_a_watcher_stalls_are_not_lost()
    {
        await _host.AddLink("a", "10.0.1.1/24");
        await _host.AddLink("b", "10.0.2.1/24");
        using var release = new ManualResetEventSlim();
        _host.Open().Watch(links =>
        {
            _links = [.. links];
            if (Find("a")?.Mtu == 1300)
                release.Wait(TimeSpan.FromMinutes(1));
        });
        await After("link set dev a mtu 1300", () => Find("a")?.Mtu == 1300);

        // Each notification takes over 2 KB of the socket's 8 MB.
        _host.Ip(Enumerable.Range(0, 6000).Select(i => $"link set dev a mtu {1400 + (i % 2)}"));
        _host.Ip("link set dev a mtu 2000", "link delete dev b");
        release.Set();

        await TestNamespace.Eventually(() => Assert.True(Find("a")?.Mtu == 2000 && Find("b") is null));
    }

    [Fact]
    public async Task A_watcher_that_throws_is_called_again()
    {
        _host.Open().Watch(links =>
        {
            _links = [.. links];
            if (Find("lo")?.Mtu == 1300)
                throw new InvalidOperationException();
        });

        await After("link set lo mtu 1300", () => Find("lo")?.Mtu == 1300);
        await After("link set lo mtu 1400", () => Find("lo")?.Mtu == 1400);
    }

    private void Watch() => _host.Open().Watch(links => _links = [.. links]);

    private Link? Find(string name) => _links.SingleOrDefault(link => link.Name == name);

    private Task After(string commands, Func<bool> condition)
    {
        _host.Ip(commands);
        return TestNamespace.Eventually(() => Assert.True(condition(), $"After '{commands}': {string.Join("; ", _links.AsEnumerable())}"));
    }
}
