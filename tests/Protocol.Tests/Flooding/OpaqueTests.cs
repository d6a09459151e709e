using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Protocol.Tests.Flooding;

/// <summary>A speaker and a neighbor in the backbone, and one router each in a normal and in a stub area, all around one hub.</summary>
public class OpaqueTests
{
    private readonly Network _network = new();
    private readonly SimulatedRouter _hub;
    private readonly Speaker _speaker;

    public OpaqueTests()
    {
        _hub = _network.AddRouter();
        _speaker = _network.AddSpeaker(_hub);
        _speaker.TakesOpaque = true;
        for (var area = 0u; area < 3; area++)
        {
            _network.Area = new(area);
            _network.Link(_hub, _network.AddRouter());
        }

        _network.SetArea(new(2), area => area with { Type = AreaType.Stub });
        _network.Area = AreaId.Backbone;
    }

    [Theory]
    [InlineData(LsaType.OpaqueLink, "r1")]
    [InlineData(LsaType.OpaqueArea, "r1 r2")]
    [InlineData(LsaType.OpaqueAs, "r1 r2 r3")]
    public void An_opaque_lsa_reaches_its_scope_by_flooding_and_by_exchange_and_outlasts_a_failover(LsaType type, string reached)
    {
        _network.Run(20);
        var calculations = _hub.Core.FullCalculations;
        var key = _speaker.Advertise(new(type, new(0xC800_0001), _speaker.Owner), [1, 2, 3, 4]).Key;
        _network.Run(5);
        Assert.Equal((reached, calculations), (Holders(key), _hub.Core.FullCalculations));

        _hub.FailOver(TimeSpan.FromSeconds(1));
        _network.Routers[1..].ForEach(router => router.Crash());
        _network.Run(5);
        _network.Routers.ForEach(router => router.Start());
        _network.Run(20);
        Assert.Equal(reached, Holders(key));

        _speaker.Withdraw(key);
        _network.RunUntil(() => Holders(key) == "");
    }

    [Fact]
    public void The_lsas_of_a_link_go_with_it()
    {
        var key = _speaker.Advertise(new(LsaType.OpaqueLink, new(0xC800_0001), _speaker.Owner), [1, 2, 3, 4]).Key;
        _network.RunUntil(() => Holders(key) == "r1");

        _speaker.Segment.HasCarrier = false;

        _network.RunUntil(() => Holders(key) == "", seconds: 1);
    }

    [Fact]
    public void A_name_reaches_every_area_of_its_router_and_no_neighbor_without_the_o_bit()
    {
        var old = _network.AddSpeaker(_hub);
        _hub.Change(router => router with { AdvertiseName = true });
        _network.Converge();
        _hub.Change(router => router with { Name = "hub" });
        _network.Converge();
        _network.Run(5);

        Assert.All(_network.Routers, router => Assert.Equal([new NamedRouter(_hub.Id, "hub")], router.Core.HostNames));
        Assert.Contains(LsaType.OpaqueArea, Told(_speaker));
        Assert.DoesNotContain(LsaType.OpaqueArea, Told(old));

        _hub.Change(router => router with { AdvertiseName = false });
        _network.RunUntil(() => _network.Routers.TrueForAll(router => !router.Core.HostNames.Any()));
    }

    [Theory]
    [InlineData("00070004611B2062", "a??b")]
    [InlineData("0007000461620000", "ab")]
    [InlineData("0007000861626364", null)]
    [InlineData("00070000", null)]
    public void A_name_is_printable_or_absent(string body, string? name) => Assert.Equal(
        name, RouterInformation.NameIn(Lsa.Create(RouterInformation.KeyOf(_hub.Id), 0, LsaSequence.Initial, Convert.FromHexString(body))));

    private static IEnumerable<LsaType> Told(Speaker speaker) =>
        speaker.Segment.Sent<DatabaseDescription>(speaker.Peer).SelectMany(sent => sent.Body.Headers).Select(header => header.Key.Type)
            .Concat(speaker.Segment.Sent<LinkStateUpdate>(speaker.Peer).SelectMany(sent => sent.Body.Lsas).Select(lsa => lsa.Key.Type));

    private string Holders(LsaKey key) => string.Join(' ', _network.Routers.Where(router => router.Find(key) is not null));
}
