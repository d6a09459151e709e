using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Routers;

public readonly record struct ScopedLsa(Scope Scope, Lsa Lsa);
