namespace Pawl.Interop.Tests.Cluster;

internal static class Restored
{
    /// <summary>Whether Redis's keys are enough for a router to fail over.</summary>
    public static bool HoldsARouter(string keys) =>
        keys.Contains("pawl/members/") && keys.Contains("record/catalog/") && keys.Contains("record/router/") && keys.Contains("/segments");
}
