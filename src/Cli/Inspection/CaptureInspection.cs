using Pawl.Cli.Inspection.Captures;
using Pawl.Cli.Inspection.Reports;

namespace Pawl.Cli.Inspection;

/// <summary>One pass over a capture: frames to IP packets to findings, with a warning for whatever could not be judged.</summary>
internal sealed class CaptureInspection(Inspector inspector, IReport report, Progress progress)
{
    private readonly Reassembly _reassembly = new();
    private readonly SortedDictionary<LinkType, long> _unreadable = [];
    private long _frames;
    private long _encrypted;
    private string? _damage;

    /// <summary>There were frames, and every one was of a link type that Pawl cannot read.</summary>
    public bool UnderstoodNothing => _frames > 0 && _unreadable.Values.Sum() == _frames;

    /// <exception cref="CaptureException">It is no capture at all. Damage further on is a warning.</exception>
    public void Run(CaptureSource source, CancellationToken cancellation)
    {
        using var bytes = new CaptureBytes(source);
        var reader = CaptureReader.Open(bytes);
        try
        {
            while (!cancellation.IsCancellationRequested && reader.Read() is { } frame)
            {
                Inspect(frame);
                if (progress.IsDue(bytes.Position))
                    progress.Show(bytes.Position, source.Share, reader.Frames);
            }
        }
        catch (CaptureException damage)
        {
            _damage = damage.Message;
        }

        _frames = reader.Frames;
        report.End(_frames);
    }

    public IEnumerable<string> Warnings()
    {
        if (_damage is not null)
            yield return _frames == 0 ? $"{_damage} before its first frame." : $"{_damage} after frame {_frames}; the rest is lost.";
        foreach (var (linkType, count) in _unreadable)
        {
            yield return $"frames of link type {(int)linkType} were skipped ({count}). "
                + "Pawl reads Ethernet, Linux cooked, raw IP and BSD loopback.";
        }

        if (_reassembly.Incomplete is ( > 0 and var packets, var first))
        {
            yield return $"fragmented packets were skipped ({packets}, from frame {first} on): "
                + "a fragment is missing, late or overlaps another.";
        }

        if (_encrypted > 0)
        {
            yield return $"packets in IPsec ESP from link-local addresses were skipped ({_encrypted}). If they are OSPFv3 (RFC 4552), "
                + "Pawl cannot read them. Give the sender an authentication trailer (RFC 7166) instead.";
        }

        if (inspector.HasForgottenSenders)
            yield return $"it has over {Inspector.MaxSenders} senders, so a replay of one long silent may have passed. Split it by link.";
    }

    private void Inspect(in Frame frame)
    {
        if (!Enum.IsDefined(frame.LinkType))
            _unreadable[frame.LinkType] = _unreadable.GetValueOrDefault(frame.LinkType) + 1;
        else if (LinkLayer.Unwrap(frame) is { } unwrapped && IpPacket.Read(unwrapped) is { } part && _reassembly.Add(part) is { } packet)
            Inspect(packet);
    }

    private void Inspect(in IpPacket packet)
    {
        if (packet.Protocol == IpProtocol.Esp)
            _encrypted++;
        else if (inspector.Inspect(packet) is { } finding)
            report.Add(finding);
    }
}
