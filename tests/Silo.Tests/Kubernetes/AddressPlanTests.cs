using System.Text.Json;
using Pawl.Kubernetes.Addresses;
using Pawl.Kubernetes.Api;

namespace Pawl.Silo.Tests.Kubernetes;

public sealed class AddressPlanTests
{
    private static readonly DateTimeOffset Now = DateTimeOffset.UnixEpoch;

    [Theory]
    [InlineData("198.51.100.8/30", "198.51.100.8-198.51.100.11")]
    [InlineData("198.51.100.8/32", "198.51.100.8")]
    [InlineData("198.51.100.8", "198.51.100.8")]
    [InlineData("198.51.100.250 - 198.51.101.5", "198.51.100.250-198.51.101.5")]
    [InlineData("2001:DB8::/64", "2001:db8::-2001:db8::ffff:ffff:ffff:ffff")]
    [InlineData("2001:db8::8/128", "2001:db8::8")]
    [InlineData("2001:db8::fffe - 2001:db8::1:1", "2001:db8::fffe-2001:db8::1:1")]
    public void An_entry_is_a_prefix_a_range_or_an_address(string entry, string range) =>
        Assert.Equal(range, $"{AddressRange.Read(entry).Range}");

    [Theory]
    [InlineData("198.51.100.9/30", "has host bits. Write 198.51.100.8/30")]
    [InlineData("198.51.100.9-198.51.100.8", "ends before it begins")]
    [InlineData("2001:db8::1/64", "has host bits. Write 2001:db8::/64")]
    [InlineData("2001:db8::/129", "is no prefix or range")]
    [InlineData("10.1.0.1-2001:db8::1", "mixes IPv4 and IPv6")]
    [InlineData("::/0", "never routed")]
    [InlineData("fe80::/64", "never routed")]
    [InlineData("::ffff:10.1.0.1", "never routed")]
    [InlineData("1.1.1.1-1.1.1.2-1.1.1.3", "is no prefix or range")]
    [InlineData("", "is no prefix or range")]
    [InlineData("0.0.0.0/0", "never routed")]
    [InlineData("126.0.0.0-128.0.0.0", "never routed")]
    [InlineData("223.255.255.255-224.0.0.0", "never routed")]
    public void A_wrong_entry_is_named_and_its_pool_gives_nothing(string entry, string problem)
    {
        var plan = Plan([Pool("one", "10.0.0.0/24", entry)], Service("web"));

        Assert.Empty(plan.Grants);
        Assert.Contains(problem, plan.Refusals["shop/web"].Message);
        Assert.False(Assert.Single(plan.Statuses(Now)).Status.Conditions[0].IsTrue);
    }

    [Fact]
    public void An_address_of_any_other_Service_or_of_a_node_is_never_given()
    {
        var foreign = Service("foreign", "10.0.0.1") with { IsOwn = false };
        NodeFacts node = new(new("a"), [IpAddress.Parse("192.0.2.1"), IpAddress.Parse("10.0.0.2")]);

        var plan = new AddressPlan([Pool("one", "10.0.0.1-10.0.0.3")], [foreign, Service("a"), Service("b")], [node]);

        Assert.Equal(["a 10.0.0.3"], Grants(plan));
        Assert.Equal("PoolExhausted", plan.Refusals["shop/b"].Reason);
        Assert.Equal(0, Assert.Single(plan.Statuses(Now)).Status.Available);
    }

    [Fact]
    public void A_request_goes_before_an_older_Service_that_would_take_any() => Assert.Equal(
        ["b 10.0.0.1", "a 10.0.0.2"],
        Grants(Plan([Pool("one", "10.0.0.1-10.0.0.2")], Service("a"), Service("b") with { Requested = "10.0.0.1" })));

    [Fact]
    public void An_address_that_a_predecessor_has_promised_goes_to_that_Service_alone()
    {
        var pool =
            Pool("one", "10.0.0.1-10.0.0.3") with { Status = new(2, 1, [new("10.0.0.1", "shop/b"), new("10.0.0.2", "shop/gone")], []) };

        var plan = Plan([pool], Service("a"), Service("b"));

        Assert.Equal(["a 10.0.0.2", "b 10.0.0.1"], Grants(plan));
        Assert.Equal([new("10.0.0.1", "shop/b"), new("10.0.0.2", "shop/a")], Assert.Single(plan.Statuses(Now)).Status.Assignments);
    }

