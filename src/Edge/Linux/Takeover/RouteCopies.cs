using Pawl.Protocol.Routing;
using Pawl.Protocol.Takeover;

namespace Pawl.Edge.Linux.Takeover;

/// <summary>
/// Copies of another daemon's routes, at a metric worse than its and Pawl's. Each forwards from the moment that its original goes until
/// Pawl's own route comes, so it does not matter who removes the original, or when.
/// </summary>
internal sealed class RouteCopies(IForwardingTable table) : IDisposable
{
    private readonly Dictionary<ValueList<NextHop>, GroupId> _groups = [];
    private readonly Dictionary<Prefix, GroupId> _routes = [];
    private bool _hasBegun;

    /// <summary>Copies that an earlier process made stay until <see cref="Clear"/>.</summary>
    public Task Add(IEnumerable<HostTableRoute> originals)
    {
        List<GroupChange> groups = [];
        List<RouteChange> routes = [];
        foreach (var original in originals.Where(it => !it.IsOnLink && it.NextHops.All(hop => hop.Address.Family == it.Prefix.Family)))
        {
            if (!_groups.TryGetValue(original.NextHops, out var group))
            {
                group = new((uint)_groups.Count + 1);
                _groups[original.NextHops] = group;
                groups.Add(new(group, original.NextHops));
            }

            if (_routes.GetValueOrDefault(original.Prefix) != group)
                routes.Add(new(original.Prefix, group));
            _routes[original.Prefix] = group;
        }

        return Apply(groups, routes);
    }

    public Task Keep(Func<Prefix, bool> isKept)
    {
        var dropped = _routes.Keys.Where(prefix => !isKept(prefix)).ToList();
        dropped.ForEach(prefix => _routes.Remove(prefix));
        return Apply([], dropped.ConvertAll(prefix => new RouteChange(prefix, null)));
    }

    public Task Clear() => table.Apply(new(Restart: true, [], [], [], Sweep: true));

    public void Dispose() => table.Dispose();

    private Task Apply(List<GroupChange> groups, List<RouteChange> routes)
    {
        if (routes.Count == 0)
            return Task.CompletedTask;
        var isFirst = !_hasBegun;
        _hasBegun = true;
        return table.Apply(new(isFirst, [.. groups], [.. routes], [], Sweep: false));
    }
}
