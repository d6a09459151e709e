using Microsoft.Extensions.Logging;
using Pawl.Edge.Bfd;
using Pawl.Edge.Linux.Bfd;
using Pawl.Edge.Linux.Forwarding;
using Pawl.Edge.Linux.Links;
using Pawl.Edge.Linux.Native;
using Pawl.Edge.Linux.Sockets;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routing;

namespace Pawl.Edge.Linux;

/// <summary>The links, raw sockets and routing tables of this process's network namespace. See docs/kernel.md.</summary>
public sealed class LinuxNetwork : INetwork
{
    private readonly List<KernelTable> _tables = [];
    private readonly List<ForeignRouteMonitor> _monitors = [];
    private readonly Lock _opening = new();
    private readonly SocketSource _sockets;
    private readonly ILogger _logger;
    private readonly LinkMonitor _links;
    private readonly PacketReceiver _receiver;
    private IReadOnlySet<(int LinkIndex, IpAddress Gateway)> _avoided = new HashSet<(int, IpAddress)>();
    private Task? _closing;

    private LinuxNetwork(ILogger logger, SocketSource sockets)
    {
        _logger = logger;
        _sockets = sockets;
        _links = new(sockets, logger);
        _receiver = new(logger);
    }

    /// <exception cref="NetworkUnavailableException">A capability is missing, or this is not a Linux with nexthop objects.</exception>
    public static LinuxNetwork Open(ILogger logger) => Open(logger, KernelSocket.Create);

    /// <summary>Works in whichever namespace <paramref name="sockets"/> come from: nothing else here touches the network.</summary>
    internal static LinuxNetwork Open(ILogger logger, SocketSource sockets)
    {
        try
        {
            Prerequisites.Check(sockets);
            return new(logger, sockets);
        }
        catch (IOException e)
        {
            throw new NetworkUnavailableException(
                $"{e.Message} Pawl needs raw and netlink sockets; check that no sandbox forbids them.", e);
        }
    }

    public void Watch(Action<ValueList<Link>> changed) => _links.Watch(changed);

    public ILinkSocket Open(Link link, IpFamily family, Action<ReadOnlySpan<Datagram>> received) =>
        new RawSocket(_sockets, link, family, _receiver, received, _logger);

    public ILinkSocket OpenRouted(IpFamily family, Action<ReadOnlySpan<Datagram>> received) =>
        new RawSocket(_sockets, null, family, _receiver, received, _logger);

    public void WatchRoutes(uint table, IpFamily family, bool defaultOnly, Action<HostRouteChanges> changed)
    {
        lock (_opening)
        {
            ObjectDisposedException.ThrowIf(_closing is not null, this);
            _monitors.Add(new(_sockets, new(table, family, defaultOnly, Rest: 4), Tell, _logger));
        }

        void Tell(ForeignTable routes, HashSet<Prefix>? prefixes) => changed(routes.Redistributable(prefixes));
    }

    public IForwardingTable OpenTable(KernelSettings settings)
    {
        if (settings is { Instance.Family: IpFamily.Ipv6, Metric: 0 })
            settings = settings with { Metric = KernelRoute.DefaultIpv6Metric };

        lock (_opening)
        {
            ObjectDisposedException.ThrowIf(_closing is not null, this);
            _tables.RemoveAll(table => table.IsDisposed);
            if (_tables.Exists(table => table.Settings.SharesPlaceWith(settings)))
                throw new InvalidOperationException($"Kernel table {settings.Table} is already open at metric {settings.Metric}.");

            var sharesBlock = _tables.Exists(table => table.Settings.Instance.Family == settings.Instance.Family
                && NexthopBlock.For(table.Settings) == NexthopBlock.For(settings));
            _tables.Add(new(_sockets, settings, sharesBlock, _links, _logger));
            _tables[^1].Avoid(_avoided);
            return _tables[^1];
        }
    }

    public IBfdRunner OpenBfd(IResumeDisk? disk, BfdChanged changed) => new WorkerProcess(disk?.Location, changed, _logger);

    public void Avoid(IReadOnlySet<(int LinkIndex, IpAddress Gateway)> hops)
    {
        lock (_opening)
        {
            _avoided = hops;
            _tables.ForEach(table => table.Avoid(hops));
        }
    }

    /// <summary>Closes every socket and table that is still open. The routes stay in the kernel.</summary>
    public ValueTask DisposeAsync()
    {
        // On another thread, because it waits for the threads that run the callbacks, and one of those may be the caller.
        lock (_opening)
            return new(_closing ??= Task.Run(Close));
    }

    private void Close()
    {
        _tables.ForEach(table => table.Dispose());
        _monitors.ForEach(monitor => monitor.Dispose());
        _receiver.Dispose();
        _links.Dispose();
    }
}
