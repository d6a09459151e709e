namespace Pawl.Interop.Tests.Cluster;

/// <summary>An edge must restart within a dead interval of 4 s, which it cannot promise beside other tests on two cores.</summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class Alone;
