using System.Text.Json.Serialization;

namespace Pawl.Kubernetes.Api;

/// <summary>Why a condition is false.</summary>
internal sealed record Cause(string Reason, string Message);

/// <summary>One entry of <c>status.conditions</c>.</summary>
/// <param name="Reason">One word in PascalCase, which is also the reason of its Event.</param>
internal sealed record Condition(string Type, string Status, string Reason, string Message)
{
    /// <summary>What an Event may hold.</summary>
    private const int LongestMessage = 1024;
    private const int NamesShown = 8;

    public long? ObservedGeneration { get; init; }

    public DateTime LastTransitionTime { get; init; }

    [JsonIgnore]
    public bool IsTrue => Status == "True";

    public static Condition Of(string type, bool isTrue, string reason, string message) =>
        new(type, isTrue ? "True" : "False", reason, message.Length <= LongestMessage ? message : $"{message[..(LongestMessage - 3)]}...");

    /// <summary>The first few names, for a message.</summary>
    public static string List(IReadOnlyCollection<string> names) => Names.List(names, NamesShown);

    /// <summary>As it is to be written over the object's present conditions. The time changes only with the status.</summary>
    public Condition After(ValueList<Condition> present, Revision revision, DateTimeOffset now) => this with
    {
        ObservedGeneration = revision.Generation,
        LastTransitionTime = present.FirstOrDefault(old => old.Type == Type && old.Status == Status)?.LastTransitionTime
            ?? DateTimeOffset.FromUnixTimeSeconds(now.ToUnixTimeSeconds()).UtcDateTime,
    };

    public bool SaysTheSameAs(Condition other) =>
        (Type, Status, Reason, Message) == (other.Type, other.Status, other.Reason, other.Message);
}
