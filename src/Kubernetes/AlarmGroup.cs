using Pawl.Grains;
using Pawl.Protocol.Alarms;

namespace Pawl.Kubernetes;

/// <summary>
/// The alarms of some work that another silo may take over. They end with it, since the next raises its own. Thread-safe.
/// </summary>
internal sealed class AlarmGroup(SiloAlarms alarms) : IDisposable
{
    private const int Shown = 3;

    private readonly Dictionary<(AlarmKind Kind, string Subject), string?> _raised = [];

    /// <summary>The first few troubles, and how many more there are.</summary>
    public static string Summarize(IReadOnlyList<string> troubles) =>
        string.Join(' ', troubles.Take(Shown)) + (troubles.Count > Shown ? $" There are {troubles.Count - Shown} more." : "");

    /// <summary>Raises one alarm for all the troubles, or clears it if there are none.</summary>
    public void Set(AlarmKind kind, string subject, IReadOnlyList<string> troubles)
    {
        var message = troubles.Count == 0 ? null : Summarize(troubles).ReplaceLineEndings(" ");
        lock (_raised)
        {
            // Only the raising of an alarm is logged, and whoever edits a router must see each refusal.
            if (kind == AlarmKind.ReloadFailed && _raised.GetValueOrDefault((kind, subject)) != message)
                alarms.Set(kind, null, subject);
            _raised[(kind, subject)] = message;
            alarms.Set(kind, message, subject);
        }
    }

    /// <summary>Raises <c>kubernetes-unavailable</c>, or clears it if the trouble is null.</summary>
    /// <param name="meanwhile">What the outage means for this work, as a clause.</param>
    public void SetUnavailable(string subject, string? trouble, string meanwhile) =>
        Set(AlarmKind.KubernetesUnavailable, subject, trouble is null ? [] : [$"{trouble} {meanwhile}, and the silo keeps trying."]);

    public void Dispose()
    {
        lock (_raised)
        {
            foreach (var (kind, subject) in _raised.Keys)
                alarms.Set(kind, null, subject);
        }
    }
}
