using Pawl.Web.Tests;
using Xunit.Sdk;
using Xunit.v3;

// Much of a test is a wait for the protocol's timers, so three at once keep two cores busy.
[assembly: CollectionBehavior(MaxParallelThreads = 3)]
[assembly: TestCollectionOrderer(typeof(LongestFirst))]

namespace Pawl.Web.Tests;

/// <summary>Starts the tests that take longest first, so that the others run beside them.</summary>
public sealed class LongestFirst : ITestCollectionOrderer
{
    private static readonly string[] Longest = [nameof(SmallLab), nameof(RealRouterTests), nameof(TroubleTests)];

    public IReadOnlyCollection<T> OrderTestCollections<T>(IReadOnlyCollection<T> testCollections)
        where T : ITestCollection =>
        [.. testCollections.OrderByDescending(collection => Longest.Any(collection.TestCollectionDisplayName.Contains))];
}
