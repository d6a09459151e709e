using Pawl.Protocol.Lsas;
using Pawl.Protocol.V2;

namespace Pawl.Interop.Tests.Adjacencies;

public sealed class BadLinkTests : InteropTest
{
    [Fact]
    public async Task A_neighbor_with_a_larger_mtu_stays_below_full_until_the_mtus_agree()
    {
        var (near, far, link) = await Pair();
        await near.Ip($"link set {link.Name} mtu 1400");
        var bird = await Bird.Start(far, link.Ospf());
        var pawl = await PawlRouter.Start(near, link.Ospf());

        await pawl.Drops(link, "mtu-mismatch", 3);
        Assert.Equal("exstart", await pawl.StateOf(far));
        Assert.Empty(await near.OspfRoutes());

        await near.Ip($"link set {link.Name} mtu 1500");
        await Adjacency.Between(pawl, bird);
    }

    [Fact]
    public async Task A_database_crosses_a_link_that_loses_a_fifth_of_its_packets()
    {
        var (near, far, link) = await Pair();

        // Twelve Hellos in a row are lost once in 244 million tries. Four would be once in 625.
        var ospf = link.Ospf(Keying.Cryptographic()) with { Dead = 12 };
        var externals = External.Many(200);
        await Task.WhenAll(near.Lose(20), far.Lose(20));
        var bird = await Bird.Start(far, [ospf], externals);
        var pawl = await PawlRouter.Start(near, ospf);

        await Wait.Until(near.OspfRoutes, routes => routes.Length == externals.Length + 1, 2 * Wait.Deadline);
        var adjacency = await Adjacency.Between(pawl, bird);
        await adjacency.IsUndisturbed();
        Assert.NotEqual(0, await near.StopLosing() + await far.StopLosing());
    }

    [Fact]
    public async Task Malformed_packets_and_lsas_are_counted_and_disturb_nothing()
    {
        var (near, far, link) = await Pair();
        var bird = await Bird.Start(far, link.Ospf());
        var pawl = await PawlRouter.Start(near, link.Ospf());
        var adjacency = await Adjacency.Between(pawl, bird);
        var neighbor = new ScriptedNeighbor(far, link, link.Ospf());
        var hello = neighbor.Hello(0, 0);
        var externalBody = ExternalLsa.Body(Ipv4Address.Parse("255.255.255.0"), type2: true, 1);
        var damaged = new byte[LsaHeader.Size + externalBody.Length];
        ExternalFrom(far, "172.20.1.0", externalBody).Write(damaged);
        damaged[^1] ^= 1;
        var good = ExternalFrom(far, "172.20.3.0", externalBody);
        Packet[] malformed =
        [
            hello with { Payload = [2] },
            hello with { Payload = hello.Payload[..^1] },
            Changed(hello, at: 0, to: 3),
            Changed(hello, at: 1, to: 9),
            Changed(hello, at: 3, to: V2Packets.HeaderLength - 1),
            Changed(hello, at: 1, to: (byte)PacketType.LinkStateRequest),
            Changed(neighbor.Sign(new LinkStateUpdate([good])), at: V2Packets.HeaderLength, to: 0xFF),
        ];

        neighbor.Send(malformed);
        neighbor.Send(hello with { Payload = [.. hello.Payload[..^1], 1] });
        neighbor.Send(neighbor.Sign(new LinkStateUpdate([new(damaged), ExternalFrom(far, "172.20.2.0", externalBody[..8])])));

        await adjacency.IsUndisturbed();
        var row = await pawl.Interface(link);
        Assert.Equal(
            (malformed.Length, 1, 1, 1),
            (row.Dropped("malformed"), row.Dropped("bad-checksum"), row.Dropped("bad-lsa-checksum"), row.Dropped("malformed-lsa")));
        var database = (await pawl.Command("show", "database", "--json")).Expect(0).Output;
        Assert.Contains(far.Id, database);
        Assert.DoesNotContain("172.20.", database);
    }

    private static Lsa ExternalFrom(Node node, string id, byte[] body) =>
        Lsa.Create(new(LsaType.External, Ipv4Address.Parse(id), RouterId.Parse(node.Id)), OspfOptions.External, LsaSequence.Initial, body);

    private static Packet Changed(Packet packet, int at, byte to)
    {
        byte[] payload = [.. packet.Payload];
        payload[at] = to;
        V2Packets.Codec.FillChecksum(payload, default, default);
        return packet with { Payload = payload };
    }
}
