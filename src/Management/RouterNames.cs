using Pawl.Interfaces.Grains;

namespace Pawl.Management;

/// <summary>The names that one router knows: its own, and those that others advertise.</summary>
internal sealed class RouterNames
{
    private readonly Dictionary<RouterId, string> _names;

    public RouterNames(RouterView view)
    {
        _names = view.HostNames.ToDictionary(named => named.Id, named => named.Name);
        if (view.Configuration.Name != view.Configuration.RouterId.ToString())
            _names[view.Configuration.RouterId] = view.Configuration.Name;
    }

    public string? Of(RouterId router) => _names.GetValueOrDefault(router);

    public string Call(RouterId router) => Of(router) ?? router.ToString();

    /// <summary>An ID always stands for itself, whatever name a router has given itself.</summary>
    /// <exception cref="ManagementException">No router has that name, or several have.</exception>
    public RouterId Find(string text) => RouterId.TryParse(text, out var id)
        ? id
        : _names.Where(named => named.Value.Equals(text, StringComparison.OrdinalIgnoreCase))
            .Select(named => named.Key).ToList() switch
        {
            [var only] => only,
            [] => throw ManagementException.Invalid($"'{text}' is neither a router ID nor a name that this router knows. "
                + (_names.Count > 0 ? $"It knows {Names.List(_names.Values, shown: 10)}." : "Give an ID such as 10.255.0.2.")),
            var several => throw ManagementException.Invalid($"Several routers have the name '{text}'. Give one of {Names.List(several)}."),
        };
}
