using Pawl.Protocol.Configuration;

namespace Pawl.Kubernetes;

/// <summary>A router that the ConfigMap has made. Those that `pawl apply` has made are not listed, and so never deleted.</summary>
/// <param name="Node">The node that it belongs to, if a template made it.</param>
internal sealed record DeclaredRouter(string Name, RouterId RouterId, ValueList<EdgeName> Edges, EdgeName? Node);

/// <summary>What one leading silo leaves for the next. It is stored sealed, since it holds the keys.</summary>
/// <param name="Good">The last declaration without an error.</param>
internal sealed record Ledger(Declaration? Good = null, ValueList<DeclaredRouter> Routers = default)
{
    public Ledger Without(string name) => this with { Routers = [.. Routers.Where(router => router.Name != name)] };

    public Ledger With(DeclaredRouter router) =>
        Routers.Contains(router) ? this : this with { Routers = [.. Without(router.Name).Routers, router] };
}