    [Fact]
    public void A_settled_pool_needs_no_write_however_late_it_is()
    {
        var pool = Pool("one", "10.0.0.0/24");
        var status = Assert.Single(Plan([pool], Service("web")).Statuses(Now)).Status;

        Assert.Empty(Plan([pool with { Status = status }], Service("web", "10.0.0.0")).Statuses(Now.AddDays(1)));
    }

    [Theory]
    [InlineData("10.0.0.7", null, "web 10.0.0.7", null)]
    [InlineData(null, "spare", "web 10.1.0.0", null)]
    [InlineData("10.1.0.5", null, "web 10.1.0.5", null)]
    [InlineData("10.0.0.1", "one", null, null)]
    [InlineData("10.0.0.7", "spare", null, "AddressNotInPool")]
    [InlineData("10.2.0.1", null, null, "AddressNotInPool")]
    [InlineData("10.0.0.2", null, null, "AddressInUse")]
    [InlineData("ten", null, null, "InvalidRequest")]
    [InlineData(null, "gone", null, "NoPool")]
    public void A_Service_moves_only_to_what_it_asks_for_and_can_have(string? address, string? pool, string? grant, string? reason)
    {
        var plan = Plan(
            [Pool("one", "10.0.0.0/24"), Pool("spare", "10.1.0.0/24") with { AutoAssign = false }],
            Service("web", "10.0.0.1") with { Requested = address, Pool = pool },
            Service("other", "10.0.0.2"));

        Assert.Equal((grant, reason), (Grants(plan).SingleOrDefault(), plan.Refusals.GetValueOrDefault("shop/web")?.Reason));
    }

    [Fact]
    public void A_pool_that_shrinks_takes_nothing_from_a_Service_that_names_it() =>
        Assert.Empty(Plan([Pool("one", "10.0.0.0/25")], Service("web", "10.0.0.200") with { Pool = "one" }).Grants);

    [Fact]
    public void Without_any_pool_another_allocator_may_serve_the_class()
    {
        var plan = Plan([], Service("served", "10.0.0.1") with { Requested = "10.0.0.2" }, Service("new"));

        Assert.Equal("shop/new", Assert.Single(plan.Refusals).Key);
    }

    [Fact]
    public void Of_two_pools_that_overlap_the_one_that_was_edited_is_refused_even_if_it_is_older()
    {
        var younger = Pool("younger", "10.0.0.0/25") with { Created = DateTime.UnixEpoch };
        younger = younger with { Status = Assert.Single(Plan([younger]).Statuses(Now)).Status };

        var (pool, status) = Assert.Single(Plan([Pool("edited", "10.0.0.0/24"), younger]).Statuses(Now));

        Assert.Equal(("edited", "Overlap"), (pool.Name, status.Conditions[0].Reason));
    }

    [Fact]
    public void A_vast_pool_gives_at_once_counts_as_far_as_JSON_can_and_says_which_family_is_used_up()
    {
        NodeFacts node = new(new("a"), [IpAddress.Parse("2001:db8::")]);

        var plan = new AddressPlan([Pool("one", "10.0.0.1", "2000::/4"), Pool("two", "3000::/64")], [Dual("a"), Dual("b")], []);
        var beside = new AddressPlan([Pool("one", "2001:db8::/64")], [Service("a") with { Families = [IpFamily.Ipv6] }], [node]);

        Assert.Equal(["a 10.0.0.1 2000::", "b 2000::1"], Changes(plan));
        Assert.Contains("every IPv4 address is in use", plan.Refusals["shop/b"].Message);
        var status = plan.Statuses(Now).First().Status;
        Assert.Equal((3, 9007199254740991), (status.Assigned, status.Available));
        Assert.Equal("Every IPv4 address is in use.", status.Conditions[0].Message);
        Assert.Equal(["a 2001:db8::1"], Changes(beside));
    }

