using Pawl.Protocol.Flooding;

namespace Pawl.Protocol.Routers;

/// <summary>How much a router holds. Taking it walks neither the database nor the table.</summary>
/// <param name="Routes">Those meant for the kernel.</param>
/// <param name="FullRoutes">Those of them that have as many next hops as a route may, so that further equal paths go unused.</param>
public sealed record Census(ValueList<LsaCount> Lsas, int Routes, int FullRoutes);
