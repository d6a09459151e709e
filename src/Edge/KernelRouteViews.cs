using Pawl.Interfaces.Edges;

namespace Pawl.Edge;

/// <summary>Other programs' routes, in each table that a router has asked about. A table is followed from the first question on.</summary>
internal sealed class KernelRouteViews(INetwork network)
{
    /// <summary>Each costs a thread and two sockets.</summary>
    private const int MaxTables = 64;

    private readonly Lock _lock = new();
    private readonly Dictionary<(uint Table, IpFamily Family, bool DefaultOnly), FollowedTable> _tables = [];

    public async Task<EdgeReply> Watch(WatchKernelRoutes request, CancellationToken cancellation)
    {
        if (Follow(request.Table, request.Family, request.DefaultOnly) is not { } table)
            return new Refusal(RefusalKind.Failed, $"It follows {MaxTables} tables already. Use one of those, or restart it.");

        return await table.Next(request, cancellation) is { } view ? view : new Refusal(
            RefusalKind.Failed,
            $"Table {request.Table} has more than {KernelRouteView.MaxPrefixes} routes of other programs. Use `static-routes` instead.");
    }

    /// <summary>Null if it follows too many tables to begin with another.</summary>
    private FollowedTable? Follow(uint number, IpFamily family, bool defaultOnly)
    {
        lock (_lock)
        {
            if (_tables.TryGetValue((number, family, defaultOnly), out var known))
                return known;
            if (_tables.Count == MaxTables)
                return null;

            var table = new FollowedTable();
            network.WatchRoutes(number, family, defaultOnly, table.Take);
            _tables[(number, family, defaultOnly)] = table;
            return table;
        }
    }
}
