using Pawl.Protocol.Configuration;

namespace Pawl.Grains.Catalog;

/// <summary>The catalog's rule, for whoever must judge several routers before applying any.</summary>
public static class Conflicts
{
    /// <summary>Why the first cannot run beside the second, or null.</summary>
    public static string? Between(RouterConfiguration router, RouterConfiguration other) =>
        CatalogEntry.Of(router).ConflictWith(CatalogEntry.Of(other));
}
