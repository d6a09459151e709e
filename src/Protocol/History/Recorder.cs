using Pawl.Protocol.Configuration;
using Pawl.Protocol.Routers;

namespace Pawl.Protocol.History;

/// <summary>
/// A router's flight recorder, without I/O. It watches the instances, decides which changes belong together, and writes them into an
/// <see cref="Archive"/>. Its host calls <see cref="Observe"/> before and after each tick of an instance, and <see cref="Tick"/> when due.
/// </summary>
public sealed class Recorder
{
    private const int MaxChanges = 1 << 18;
    private const int MaxDetails = 100;
    private const int MaxNames = 40_000;
    private const int RecentNotes = 1024;

    /// <summary>An incident has settled when nothing has changed for so long.</summary>
    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(1);

    /// <summary>Twice the usual MinLSInterval, for which each end of a new link may hold back its LSA.</summary>
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(10);

    private readonly Dictionary<RoutingProtocol, InstanceWatch> _watches = [];
    private readonly Dictionary<RouterId, string> _names = [];
    private readonly HashSet<(RoutingProtocol, InterfaceName, InterfaceNote)> _noted = [];
    private readonly List<LocalChange> _fresh = [];
    private readonly KeyChanges _keys = new();
    private readonly StateWriter _states;
    private RouterConfiguration _configuration;
    private Incident? _incident;
    private Instant _notBefore = Instant.LongAgo;
    private bool _isOverfull;

    /// <param name="writer">Differs from that of every other activation of the router.</param>
    public Recorder(RouterConfiguration configuration, long writer)
    {
        _configuration = configuration;
        Archive = new(writer) { Settings = configuration.History ?? HistorySettings.Default };
        _states = new(Archive);
        _keys.Follow(configuration);
    }

    public Archive Archive { get; }

    public Instant NextWake => _incident is not { } incident ? Instant.Never
        : _isOverfull ? incident.LastChange
        : Instant.Latest(_notBefore, Instant.Earliest(incident.LastChange + Quiet, incident.Began + Longest));

    /// <summary>Call it before the instances get the configuration.</summary>
    public void Configure(RouterConfiguration configuration, Moment now)
    {
        var lines = ConfigurationDiff.Between(_configuration, configuration);
        if (lines.Count == 0)
            return;

        Settle(now);
        _configuration = configuration;
        Archive.Settings = configuration.History ?? HistorySettings.Default;
        _keys.Follow(configuration);
        if (!Archive.IsOn)
        {
            foreach (var watch in _watches.Values.ToList())
                Forget(watch, now, hasStopped: false);
            return;
        }

        var details = lines.Take(MaxDetails).Select(line => line.Length > 500 ? $"{line[..500]}..." : line).ToList();
        if (lines.Count > MaxDetails)
            details.Add($"and {Words.Count(lines.Count - MaxDetails, "more line")}");
        var message = $"the configuration changed in {Words.Count(lines.Count, "setting")}";
        Open(now).Add(new(now.Instant, Draft.Configured, new(default, EventKind.Configuration, message) { Details = [.. details] }));
        Archive.Add(_keys.Review("the configuration changed", now.Wall), now.Wall);
    }

    /// <summary>Call it before the instance gets the report that the notes came with.</summary>
    public void Take(RoutingProtocol protocol, InterfaceName name, ValueList<InterfaceNote> notes, Moment now)
    {
        if (_noted.Count > RecentNotes)
            _noted.Clear();
        List<HistoryEvent> events = [];

        // A report whose answer was lost comes again.
        foreach (var note in notes.Where(note => _noted.Add((protocol, name, note))))
        {
            if (note is { Neighbor: { } neighbor, Change: { } change })
                _watches.GetValueOrDefault(protocol)?.Local.Note(name, neighbor, change);
            if (note.Event is not { } happened)
                continue;
            if (note.Neighbor is { RouterId: var id })
            {
                var message = happened.Message.Replace(Words.Placeholder, $"neighbor {Name(id).Name}");
                happened = happened with { Message = message, Routers = [Name(id)] };
            }

            events.Add(happened with { Interface = name, Protocols = [protocol] });
        }

        Archive.Add(events, now.Wall);
    }

    public void Observe(Router router, Moment now)
    {
        var watch = _watches.GetValueOrDefault(router.Configuration.Protocol);
        if (router.Departure != Departure.None || !Archive.IsOn)
        {
            if (watch is not null)
                Forget(watch, now, hasStopped: true);
            return;
        }

        watch ??= _watches[router.Configuration.Protocol] = new(router);
        watch.Local.Observe(_fresh, now.Instant);
        foreach (var change in _fresh)
        {
            // What has gone down and come back is two things, each with its own routes.
            if (_incident?.Local.Exists(change.Undoes) == true)
                Settle(now);
            Open(now).Local.Add(change);
        }

        _fresh.Clear();
        if (watch.Observe(now.Instant))
            Open(now);

        // They are written in a turn of their own, after the kernel and the neighbors have been told.
        _isOverfull |= watch.Log.Changes.Count >= MaxChanges;
    }

