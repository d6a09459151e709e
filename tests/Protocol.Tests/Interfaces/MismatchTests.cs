using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Protocol.Tests.Interfaces;

public sealed class MismatchTests() : HeldInterface("10.0.0.1/24")
{
    private static readonly Sender Peer = new(RouterId.Parse("2.2.2.2"), default, Ipv4Address.Parse("10.0.0.2"));
    private static readonly Hello Good = new(Ipv4Address.Parse("255.255.255.0"), 10, OspfOptions.External, 1, 40, default, default, []);

    private static readonly Dictionary<string, (Sender, Hello)> Mistakes = new()
    {
        ["The area is 0.0.0.7 there and 0.0.0.0 here."] = (Peer with { Area = new(7) }, Good),
        ["The instance ID is 3 there and 0 here."] = (Peer with { Instance = 3 }, Good),
        ["The router ID is 1.1.1.1 both there and here"] = (Peer with { RouterId = Self }, Good),
        ["not in 10.0.0.0/24"] = (Peer with { Address = Ipv4Address.Parse("10.0.9.2") }, Good),
        ["mask is 255.255.0.0 there and 255.255.255.0 here."] = (Peer, Good with { Mask = Ipv4Address.Parse("255.255.0.0") }),
        ["`hello-interval` is 5 there and 10 here. Make them equal. `dead-interval` is 20 there and 40 here."] =
            (Peer, Good with { HelloInterval = 5, DeadInterval = 20 }),
        ["type is stub there and normal here."] = (Peer, Good with { Options = OspfOptions.None }),
        ["type is nssa there and normal here."] = (Peer, Good with { Options = OspfOptions.Nssa }),
    };

    public static TheoryData<string> Hints => [.. Mistakes.Keys];

    private ValueList<NeighborView> Listed => Ospf.Describe(Now).Neighbors;

    [Theory]
    [MemberData(nameof(Hints))]
    public void A_router_that_cannot_be_a_neighbor_is_listed_as_down_with_both_values_but_only_if_its_digest_verifies(string hint)
    {
        var (sender, hello) = Mistakes[hint];

        Hear(sender, hello, chain: "another");
        Assert.All(Listed, forged => Assert.True(forged.IsUnverified && forged.Key.RouterId == default && !forged.Hint!.Contains(hint)));
        Hear(sender, hello);

        var view = Assert.Single(Listed);
        Assert.Equal((sender.RouterId, sender.Address, NeighborState.Down), (view.Key.RouterId, view.Key.Address, view.Status.State));
        Assert.Contains(hint, view.Hint);
        Assert.Null(Ospf.NextCall(Now.Instant));
    }

    [Fact]
    public void A_flood_of_forged_hellos_fills_only_its_own_few_rows_and_each_ends_after_a_silence()
    {
        Hear(Peer, Good with { HelloInterval = 3 });

        for (var i = 0u; i < 1000; i++)
            Hear(Peer with { Address = new(0x0B00_0000 + i) }, Good, chain: "another");

        Assert.Equal(UnverifiedList.MaxEntries, Listed.Count(view => view.IsUnverified));
        Assert.Contains(Listed, view => view.Key.RouterId == Peer.RouterId);
        Assert.Empty(Ospf.Describe(Now with { Instant = Now.Instant + TimeSpan.FromSeconds(41) }).Neighbors);
    }

    [Fact]
    public void Every_verdict_has_advice() => Assert.All(
        Enum.GetValues<Verdict>().Except([Verdict.Ok, Verdict.Unverified]),
        verdict => Assert.EndsWith(".", DropAdvice.For(verdict, Ospf.Spec)));

    [Theory]
    [InlineData(20, 40)]
    [InlineData(120, 120)]
    [InlineData(uint.MaxValue, 3600)]
    public void An_entry_lasts_for_the_longer_of_the_two_dead_intervals_and_at_most_an_hour(uint theirs, int seconds)
    {
        Hear(Peer, Good with { DeadInterval = theirs });

        Pass(seconds - 1);
        Assert.Single(Listed);
        Pass(1);
        Assert.Empty(Listed);
    }

    [Fact]
    public void An_entry_ends_with_the_first_good_hello()
    {
        Hear(Peer, Good with { HelloInterval = 5 });

        Hear(Peer, Good);

        Assert.Empty(Listed);
    }

    [Fact]
    public void A_full_list_keeps_the_latest()
    {
        for (var i = 1u; i <= 100; i++)
        {
            Hear(Peer with { RouterId = new(i), Area = new(7) }, Good);
            Pass(0.1);
        }

        Assert.Equal(Enumerable.Range(69, MismatchList.MaxEntries), Listed.Select(view => (int)view.Key.RouterId.Value).Order());
    }

    [Fact]
    public void Our_own_hello_coming_back_is_no_neighbor()
    {
        Hear(new(Self, default, Spec.Identity.Address.Local), Good);

        Assert.Empty(Listed);
    }

    [Fact]
    public void Another_instance_with_keys_of_its_own_is_not_mistaken_for_a_wrong_key()
    {
        Hear(Peer with { Instance = 3 }, Good, chain: "another");

        Assert.Equal([Verdict.InstanceMismatch], Ospf.Describe(Now).Drops.Keys);
    }

    [Fact]
    public void Two_neighbors_with_one_router_id_name_each_other()
    {
        var network = new Network();
        var cloud = Cloud.Build(network, network.Settings with { Type = NetworkType.Broadcast, Priority = 0 }, 3);
        cloud[2].Router.Amend = configuration => configuration with { RouterId = cloud[1].Owner };

        network.Run(5);

        Assert.Contains("10.0.1.3 has the router ID 10.255.0.2 too", Cloud.ViewOf(cloud[0], cloud[1])?.Hint);
        Assert.Contains("10.0.1.2 has the router ID 10.255.0.2 too", Cloud.ViewOf(cloud[0], cloud[2])?.Hint);
    }
}
