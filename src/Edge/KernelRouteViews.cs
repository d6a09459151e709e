using Pawl.Interfaces.Edges;

namespace Pawl.Edge;

/// <summary>Other programs' routes, in each table that a router has asked about. A table is followed from the first question on.</summary>
internal sealed class KernelRouteViews(INetwork network)
{
    /// <summary>Each costs a thread and two sockets.</summary>
    private const int MaxTables = 64;

    private readonly Lock _lock = new();
    private readonly Dictionary<uint, Table> _tables = [];

    public async Task<EdgeReply> Watch(WatchKernelRoutes request, CancellationToken cancellation)
    {
        Task<KernelRouteView> next;
        lock (_lock)
        {
            if (!_tables.TryGetValue(request.Table, out var table))
            {
                if (_tables.Count == MaxTables)
                    return new Refusal(RefusalKind.Failed, $"It follows {MaxTables} tables already. Use one of those, or restart it.");
                table = new();
                network.WatchRoutes(request.Table, prefixes => Change(table, prefixes));
                _tables[request.Table] = table;
            }

            next = table.View is { } known && known.Revision != request.Revision ? Task.FromResult(known) : table.Next.Task;
        }

        var view = await next.WaitAsync(cancellation).ConfigureAwait(false);
        return view.Prefixes.Count <= KernelRouteView.MaxPrefixes ? view : new Refusal(
            RefusalKind.Failed,
            $"Table {request.Table} has more than {KernelRouteView.MaxPrefixes} routes of other programs. Use `static-routes` instead.");
    }

    private void Change(Table table, ValueList<Prefix> prefixes)
    {
        lock (_lock)
        {
            table.Next.SetResult(table.View = new(Guid.NewGuid(), prefixes));
            table.Next = new(TaskCreationOptions.RunContinuationsAsynchronously);
        }
    }

    private sealed class Table
    {
        public KernelRouteView? View { get; set; }

        public TaskCompletionSource<KernelRouteView> Next { get; set; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
