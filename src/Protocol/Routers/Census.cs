using Pawl.Protocol.Flooding;

namespace Pawl.Protocol.Routers;

/// <summary>How much a router holds. Taking it walks neither the database nor the table.</summary>
/// <param name="Routes">Those meant for the kernel.</param>
public sealed record Census(ValueList<LsaCount> Lsas, int Routes);
