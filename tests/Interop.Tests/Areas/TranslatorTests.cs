namespace Pawl.Interop.Tests.Areas;

public sealed class TranslatorTests : InteropTest
{
    private const string Prefix = "172.20.1.0/24";
    private const string Branch = "0.0.0.1";

    [Fact]
    public async Task Pawl_and_bird_each_win_the_translator_election_and_take_over_from_the_other()
    {
        Bed.Protocols = Protocols.DualStack;
        var (observer, inner, low, high) = (await Bed.Node(1), await Bed.Node(2), await Bed.Node(3), await Bed.Node(4));
        OspfInterface[] ofLow =
            [(await Testbed.Link(1, observer, low)).Ospf(), (await Testbed.Link(3, inner, low)).Ospf() with { Area = Branch }];
        OspfInterface[] ofHigh =
            [(await Testbed.Link(2, observer, high)).Ospf(), (await Testbed.Link(4, inner, high)).Ospf() with { Area = Branch }];
        var nssa = new OspfArea(Branch, "nssa");
        var (candidate, always) = (new Policy { Areas = [nssa] }, new Policy { Areas = [nssa with { AlwaysTranslates = true }] });
        var watcher = await Bird.Start(observer, ofLow[0], ofHigh[0]);
        await Bird.Start(inner, candidate with { Externals = [new(Prefix)] }, ofLow[1], ofHigh[1]);
        var bird = await Bird.Start(high, candidate, ofHigh);
        var pawl = await new PawlRouter(low).Write(candidate, ofLow).Start();
        await low.Learns(Prefix);
        await Translates(high);

        await pawl.Apply(always, ofLow);
        await Translates(low);

        await pawl.Apply(candidate, ofLow);
        await Translates(high);

        await bird.Configure([ofHigh[0]]);
        await Translates(low);
        await observer.Learns(Prefix, Ipv4Address.Parse("10.0.1.3"));

        Task Translates(Node node) =>
            Wait.Until(watcher.ExternalAdvertisers, routers => routers.SequenceEqual([node.Id]), what: $"{node.Id} alone to translate");
    }
}
