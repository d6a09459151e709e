namespace Pawl.Interop.Tests.Rig;

/// <summary>What tests ask of any router, be it Pawl, BIRD or FRR.</summary>
public abstract class Router(Node node)
{
    public Node Node => node;

    /// <summary>The neighbor's state in Pawl's words; <c>down</c> if it is not listed.</summary>
    public abstract Task<string> StateOf(Node neighbor, RoutingProtocol protocol);

    /// <summary>Under the protocols that both run. States that differ are listed.</summary>
    public async Task<string> StateOf(Node neighbor) =>
        string.Join(", ", (await Task.WhenAll(SharedWith(neighbor).Select(protocol => StateOf(neighbor, protocol)))).Distinct());

    /// <summary>How often the neighbor's state has changed, by this router's own account.</summary>
    public abstract Task<int> StateChanges(Node neighbor, RoutingProtocol protocol);

    public async Task<int> StateChanges(Node neighbor) =>
        (await Task.WhenAll(SharedWith(neighbor).Select(protocol => StateChanges(neighbor, protocol)))).Sum();

    /// <summary>How many BFD sessions are up, and faster than a packet a second.</summary>
    public virtual Task<int> BfdSessionsUp() => throw new NotSupportedException();

    /// <summary>How often a BFD session has left Up, by a peer's log.</summary>
    public virtual int BfdFalls => throw new NotSupportedException();

    public Task HasBfdUp(int sessions) =>
        Wait.Until(BfdSessionsUp, up => up == sessions, what: $"{node.Id} to have {sessions} BFD sessions up");

    public Task Sees(Node neighbor, string state) =>
        Wait.Until(() => StateOf(neighbor), seen => seen == state, what: $"{node.Id} to see {neighbor.Id} in state {state}");

    /// <summary>Reads a peer's <c>Full/DR</c> or <c>2-Way/Other</c>.</summary>
    protected static string StateInTable(string table, Node neighbor, int column = 2)
    {
        var row = table.Split('\n')
            .Select(line => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))
            .FirstOrDefault(words => words.Length > column && words[0] == neighbor.Id);
        return row?[column].Split('/')[0].ToLowerInvariant().Replace("2-way", "two-way").Replace("twoway", "two-way") ?? "down";
    }

    private IEnumerable<RoutingProtocol> SharedWith(Node neighbor) => node.Protocols.Intersect(neighbor.Protocols);
}
