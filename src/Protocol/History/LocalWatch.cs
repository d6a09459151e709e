using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Routers;

namespace Pawl.Protocol.History;

/// <summary>One of the router's own links or adjacencies went down or came up.</summary>
/// <param name="Kind">A link, a neighbor, or a neighbor that BFD gave up.</param>
/// <param name="Neighbors">For a link, those that went down with it.</param>
internal sealed record LocalChange(
    Instant At, RoutingProtocol Protocol, InterfaceName Interface, EventKind Kind, bool IsUp, ValueList<NeighborKey> Neighbors,
    string? Cause)
{
    public bool Undoes(LocalChange earlier) => (Protocol, Interface) == (earlier.Protocol, earlier.Interface) && IsUp != earlier.IsUp
        && (Kind == EventKind.Link || earlier.Kind == EventKind.Link || Neighbors == earlier.Neighbors);
}

/// <summary>Compares an instance's interfaces with how they were. Their notes supply the causes.</summary>
internal sealed class LocalWatch(Router router)
{
    private readonly Dictionary<InterfaceName, Seen> _seen = [];
    private readonly List<(InterfaceName Interface, NeighborKey Neighbor, StateChange Change)> _notes = [];
    private RouterConfiguration _configuration = router.Configuration;

    public void Note(InterfaceName name, NeighborKey neighbor, StateChange change) => _notes.Add((name, neighbor, change));

    /// <summary>Null unless the next hop is an adjacent neighbor.</summary>
    public RouterId? NeighborAt(InterfaceName name, IpAddress address) =>
        _seen.GetValueOrDefault(name)?.Full.Where(key => key.Address == address).Select(RouterId? (key) => key.RouterId).FirstOrDefault();

    public void Observe(List<LocalChange> changes, Instant now)
    {
        var present = 0;
        foreach (var attachment in router.Attachments.All)
        {
            if (!_seen.TryGetValue(attachment.Name, out var seen))
            {
                if (attachment.Link is null && !router.Links.ContainsKey(attachment.Name.Edge))
                    continue;
                _seen[attachment.Name] = seen = new() { Link = attachment.Link, Spec = attachment.Spec };
            }

            present++;
            if (!ReferenceEquals(seen.Report, attachment.Report) || !ReferenceEquals(seen.Link, attachment.Link) || _notes.Count > 0)
                Compare(attachment.Name, seen, attachment, changes, now);
        }

        foreach (var name in present == _seen.Count ? [] : _seen.Keys.Where(name => router.Attachments[name] is null).ToList())
        {
            Compare(name, _seen[name], null, changes, now);
            _seen.Remove(name);
        }

        _notes.Clear();
        _configuration = router.Configuration;
    }

    private void Compare(InterfaceName name, Seen seen, Attachment? attachment, List<LocalChange> changes, Instant now)
    {
        var isReconfigured = !ReferenceEquals(_configuration, router.Configuration);
        var (wasUp, isUp) = (seen.Link?.IsUp == true, attachment?.Link?.IsUp == true);
        ValueList<NeighborKey> full =
            [.. (attachment?.Report?.Adjacent ?? []).Where(it => it.State == NeighborState.Full || it.IsHelped).Select(it => it.Key)];
        if (wasUp && !isUp && !isReconfigured)
        {
            Add(EventKind.Link, up: false, seen.Full, WhyDown(name, attachment));
        }
        else
        {
            if (isUp && !wasUp && !isReconfigured)
                Add(EventKind.Link, up: true, [], null);
            foreach (var neighbor in seen.Full)
            {
                var noted = _notes.Find(note => (note.Interface, note.Neighbor, note.Change.From) == (name, neighbor, NeighborState.Full));
                var cause = noted.Change.From == NeighborState.Full ? noted.Change.Cause : (NeighborEvent?)null;
                var isHelped = attachment?.Report?.Adjacent.Any(it => it.Key == neighbor && it.IsHelped) == true;
                if (full.Contains(neighbor) && (cause is null || isHelped))
                    continue;
                Add(cause == NeighborEvent.Bfd ? EventKind.Bfd : EventKind.Neighbor, up: false, [neighbor], Why(cause));
                if (full.Contains(neighbor))
                    Add(EventKind.Neighbor, up: true, [neighbor], null);
            }

            // An interface whose first report has a neighbor in Full has resumed, unless it says that the neighbor has just got there.
            foreach (var neighbor in full.Except(seen.Full))
            {
                if (seen.HasReported || _notes.Exists(note => (note.Interface, note.Neighbor) == (name, neighbor)))
                    Add(EventKind.Neighbor, up: true, [neighbor], null);
            }
        }

        seen.Link = attachment?.Link;
        seen.Spec = attachment?.Spec;
        seen.Report = attachment?.Report;
        seen.HasReported |= seen.Report is not null;
        seen.Full = full;

        void Add(EventKind kind, bool up, ValueList<NeighborKey> neighbors, string? cause) =>
            changes.Add(new(now, router.Configuration.Protocol, name, kind, up, neighbors, cause));

        string Why(NeighborEvent? cause) =>
            cause is { } known ? Words.Why(known, attachment?.Settings.DeadInterval ?? 0)
            : isReconfigured ? $"the configuration of {name} changed"
            : name.IsVirtual && attachment?.Spec?.Identity != seen.Spec?.Identity ? "the path through the transit area changed or was lost"
            : attachment?.Spec?.Identity != seen.Spec?.Identity ? $"the address or the MTU of {name} changed"
            : $"{name} started over: no silo ran it for too long, or the neighbor's state could not be reached. The log says which";
    }

    private string WhyDown(InterfaceName name, Attachment? attachment) =>
        !router.Links.TryGetValue(name.Edge, out var links) ? $"the edge {name.Edge} has been away for a dead interval"
        : name.IsVirtual ? "no path through the transit area leads to the other end"
        : !links.Any(link => link.Name == name.Link) ? $"the device {name} was removed or renamed"
        : attachment?.Link is null ? $"{name} lost the address by which OSPF ran on it"
        : $"{name} lost its carrier, or was set down";

    private sealed class Seen
    {
        public Link? Link { get; set; }

        public InterfaceSpec? Spec { get; set; }

        public InterfaceReport? Report { get; set; }

        public bool HasReported { get; set; }

        public ValueList<NeighborKey> Full { get; set; }
    }
}
