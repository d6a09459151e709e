using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using Pawl.Edge.Linux.Links;
using Pawl.Edge.Linux.Native;
using Pawl.Edge.Linux.Netlink;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Routing;

namespace Pawl.Edge.Linux.Forwarding;

/// <summary>The thread that writes one table: it takes changes in order, and repairs what the kernel or another program undoes.</summary>
internal sealed class KernelTable : IForwardingTable
{
    private readonly ConcurrentQueue<(ForwardingChanges Changes, TaskCompletionSource Done)> _queue = new();
    private readonly RepairSchedule _schedule = new();
    private readonly Epoll _epoll = new();
    private readonly Lock _waking = new();
    private readonly NetlinkSocket _requests;
    private readonly NetlinkSocket _foreignChanges;
    private readonly Reconciler _reconciler;
    private readonly LinkMonitor _links;
    private readonly ILogger _logger;
    private readonly Thread _thread;
    private readonly ForeignRouteMonitor _rivalMonitor;
    private volatile ForeignTable _rivals = new([]);
    private volatile Action<ValueList<RouteConflict>>? _conflictsChanged;
    private ValueList<RouteConflict>? _conflicts;
    private IReadOnlySet<(int LinkIndex, IpAddress Gateway)>? _newlyAvoided;
    private bool _linksNotified;
    private volatile bool _stopping;
    private volatile bool _hasStaleRoutes;
    private volatile string? _trouble;

    public KernelTable(SocketSource sockets, KernelSettings settings, bool sharesBlock, LinkMonitor links, ILogger logger)
    {
        // The kernel would read table 0 as the main table, and list its routes under another number.
        ArgumentOutOfRangeException.ThrowIfZero(settings.Table);
        _requests = new(sockets);
        _foreignChanges = new(sockets);
        Settings = settings;
        _links = links;
        _logger = logger;
        _reconciler = new(_requests, settings, sharesBlock, links.Find);
        ForeignChangeFilter.Attach(_foreignChanges, _requests.Port, settings);
        _foreignChanges.JoinRoutes(settings.Instance.Family);
        _foreignChanges.Join(NetlinkGroup.Nexthops);
        _epoll.Add(_foreignChanges.Handle);
        links.Notified += NoteLinks;
        Repair(ResyncLevel.Everything);

        // Only messages depend on this one, so beside a BGP daemon's full table it may take no more than a fiftieth of a core.
        _rivalMonitor = new(sockets, new(settings.Table, settings.Instance.Family, DefaultOnly: false, Rest: 50), NoteRivals, logger);
        _thread = new(Run) { Name = "pawl-routes", IsBackground = true };
        _thread.Start();
    }

    public KernelSettings Settings { get; }

    public string? Trouble => _trouble;

    public bool HasStaleRoutes => _hasStaleRoutes;

    public bool IsDisposed => _stopping;

    private static long Now => Environment.TickCount64;

    public Task Apply(ForwardingChanges changes)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_waking)
        {
            ObjectDisposedException.ThrowIf(_stopping, this);
            _queue.Enqueue((changes, done));
            _epoll.Wake();
        }

        return done.Task;
    }

    public void WatchConflicts(Action<ValueList<RouteConflict>> changed)
    {
        _conflictsChanged = changed;
        Wake();
    }

    /// <inheritdoc cref="INetwork.Avoid"/>
    public void Avoid(IReadOnlySet<(int LinkIndex, IpAddress Gateway)> hops)
    {
        Volatile.Write(ref _newlyAvoided, hops);
        Wake();
    }

    /// <summary>Finishes the changes that were handed in, and leaves the routes in the kernel.</summary>
    public void Dispose()
    {
        _links.Notified -= NoteLinks;
        if (!_stopping)
            _rivalMonitor.Dispose();
        lock (_waking)
        {
            if (!_stopping)
            {
                _stopping = true;
                _epoll.Wake();
            }
        }

        _thread.Join();
        _epoll.Dispose();
        _requests.Dispose();
        _foreignChanges.Dispose();
    }

    private void NoteLinks()
    {
        Volatile.Write(ref _linksNotified, true);
        Wake();
    }

    private void NoteRivals(ForeignTable rivals, HashSet<Prefix>? changed)
    {
        _rivals = rivals;
        Wake();
    }

    private void Wake()
    {
        lock (_waking)
        {
            if (!_stopping)
                _epoll.Wake();
        }
    }

    private void Run()
    {
        while (!_stopping || !_queue.IsEmpty)
        {
            var delay = !_queue.IsEmpty || _stopping ? 0 : _schedule.Delay(Now);
            if (!_epoll.Wait(delay).IsEmpty)
            {
                // Any notification that passes the filter, and any overflow, means that another program changed the table. Its content is
                // not needed.
                _foreignChanges.Drain(_ => { });
                _schedule.NoteForeignChange(Now);
            }

            if (Interlocked.Exchange(ref _newlyAvoided, null) is { } avoided)
            {
                _reconciler.Avoid(avoided);
                Report();
            }

            var linksNotified = Interlocked.Exchange(ref _linksNotified, false);

            // The kernel also deletes, without a word, the IPv4 routes whose source address is taken off the host.
            var afterLinks = Settings.SourceAddress is null ? ResyncLevel.Nexthops : ResyncLevel.Routes;
            var level = _schedule.TakeDue(Now) ? ResyncLevel.Routes : linksNotified ? afterLinks : ResyncLevel.None;
            if (level != ResyncLevel.None)
                Repair(level);
            ApplyNext();
            ReportConflicts();
        }

        _reconciler.Close();
    }

    private void ReportConflicts()
    {
        if (_conflictsChanged is not { } changed)
            return;

        var rivals = _rivals;
        ValueList<RouteConflict> conflicts;
        lock (rivals.Changing)
            conflicts = _reconciler.Conflicts(rivals.Routes);
        if (conflicts != _conflicts)
            changed(conflicts);
        _conflicts = conflicts;
    }

    private void Repair(ResyncLevel level)
    {
        _reconciler.Repair(level);
        Report();
    }

    private void ApplyNext()
    {
        if (!_queue.TryDequeue(out var next))
            return;

        try
        {
            _reconciler.Apply(next.Changes);
            Report();
            next.Done.SetResult();
        }
        catch (ArgumentException e)
        {
            next.Done.SetException(e);
        }
    }

    private void Report()
    {
        var trouble = _reconciler.Trouble;
        if (trouble is not null && _trouble is null)
            _logger.TableInTrouble(Settings.Table, trouble);
        else if (trouble is null && _trouble is not null)
            _logger.TableRecovered(Settings.Table);

        _trouble = trouble;
        _hasStaleRoutes = _reconciler.HasStaleRoutes();
        _schedule.NoteOutcome(_reconciler.NeedsRetry, Now);
    }
}
