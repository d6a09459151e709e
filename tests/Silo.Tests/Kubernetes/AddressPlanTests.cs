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
    public void An_entry_is_a_prefix_a_range_or_an_address(string entry, string range) =>
        Assert.Equal(range, $"{AddressRange.Read(entry).Range}");

    [Theory]
    [InlineData("198.51.100.9/30", "has host bits. Write 198.51.100.8/30")]
    [InlineData("198.51.100.9-198.51.100.8", "ends before it begins")]
    [InlineData("2001:db8::/64", "is no IPv4 prefix or range")]
    [InlineData("1.1.1.1-1.1.1.2-1.1.1.3", "is no IPv4 prefix or range")]
    [InlineData("", "is no IPv4 prefix or range")]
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
        NodeFacts node = new(new("a"), null) { AllAddresses = [Ipv4Address.Parse("192.0.2.1"), Ipv4Address.Parse("10.0.0.2")] };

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

    private static AddressPlan Plan(AddressPool[] pools, params LoadBalancer[] services) => new(pools, services, []);

    private static string[] Grants(AddressPlan plan) => [.. plan.Grants.Select(grant => $"{grant.Service.Key.Name} {grant.Address}")];

    private static AddressPool Pool(string name, params string[] addresses) => AddressPool.Of(new()
    {
        Metadata = new() { Name = name, Generation = 1 },
        Spec = JsonSerializer.SerializeToElement(new { addresses }),
    });

    private static LoadBalancer Service(string name, params string[] addresses) =>
        new(new("v1", "Service", "shop", name, null), new("1", null), default, [.. addresses.Select(Ipv4Address.Parse)])
        {
            IsChosen = true,
            IsOwn = true,
        };
}
