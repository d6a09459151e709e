namespace Pawl.Cli.Inspection.Captures;

/// <summary>Puts IP fragments together. A packet belongs to the frame that completes it, as in Wireshark.</summary>
internal sealed class Reassembly
{
    /// <summary>Beyond this many unfinished packets, of at most 64 KiB each, the oldest is given up.</summary>
    public const int MaxPending = 128;

    /// <summary>Enough for the largest packet over the smallest MTU that IP allows, 68.</summary>
    private const int MaxFragments = 1400;

    private readonly OrderedDictionary<Identity, List<IpPacket>> _pending = [];
    private long _givenUp;
    private long _firstGivenUp = long.MaxValue;

    /// <summary>The packets that have not come together, and the frame at which the first of them began.</summary>
    public (long Count, long FirstFrame) Incomplete =>
        (_givenUp + _pending.Count, _pending.Values.Select(pieces => pieces[0].Frame.Number).Append(_firstGivenUp).Min());

    /// <summary>The whole packet, or null while a part is missing.</summary>
    public IpPacket? Add(IpPacket fragment)
    {
        if (!fragment.IsFragment)
            return fragment;

        var identity = new Identity(fragment.Frame.CapturePoint, fragment.Source, fragment.Destination, fragment.Id);
        if (_pending.TryGetValue(identity, out var pieces))
        {
            var stale = fragment.Frame.Time - pieces[0].Frame.Time > TimeoutOf(fragment.Family);
            if (!stale && pieces.Exists(piece => AreSame(piece, fragment)))
                return null;
            if (stale || pieces.Count == MaxFragments || pieces.Exists(piece => Conflict(piece, fragment)))
            {
                GiveUp(identity);
                pieces = null;
            }
        }

        if (pieces is null)
        {
            if (_pending.Count == MaxPending)
                GiveUp(_pending.GetAt(0).Key);
            pieces = [];
            _pending.Add(identity, pieces);
        }

        pieces.Add(fragment with { Payload = fragment.Payload.ToArray(), Frame = fragment.Frame with { Bytes = default } });
        if (End(fragment) > MaxPayloadOf(fragment.Family))
            GiveUp(identity);
        else if (pieces.Exists(piece => !piece.HasMore) && pieces.Sum(piece => piece.Length) == pieces.Max(End))
            return Finish(identity, pieces);
        return null;
    }

    /// <summary>How long a packet's fragments are kept: the defaults of Linux's ipfrag_time and ip6frag_time.</summary>
    private static TimeSpan TimeoutOf(IpFamily family) => TimeSpan.FromSeconds(family == IpFamily.Ipv4 ? 30 : 60);

    /// <summary>IPv4's length includes its header.</summary>
    private static int MaxPayloadOf(IpFamily family) => family == IpFamily.Ipv4 ? 65515 : 65535;

    private static int End(IpPacket piece) => piece.Offset + piece.Length;

    private static bool AreSame(IpPacket a, IpPacket b) =>
        (a.Offset, a.Length, a.HasMore) == (b.Offset, b.Length, b.HasMore) && a.Payload.Span.SequenceEqual(b.Payload.Span);

    /// <summary>They overlap, or one lies beyond the last. Receivers differ on what such a packet holds, so none is made up.</summary>
    private static bool Conflict(IpPacket a, IpPacket b) =>
        (a.Offset < End(b) && b.Offset < End(a)) || (!a.HasMore && End(b) > End(a)) || (!b.HasMore && End(a) > End(b));

    private IpPacket? Finish(Identity identity, List<IpPacket> pieces)
    {
        _pending.Remove(identity);
        var payload = new byte[pieces.Max(End)];
        var captured = payload.Length;
        foreach (var piece in pieces)
        {
            piece.Payload.CopyTo(payload.AsMemory(piece.Offset));
            if (piece.Payload.Length < piece.Length)
                captured = Math.Min(captured, piece.Offset + piece.Payload.Length);
        }

        var frame = pieces[^1].Frame with { IsCut = pieces.Exists(piece => piece.Frame.IsCut) };
        var kept = payload.AsMemory(0, captured);

        // RFC 8200 §4.5: only the first fragment's headers count.
        var first = pieces.MinBy(piece => piece.Offset);
        var whole = ExtensionHeaders.Skip(first with { Frame = frame, HasMore = false, Length = payload.Length, Payload = kept });
        return whole is { IsFragment: false } ? whole : null;
    }

    private void GiveUp(Identity identity)
    {
        _firstGivenUp = Math.Min(_firstGivenUp, _pending[identity][0].Frame.Number);
        _pending.Remove(identity);
        _givenUp++;
    }

    private readonly record struct Identity(CapturePoint CapturePoint, IpAddress Source, IpAddress Destination, uint Id);
}
