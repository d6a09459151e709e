using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;
using Pawl.Protocol.V2;

namespace Pawl.Protocol.Tests.Neighbors;

public class RequestListTests
{
    private readonly Network _network = new();
    private readonly Speaker _speaker;

    public RequestListTests() => _speaker = _network.AddSpeaker(_network.AddRouter());

    [Fact]
    public void Eight_requests_go_out_together_and_after_a_loss_only_one()
    {
        for (var i = 0u; i < 2000; i++)
            _speaker.External(new(new(0x6400_0000 + (i << 8)), 24), 1);

        Assert.Equal([8, 1, 1], RoundsWhileNoneIsAnswered());
    }

    [Fact]
    public void Requests_for_large_lsas_go_out_one_at_a_time()
    {
        var links = Enumerable.Range(0, 50).Select(i => RouterLink.Stub(new(new((uint)i << 8), 24), 1)).ToArray();
        for (var i = 1u; i <= 1000; i++)
            _speaker.Advertise(LsaKey.OfRouter(new(i)), RouterLsa.Body(RouterBits.None, links));

        Assert.Equal([1, 1, 1], RoundsWhileNoneIsAnswered());
    }

    /// <summary>The packets of the first three. Then the loss ends, and all must still be learned.</summary>
    private List<int> RoundsWhileNoneIsAnswered()
    {
        List<int> totals = [0];
        _speaker.Segment.Loses = packet => packet.Header.Type == PacketType.LinkStateRequest;
        while (totals.Count <= 3)
        {
            _network.RunUntil(() => Sent() > totals[^1]);
            _network.Run(_network.Settings.RetransmitInterval / 2.0);
            totals.Add(Sent());
        }

        _speaker.Segment.Loses = null;
        _network.RunUntil(() => _speaker.Peer.StateOf(_speaker) == NeighborState.Full);
        Assert.Equal(_speaker.Advertised.Count() + 1, _speaker.Peer.Router.Database.Count());
        return [.. totals.Skip(1).Zip(totals, (after, before) => after - before)];

        int Sent() => _speaker.Segment.Sent<LinkStateRequest>(_speaker.Peer).Count();
    }
}