    /// <summary>An edge has taken a batch of the instance's routes.</summary>
    public void Installed(RoutingProtocol protocol, Instant now) => _watches.GetValueOrDefault(protocol)?.Installed(now);

    public void Tick(Moment now)
    {
        if (_incident is not { } incident || now.Instant < NextWake)
            return;
        if (!_isOverfull && now.Instant < incident.Began + Longest && _watches.Values.Any(watch => IsUnsettled(watch, incident)))
            _notBefore = now.Instant + Quiet;
        else
            Settle(now);
    }

    /// <summary>Call it about once a second, for what goes by the wall clock.</summary>
    public void Review(Moment now)
    {
        Archive.Add(_keys.Review("the keys' lifetimes say so", now.Wall), now.Wall);
        foreach (var watch in _watches.Values.Where(watch => _incident is null && !watch.IsNew))
            _states.Review(watch, _watches.Count, now.Wall);
        Archive.Trim(now.Wall);
    }

    /// <summary>Tells what is under way, without waiting for more of it.</summary>
    public void Settle(Moment now)
    {
        if (_incident is not { } incident)
            return;

        _incident = null;
        _isOverfull = false;
        _notBefore = Instant.LongAgo;
        LearnNames();
        var installedAt = _watches.Values.Select(watch => watch.InstalledAt).MaxBy(at => at?.Ticks);
        var firstMove = _watches.Values.Select(watch => watch.FirstMove).MinBy(at => (at ?? Instant.Never).Ticks);
        List<(InstanceWatch Watch, List<StateFrame> Frames, bool WasNew)> settled = [];
        foreach (var watch in _watches.Values.Where(watch => watch.HasTable))
        {
            // What a router finds as it starts is no news. What it learns from its first neighbors is.
            var wasNew = watch.IsNew;
            var (frames, topology) = watch.Settle(incident.Tally, now, isNews: !wasNew || incident.Local.Count > 0);
            if (topology is not null)
                incident.Add(topology, watch.Protocol);
            settled.Add((watch, frames, wasNew));
        }

        var events = Archive.Add(incident.Tell(firstMove, installedAt, now), now.Wall);
        var cause = events.Find(happened => happened.Routes is not null)?.Id ?? 0;
        foreach (var (watch, frames, wasNew) in settled)
            _states.Write(watch, frames, cause, wasNew, _watches.Count, now.Wall);
        Archive.Trim(now.Wall);
    }

    /// <summary>After a fault: lets go of the instances, so that their changes do not pile up, and marks where the routes end.</summary>
    public void Abandon(Moment now)
    {
        var endedAt = _incident is { } incident ? now.WallAt(incident.Began) : now.Wall;
        foreach (var watch in _watches.Values)
        {
            watch.Router.Table.Log = null;
            _states.End(watch.Protocol, hasStopped: false, endedAt);
        }

        _watches.Clear();
        _incident = null;
        Archive.Add([new(now.Wall, EventKind.History, "the recording ended", "a fault in Pawl, which the log describes")], now.Wall);
    }

    /// <summary>A calculation or the kernel has work left, or a new neighbor is not in the graph yet.</summary>
    private static bool IsUnsettled(InstanceWatch watch, Incident incident)
    {
        if (watch.Router.IsCalculationDue || watch.AwaitsKernel || !watch.HasTable)
            return true;
        var risen = incident.Local.FindAll(change => change is { IsUp: true, Neighbors.Count: > 0 } && change.Protocol == watch.Protocol);
        return risen.Count > 0 && !watch.LinkedNeighbors().IsSupersetOf(risen.Select(change => change.Neighbors[0].RouterId));
    }

    private Incident Open(Moment now)
    {
        _incident ??= new(now.Instant, new(_configuration.RouterId, _configuration.Name), Name);
        _incident.LastChange = now.Instant;
        return _incident;
    }

    private void Forget(InstanceWatch watch, Moment now, bool hasStopped)
    {
        Settle(now);
        watch.Router.Table.Log = null;
        _watches.Remove(watch.Protocol);
        _states.End(watch.Protocol, hasStopped, now.Wall);
    }

    /// <summary>A router that withdraws takes its name along, just when an event needs it. So names are kept.</summary>
    private void LearnNames()
    {
        if (_names.Count > MaxNames)
            _names.Clear();
        foreach (var named in _watches.Values.SelectMany(watch => watch.Router.HostNames))
            _names[named.Id] = named.Name;
    }

    private NamedRouter Name(RouterId id) =>
        new(id, id == _configuration.RouterId ? _configuration.Name : _names.GetValueOrDefault(id) ?? id.ToString());
}
