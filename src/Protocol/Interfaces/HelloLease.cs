using Pawl.Protocol.Authentication;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Interfaces;

/// <summary>
/// Hellos that are signed in advance. The edge sends them while the interface's grain is silent, as during a failover, so that neighbors
/// stay up.
/// </summary>
/// <param name="Rounds">What to send at each interval, in order. Empty withdraws the last lease.</param>
public sealed record HelloLease(TimeSpan Interval, ValueList<ValueList<SignedPacket>> Rounds);

/// <summary>
/// Signs <see cref="HelloLease"/>s: decides when the edge needs a new one, and tracks which sequence numbers the edge may have used.
/// </summary>
internal sealed class HelloLeaseIssuer
{
    /// <summary>How many packets the interface can send before its numbers reach the lease's, and it must sign another.</summary>
    private const uint Headroom = 256;

    /// <summary>Each round uses a number for each neighbor, so more neighbors get more headroom, up to this.</summary>
    private const int MaxHeadroom = 2048;

    /// <summary>With many neighbors the lease is shorter: it must fit a message, and the numbers that AuType 2 has in hand.</summary>
    private const int MaxPackets = 4096;
    private const int MaxBytes = 1 << 20;

    private (Hello?, ValueList<IpAddress>, Key?, PacketTemplate, SendSequence, TimeSpan Interval, int Rounds)? _terms;
    private SequenceNumber _first;
    private (SendSequence Numbers, SequenceNumber Last)? _promised;

    /// <summary>
    /// Signs a new lease. Null if the last one is still good: its Hello is unchanged, and its numbers are above all that were sent.
    /// </summary>
    /// <param name="hello">Null if the interface sends no Hellos now.</param>
    public HelloLease? Renew(
        Hello? hello,
        ValueList<IpAddress> to,
        Key? key,
        PacketTemplate template,
        SendSequence numbers,
        TimeSpan interval,
        TimeSpan length,
        Func<Hello, IpAddress, SequenceNumber, SignedPacket> sign,
        bool numbered)
    {
        var size = template.Codec.HeaderSize + (hello is null ? 0 : template.Codec.SizeOf(hello));
        var affordable = Math.Min(MaxPackets, MaxBytes / size) / Math.Max(1, to.Count);
        var rounds = Math.Min((int)Math.Ceiling(length / interval), Math.Max(1, affordable));
        var headroom = (uint)Math.Clamp(16 * to.Count, Headroom, MaxHeadroom);
        var count = (uint)(rounds * to.Count);
        if (count == 0 || (numbered && numbers.Left < headroom + count))
            hello = null;
        var terms = (hello, to, key, template, numbers, interval, rounds);
        if (_terms == terms && (hello is null || !numbered || numbers.Next < _first))
            return null;

        // The edge may have used the last lease, and would withhold lower numbers if the interface came back to that mode.
        if (_promised?.Numbers != numbers)
            Forfeit();
        _terms = terms;
        if (hello is null)
            return new(interval, []);

        _first = numbered ? new(numbers.Next.Value + headroom) : default;

        // The edge may be using the last lease at this moment, and that one may have been longer.
        var last = new SequenceNumber(_first.Value + count - 1);
        if (numbered && !(_promised?.Numbers == numbers && _promised.Value.Last > last))
            _promised = (numbers, last);
        var next = _first.Value;
        var signed = new ValueList<SignedPacket>[rounds];
        for (var i = 0; i < rounds; i++)
            signed[i] = [.. to.Select(address => sign(hello, address, numbered ? new(next++) : default))];
        return new(interval, new(signed));
    }

    /// <summary>
    /// Call when the edge has used the lease, or may have. The interface's next numbers then lie above all of the lease's.
    /// </summary>
    public void Forfeit()
    {
        _promised?.Numbers.SkipPast(_promised.Value.Last);
        _terms = null;
        _promised = null;
    }
}
