using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Interfaces;

/// <summary>What an interface has to tell of its work: notices for the log, and counts of packets. It decides nothing.</summary>
internal sealed class InterfaceLog
{
    private readonly List<Notice> _notices = [];

    public InterfaceLog() => Drops = new(_notices);

    public DropCounter Drops { get; }

    public long Accepted { get; private set; }

    public void Add(Notice notice) => _notices.Add(notice);

    /// <param name="before">The neighbor's status before this reply.</param>
    public void Note(NeighborKey from, in NeighborStatus before, NeighborReply reply, InterfaceSpec spec, Instant now)
    {
        foreach (var verdict in reply.Drops)
            Drop(verdict, from.Address, spec, now);
        foreach (var change in reply.Changes)
            _notices.Add(new NeighborChanged(from, change));
        foreach (var help in reply.Help)
            _notices.Add(new HelpChanged(from, help));

        // Like any notice, it makes the host leave a new checkpoint at once, so a successor refuses the old mode too.
        var matters = spec.Settings.Authentication.AlsoAccept.Count > 0 && before.State != NeighborState.Down;
        if (matters && reply.Status.Heard is { } heard && heard != before.Heard)
            _notices.Add(new NeighborModeChanged(from, heard));
        Accepted += reply.Accepted;
    }

    public void Drop(Verdict verdict, IpAddress source, InterfaceSpec spec, Instant now, int count = 1)
    {
        if (Drops.Count(verdict, source, now, count))
            Drops.Log(verdict, source, DropAdvice.For(verdict, spec), now);
    }

    public ValueList<Notice> TakeNotices()
    {
        var notices = _notices.ToValueList();
        _notices.Clear();
        return notices;
    }
}
