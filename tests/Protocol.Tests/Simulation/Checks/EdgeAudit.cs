using Pawl.Edge.Witnessing;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Tests.Simulation.Checks;

/// <summary>Watches one edge, across its restarts, for the two invariants that it keeps: it is the fence, and it is the witness.</summary>
internal sealed class EdgeAudit(Timeline time)
{
    private readonly Dictionary<(RouterId, RoutingProtocol, string Link), uint> _newestAttached = [];
    private WitnessFile? _onDisk;

    public void Witnessed(byte[] content) => _onDisk = WitnessFile.Read("witness.json", content);

    public uint WitnessedBootCount(RouterId router) => _onDisk?.Routers.GetValueOrDefault(router.ToString())?.BootCount ?? 0;

    public void Answered(EdgeRequest request, EdgeReply reply)
    {
        var served = (request, reply) switch
        {
            (Attach attach, Attached) => attach.Claim,
            (Transmit transmit, Transmitted) => transmit.Claim,
            _ => null,
        };
        if (served is not var (router, link, epoch))
            return;

        var newest = _newestAttached.GetValueOrDefault((router, served.Protocol, link));
        if (epoch < newest)
            Assert.Fail($"At {time.Now} the edge served boot count {epoch} on {link}, after {newest} had attached.");
        _newestAttached[(router, served.Protocol, link)] = epoch;
    }

    public void Sending(Port from, Datagram datagram)
    {
        var packet = new Recorded(time.Now, from, datagram);
        if (packet.Number is not { } number)
            return;

        var witnessed = _onDisk?.Routers.GetValueOrDefault(packet.Header.RouterId.ToString());
        var isCovered = packet.Header.Mode == AuthenticationMode.Extended
            ? number.BootCount <= witnessed?.BootCount
            : number.Counter <= (uint?)witnessed?.Links.GetValueOrDefault(from.Name.Link).Cryptographic;
        if (!isCovered)
            Assert.Fail($"{from} sent number {number} before the witness had it on disk.");
    }
}
