using Pawl.Cli.Inspection.Captures;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Packets;

namespace Pawl.Cli.Inspection;

/// <summary>
/// Looks for each packet's own near miss. A search that finds nothing costs the most, so a sender whose secret is simply
/// another is only sampled after a while.
/// </summary>
internal sealed class Diagnosis(Key[] keys)
{
    public const int Patience = 64;

    private readonly RecentTable<(Ipv4Address, RouterId, KeyId), Streak> _senders = new(4096);

    public string? Explain(in IpPacket packet, in PacketHeader header, in Trailer trailer)
    {
        var streak = _senders[(packet.Source, header.RouterId, trailer.KeyId)];
        var hint = streak.Unexplained < Patience || streak.Unexplained % Patience == 0
            ? NearMisses.Explain(packet.Payload.Span, header, packet.Source, keys)
            : null;
        streak.Unexplained = hint is null ? streak.Unexplained + 1 : 0;
        return hint;
    }

    private sealed class Streak
    {
        public long Unexplained { get; set; }
    }
}
