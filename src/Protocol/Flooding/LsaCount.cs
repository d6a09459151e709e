using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Flooding;

/// <param name="Area">Null for the LSAs of the whole AS.</param>
public sealed record LsaCount(AreaId? Area, LsaType Type, int Count);
