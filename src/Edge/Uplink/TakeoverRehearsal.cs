using Google.Protobuf;
using Microsoft.Extensions.Logging.Abstractions;
using Pawl.Edge.Memory;
using Pawl.Edge.Witnessing;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;
using Pawl.Protocol.V2;
using Pawl.Transport.Wire;
using Proto = Pawl.Transport.Wire.Proto;

namespace Pawl.Edge.Uplink;

/// <summary>
/// Plays an edge's first requests through on an in-memory link. Code is slow when it first runs, and on a busy host a real takeover would
/// spend much of the dead interval on that.
/// </summary>
public static class TakeoverRehearsal
{
    public static async Task Run()
    {
        await using var network = new MemoryNetwork([]);
        var address = LinkAddress.Parse("192.0.2.1/24");
        network.Plug("eth0", [address], new("rehearsal", 1500));
        using var edge = new LocalEdge(network, Witness.Open(content: null, new NoDisk()), TimeProvider.System, NullLogger.Instance);
        var claim = new PortClaim(new(1), "eth0", Epoch: 1);
        var hello = new Datagram(address.Local, Ipv4Address.AllSpfRouters, new byte[V2Packets.HeaderLength]);

        var view = (LinkView)await Ask(new WatchLinks(Guid.Empty, 0));
        await Ask(new Attach(claim, view.Links[^1].Index));
        await Ask(new Transmit(claim, [new(hello, AuthenticationMode.Cryptographic, new(1))], new(1, new(1)), false, null, null, default));

        async Task<EdgeReply> Ask(EdgeRequest request)
        {
            var sent = new Proto.FromSilo { Frames = { new Proto.SiloFrame { Call = RequestMapping.Write(request) } } }.ToByteArray();
            var reply = await edge.Call(RequestMapping.Read(Proto.FromSilo.Parser.ParseFrom(sent).Frames[0].Call), CancellationToken.None);
            _ = new Proto.FromEdge { Frames = { new Proto.EdgeFrame { Answer = ReplyMapping.Write(reply) } } }.ToByteArray();
            return reply;
        }
    }

    private sealed class NoDisk : IWitnessDisk
    {
        public Task Write(byte[] content) => Task.FromResult(WitnessFile.Read("rehearsal", content));
    }
}
