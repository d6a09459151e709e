using Pawl.Protocol.Bfd;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Takeover;

/// <summary>The BFD sessions that other routers have with this host, as their packets show them.</summary>
internal sealed class OverheardBfd
{
    /// <summary>Anyone on a link may send these packets.</summary>
    private const int MostSessions = 16_384;

    private readonly Dictionary<(int LinkIndex, IpAddress Peer), Instant> _upUntil = [];

    /// <param name="datagram">One that has arrived, with the payload of its UDP.</param>
    public void Hear(int linkIndex, in Datagram datagram, Instant now)
    {
        if (datagram.Ttl != BfdPacket.Ttl || BfdPacket.Read(datagram.Payload.Span) is not { } packet)
            return;

        var session = (linkIndex, datagram.Source);
        if (packet.State != BfdState.Up)
            _upUntil.Remove(session);
        else if (_upUntil.Count < MostSessions || _upUntil.ContainsKey(session))
            _upUntil[session] = now + Silence(packet);
    }

    public bool IsUp(int linkIndex, IpAddress peer, Instant now) => _upUntil.TryGetValue((linkIndex, peer), out var until) && now < until;

    /// <summary>After so long the session has ended. The least allows for a peer that this host has asked to send slower.</summary>
    private static TimeSpan Silence(BfdPacket packet) =>
        TimeSpan.FromSeconds(Math.Clamp(packet.DesiredMinTx.TotalSeconds * packet.Multiplier, 5, 180));
}