    [Theory]
    [InlineData(null, null, false, "web 10.0.0.1 2001:db8::", null)]
    [InlineData("2001:db8::7", null, false, "web 10.0.0.1 2001:db8::7", null)]
    [InlineData("2001:db8:1::7, 10.0.0.7", null, false, "web 10.0.0.7 2001:db8:1::7", null)]
    [InlineData(null, "four,spare", false, "web 10.0.0.1 2001:db8:1::", null)]
    [InlineData(null, "four", false, null, "There is no IPv6 address in the pool four")]
    [InlineData(null, "four", true, null, null)]
    [InlineData("2001:db8:2::1", null, true, null, "which is in no pool")]
    [InlineData("2001:db8::7,2001:db8::8", null, false, null, "two IPv6 addresses")]
    [InlineData("fe80::1", null, false, null, "no routable IP address")]
    [InlineData("10.0.0.1,", null, false, null, "no routable IP address")]
    public void A_Service_that_gains_a_family_keeps_its_address_and_gets_a_second(
        string? addresses, string? pools, bool prefers, string? change, string? refusal)
    {
        var plan = Plan(
            [Pool("four", "10.0.0.0/24"), Pool("six", "2001:db8::/64"), Pool("spare", "2001:db8:1::/64") with { AutoAssign = false }],
            Dual("web", "10.0.0.1") with { Requested = addresses, Pool = pools, PrefersDualStack = prefers });

        Assert.Equal(change, Changes(plan).SingleOrDefault());
        Assert.Equal(refusal is null, plan.Refusals.Count == 0);
        Assert.All(plan.Refusals.Values, cause => Assert.Contains(refusal!, cause.Message));
    }

    [Fact]
    public void A_family_that_no_pool_has_is_missed_unless_it_is_only_preferred_beside_another()
    {
        var plan = Plan(
            [Pool("four", "10.0.0.0/24")],
            Dual("prefers") with { PrefersDualStack = true },
            Dual("requires"),
            Service("six") with { Families = [IpFamily.Ipv6], PrefersDualStack = true });

        Assert.Equal(["prefers 10.0.0.0", "requires 10.0.0.1"], Changes(plan));
        Assert.Equal(["shop/requires", "shop/six"], plan.Refusals.Keys.Order());
        Assert.All(plan.Refusals.Values, cause => Assert.StartsWith("No pool has IPv6 addresses.", cause.Message));
    }

    [Fact]
    public void A_Service_that_drops_a_family_loses_that_address_and_may_not_ask_for_one()
    {
        var plan = Plan(
            [Pool("one", "10.0.0.0/24", "2001:db8::/64")],
            Service("shrunk", "10.0.0.1", "2001:db8::1"),
            Service("asks", "10.0.0.2") with { Requested = "2001:db8::2" });

        Assert.Equal(["shrunk 10.0.0.1"], Changes(plan));
        Assert.Contains("its ipFamilies lack IPv6", plan.Refusals["shop/asks"].Message);
    }

    [Fact]
    public void Requests_and_promises_go_first_in_each_family()
    {
        var pool = Pool("one", "10.0.0.0/24", "2001:db8::/64") with
        {
            Status = new(2, 1, [new("10.0.0.9", "shop/c"), new("2001:db8::1", "shop/c")], []),
        };

        var plan = Plan([pool], Dual("a") with { Requested = "10.0.0.0" }, Dual("b") with { Requested = "2001:db8::" }, Dual("c"));

        Assert.Equal(["a 10.0.0.0 2001:db8::2", "b 10.0.0.1 2001:db8::", "c 10.0.0.9 2001:db8::1"], Changes(plan));
    }

    private static string[] Changes(AddressPlan plan) =>
        [.. plan.Changes.Select(change => $"{change.Service.Key.Name} {string.Join(' ', change.Addresses)}")];

    private static LoadBalancer Dual(string name, params string[] addresses) =>
        Service(name, addresses) with { Families = [IpFamily.Ipv4, IpFamily.Ipv6] };

    private static AddressPlan Plan(AddressPool[] pools, params LoadBalancer[] services) => new(pools, services, []);

    private static string[] Grants(AddressPlan plan) => [.. plan.Grants.Select(grant => $"{grant.Service.Key.Name} {grant.Address}")];

    private static AddressPool Pool(string name, params string[] addresses) => AddressPool.Of(new()
    {
        Metadata = new() { Name = name, Generation = 1 },
        Spec = JsonSerializer.SerializeToElement(new { addresses }),
    });

    private static LoadBalancer Service(string name, params string[] addresses) =>
        new(new("v1", "Service", "shop", name, null), new("1", null), default, [.. addresses.Select(IpAddress.Parse)])
        {
            IsChosen = true,
            IsOwn = true,
        };
}
