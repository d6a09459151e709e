using Pawl.Cli.Inspection.Captures;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Packets;

namespace Pawl.Cli.Inspection;

/// <summary>
/// Explains failed digests by trying common mistakes (<see cref="NearMisses"/>). A search that finds nothing costs the most, so after
/// <see cref="SampleInterval"/> such searches in a row, only one in that many of a sender's packets is tried.
/// </summary>
internal sealed class Diagnosis(Key[] keys)
{
    public const int SampleInterval = 64;

    private readonly RecentTable<(IpAddress, RouterId, KeyId), Streak> _senders = new(4096);

    public string? Explain(in IpPacket packet, in PacketHeader header, in Trailer trailer)
    {
        var streak = _senders[(packet.Source, header.RouterId, trailer.KeyId)];
        var hint = streak.Unexplained < SampleInterval || streak.Unexplained % SampleInterval == 0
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
