using Pawl.Protocol.Alarms;
using Pawl.Protocol.Bfd;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;

namespace Pawl.Protocol.History;

/// <summary>What only an interface knows: an event, or else why a neighbor entered or left Full.</summary>
/// <param name="At">Tells a change that happens again from one that is reported again.</param>
public sealed record InterfaceNote(
    HistoryEvent? Event, NeighborKey? Neighbor = null, StateChange? Change = null, DateTimeOffset? At = null);

/// <summary>The notes of one interface, until a report has carried them to the router.</summary>
/// <param name="label">What events call the interface.</param>
public sealed class InterfaceNotes(string label)
{
    private const int MaxWaiting = 256;

    /// <summary>Anyone on a link can send what is dropped, and must not be able to fill the history with it.</summary>
    private static readonly TimeSpan BetweenDrops = TimeSpan.FromMinutes(10);

    private readonly List<InterfaceNote> _waiting = [];
    private HashSet<IpAddress> _bfdUp = [];
    private DateTimeOffset? _dropToldAt;
    private bool _hasNews;
    private int _lost;

    public ValueList<InterfaceNote> Waiting => _waiting.ToValueList();

    /// <summary>True once after an event has been added, since nothing else may make the interface report.</summary>
    public bool TakeNews()
    {
        var hadNews = _hasNews;
        _hasNews = false;
        return hadNews;
    }

    public void Delivered(int count, DateTimeOffset now)
    {
        _waiting.RemoveRange(0, Math.Min(count, _waiting.Count));
        var lost = _lost;
        _lost = 0;
        if (lost > 0)
            Add(new(now, EventKind.History, $"{Words.Count(lost, "note")} of {label} did not reach the history", "too many came at once"));
    }

    public void Take(Notice notice, DateTimeOffset now)
    {
        switch (notice)
        {
            case NeighborChanged(var neighbor, var change) when change.From == NeighborState.Full || change.To == NeighborState.Full:
                Keep(new(null, neighbor, change, now));
                break;
            case HelpChanged(var neighbor, var help):
                var (what, why) = Describe(help);
                var message = $"{Words.Placeholder} on {label} {what}";
                Add(new(now, EventKind.Neighbor, message, why) { Addresses = [neighbor.Address] }, neighbor);
                break;
            case PacketsDropped dropped when _dropToldAt is not { } told || (now - told).Duration() >= BetweenDrops:
                _dropToldAt = now;
                var cause = dropped.Advice.Length == 0 ? dropped.Verdict.Name() : $"{dropped.Verdict.Name()}. {dropped.Advice}";
                Add(new(now, EventKind.Neighbor, $"{label} drops packets from {dropped.Source}", cause) { Addresses = [dropped.Source] });
                break;
        }
    }

    public void AlarmChanged(Alarm alarm, bool isRaised, DateTimeOffset now) => Add(Words.Of(alarm, isRaised, now));

    /// <summary>A session that fails takes its neighbor along, and is told as the cause of that.</summary>
    public void Take(ValueList<BfdStatus> sessions, DateTimeOffset now)
    {
        foreach (var session in sessions)
        {
            var (wasUp, isUp) = (_bfdUp.Contains(session.Address), session.Reading.State == BfdState.Up);
            var named = new HistoryEvent(now, EventKind.Bfd, $"the BFD session with {session.Address} on {label}")
            {
                Addresses = [session.Address],
            };
            if (isUp && !wasUp)
                Add(named with { Message = $"{named.Message} is up" });
            else if (wasUp && !isUp && !session.HasFailed)
                Add(named with { Message = $"{named.Message} ended, and the adjacency stays", Cause = session.Reading.Diagnostic.Name() });
        }

        _bfdUp = [.. sessions.Where(session => session.Reading.State == BfdState.Up).Select(session => session.Address)];
    }

    private static (string What, string? Why) Describe(HelpEvent help) => help switch
    {
        HelpEvent.Began => ("began a graceful restart", null),
        HelpEvent.Completed => ("completed its graceful restart", null),
        HelpEvent.Refused => ("was refused help with its restart", "it was not Full, the topology had just changed, or `helper` is off"),
        HelpEvent.PeriodExpired => ("is no longer helped with its restart", "its grace period ran out"),
        HelpEvent.TopologyChanged => ("is no longer helped with its restart", "the topology changed"),
        _ => ("is no longer helped with its restart", "the adjacency ended"),
    };

    private void Add(HistoryEvent happened, NeighborKey? neighbor = null)
    {
        Keep(new(happened, neighbor));
        _hasNews = true;
    }

    private void Keep(InterfaceNote note)
    {
        if (_waiting.Count < MaxWaiting)
            _waiting.Add(note);
        else
            _lost++;
    }
}
