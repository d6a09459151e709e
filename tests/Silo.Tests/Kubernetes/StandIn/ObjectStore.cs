using System.Text.Json.Nodes;

namespace Pawl.Silo.Tests.Kubernetes.StandIn;

/// <param name="Type">ADDED, MODIFIED or DELETED.</param>
internal sealed record Change(long Version, string Type, string Resource, JsonObject Object);

/// <summary>What etcd is to an API server: objects under one rising version, and a history that can be cut off. Thread-safe.</summary>
internal sealed class ObjectStore
{
    private readonly Lock _lock = new();
    private readonly List<Change> _history = [];
    private TaskCompletionSource _next = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long _compacted;

    /// <summary>Of the last change.</summary>
    public long Version { get; private set; } = 100;

    /// <summary>Completes at the next change. Take it before reading.</summary>
    public Task Next => _next.Task;

    public static string KeyOf(JsonObject item) => $"{item["metadata"]!["namespace"]}/{item["metadata"]!["name"]}";

    public void Put(JsonObject item) => Record(item, isDeletion: false);

    public void Delete(JsonObject item) => Record(item, isDeletion: true);

    /// <summary>Makes changes, and forgets them and all before, so that no watch can ever be told of them.</summary>
    public void Compact(Action unseen)
    {
        lock (_lock)
        {
            unseen();
            _compacted = ++Version;
            Wake();
        }
    }

    /// <summary>The objects as they were at a version, in key order. Null if that has been compacted.</summary>
    public List<JsonObject>? At(string resource, long version)
    {
        lock (_lock)
        {
            return version < _compacted ? null : [.. _history
                .Where(change => change.Resource == resource && change.Version <= version)
                .GroupBy(change => KeyOf(change.Object), (_, changes) => changes.Last())
                .Where(change => change.Type != "DELETED")
                .Select(change => change.Object)
                .OrderBy(KeyOf, StringComparer.Ordinal)];
        }
    }

    /// <summary>Null if some have been compacted.</summary>
    public List<Change>? After(long version)
    {
        lock (_lock)
            return version < _compacted ? null : _history.FindAll(change => change.Version > version);
    }

    private void Record(JsonObject item, bool isDeletion)
    {
        lock (_lock)
        {
            var resource = $"{item["kind"]}s".ToLowerInvariant();
            var exists = At(resource, Version)!.Exists(other => KeyOf(other) == KeyOf(item));
            var copy = item.DeepClone().AsObject();
            copy["metadata"]!["resourceVersion"] = $"{++Version}";
            _history.Add(new(Version, isDeletion ? "DELETED" : exists ? "MODIFIED" : "ADDED", resource, copy));
            Wake();
        }
    }

    private void Wake() => Interlocked.Exchange(ref _next, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
}
