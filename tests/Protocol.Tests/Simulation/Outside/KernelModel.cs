using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Tests.Simulation.Outside;

/// <summary>A forwarding table that takes <see cref="ForwardingChanges"/>, and refuses what a kernel could not follow.</summary>
internal sealed class KernelModel
{
    private readonly Dictionary<Prefix, ValueList<NextHop>> _stale = [];
    private readonly Dictionary<Prefix, GroupId> _routes = [];
    private readonly Dictionary<GroupId, ValueList<NextHop>> _groups = [];

    /// <summary>Only a static route with a device has a next hop with no gateway.</summary>
    public bool TakesDeviceRoutes { get; set; }

    public bool HasStaleRoutes => _stale.Count > 0;

    /// <summary>Every prefix that was ever removed, in order.</summary>
    public List<Prefix> Withdrawn { get; } = [];

    public long RouteWrites { get; private set; }

    public Dictionary<Prefix, ValueList<NextHop>> Routes =>
        _routes.Select(route => KeyValuePair.Create(route.Key, _groups[route.Value])).Concat(_stale).ToDictionary();

    public int UnusedGroups => _groups.Keys.Except(_routes.Values).Count();

    public void Apply(ForwardingChanges changes)
    {
        if (changes.Restart)
        {
            foreach (var (prefix, group) in _routes)
                _stale[prefix] = _groups[group];
            _routes.Clear();
            _groups.Clear();
        }

        foreach (var (id, hops) in changes.Groups)
        {
            Assert.False(!TakesDeviceRoutes && hops.Any(hop => hop.Address.IsUnspecified), "A next hop has no gateway.");
            _groups[id] = hops;
        }

        foreach (var (prefix, group) in changes.Routes)
            Write(prefix, group);
        foreach (var id in changes.Retired)
            Assert.True(_groups.Remove(id) && !_routes.ContainsValue(id), "A retired group is unknown, or still in use.");
        if (changes.Sweep)
        {
            Withdrawn.AddRange(_stale.Keys);
            _stale.Clear();
        }
    }

    private void Write(Prefix prefix, GroupId? group)
    {
        RouteWrites++;
        var existed = _stale.Remove(prefix) | _routes.Remove(prefix);
        if (group is { } id)
        {
            Assert.True(_groups.ContainsKey(id), "A route names an unknown group.");
            _routes[prefix] = id;
        }
        else if (existed)
        {
            Withdrawn.Add(prefix);
        }
    }
}
