using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.WhatIf;

/// <summary>What is known of the router that asks, beyond its LSAs.</summary>
/// <param name="Configuration">That of one instance.</param>
public sealed record OwnRouter(
    RouterConfiguration Configuration, IReadOnlyList<PlannedInterface> Interfaces, IReadOnlyDictionary<EdgeName, ValueList<Link>> Links)
{
    internal Dictionary<Prefix, UsableStatic> Statics { get; } = StaticRoutes.Resolve(Configuration.Externals.Static, Links);

    /// <summary>The interface that a link of its router-LSA names as its own end.</summary>
    internal PlannedInterface? At(uint near) => Interfaces.FirstOrDefault(it => it.Plan.Spec is { Virtual: null, Identity: var identity }
        && near == (identity.InterfaceId != 0 ? identity.InterfaceId
            : identity.Unnumbered ? (uint)identity.LinkIndex
            : (uint)identity.Address.Local.Bits));
}
