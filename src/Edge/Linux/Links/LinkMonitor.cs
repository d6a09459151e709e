using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Pawl.Edge.Linux.Native;
using Pawl.Edge.Linux.Netlink;
using Pawl.Protocol.Interfaces;

namespace Pawl.Edge.Linux.Links;

/// <summary>The thread that follows links and addresses.</summary>
internal sealed class LinkMonitor : IDisposable
{
    private const int RetryMilliseconds = 100;
    private static readonly TimeSpan ShortestRest = TimeSpan.FromMilliseconds(5);
    private static readonly TimeSpan LongestRest = TimeSpan.FromMilliseconds(100);

    private readonly LinkInventory _inventory = new();
    private readonly Epoll _epoll = new();
    private readonly Lock _publishing = new();
    private readonly NetlinkSocket _notifications;
    private readonly NetlinkSocket _requests;
    private readonly ILogger _logger;
    private readonly Thread _thread;
    private Action<ValueList<Link>>[] _watchers = [];
    private ValueList<Link> _reported;
    private volatile Dictionary<string, Link> _byName = [];
    private volatile bool _stopping;

    public LinkMonitor(SocketSource sockets, ILogger logger)
    {
        _notifications = new(sockets);
        _requests = new(sockets);
        _logger = logger;
        _notifications.Join(NetlinkGroup.Links);
        _notifications.JoinAddresses(IpFamily.Ipv4);
        _notifications.JoinAddresses(IpFamily.Ipv6);
        _epoll.Add(_notifications.Handle);

        // A host that is busy creating links interrupts the first listings too.
        for (var attempt = 0; !TryUpdate(); attempt++)
        {
            if (attempt == 100)
                throw new IOException("Cannot list the host's links. Check that `ip address` works here.");
            Thread.Sleep(RetryMilliseconds);
        }

        _thread = new(Run) { Name = "pawl-links", IsBackground = true };
        _thread.Start();
    }

    /// <summary>
    /// Raised after a notification, even when a link went down and up so fast that no watcher sees a change. The exception is one of
    /// IPv6 that changes nothing: each router advertisement renews the lifetimes of addresses.
    /// </summary>
    public event Action? Notified;

    public Link? Find(string name) => _byName.GetValueOrDefault(name);

    public void Watch(Action<ValueList<Link>> changed)
    {
        lock (_publishing)
        {
            changed(_reported);
            _watchers = [.. _watchers, changed];
        }
    }

    public void Dispose()
    {
        _stopping = true;
        _epoll.Wake();
        _thread.Join();
        _epoll.Dispose();
        _notifications.Dispose();
        _requests.Dispose();
    }

    private void Run()
    {
        var current = true;
        while (!_stopping)
        {
            if (_epoll.Wait(current ? Timeout.Infinite : RetryMilliseconds).IsEmpty && current)
                continue;

            var start = Stopwatch.GetTimestamp();
            current = TryUpdate();

            // The first change is reported at once. This pause gathers the rest of a burst, and grows with the number of links.
            Thread.Sleep(TimeSpan.FromTicks(Math.Clamp(Stopwatch.GetElapsedTime(start).Ticks * 4, ShortestRest.Ticks, LongestRest.Ticks)));
        }
    }

    private bool TryUpdate()
    {
        var current = true;
        var isNews = false;
        try
        {
            var isComplete = _notifications.Drain(notification =>
            {
                isNews |= notification.Family != IpFamily.Ipv6;
                _inventory.Note(notification);
            });
            isNews |= !isComplete;
            if (!isComplete)
                _inventory.NoteLoss();
            _inventory.Complete(_requests);
        }
        catch (IOException e)
        {
            _logger.LinksNotListed(e.Message);
            current = false;
        }

        var links = _inventory.Snapshot();
        _byName = links.DistinctBy(link => link.Name).ToDictionary(link => link.Name);
        if (isNews || links != _reported)
            Notified?.Invoke();
        Publish(links);
        return current;
    }

    private void Publish(ValueList<Link> links)
    {
        lock (_publishing)
        {
            if (links == _reported)
                return;

            _reported = links;
            foreach (var watcher in _watchers)
            {
                try
                {
                    watcher(links);
                }
                catch (Exception e)
                {
                    _logger.WatcherFailed(e);
                }
            }
        }
    }
}
