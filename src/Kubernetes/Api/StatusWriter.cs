using System.Net;
using System.Text.Json;
using k8s;
using k8s.Models;

namespace Pawl.Kubernetes.Api;

/// <summary>A request to the API server has failed. The message is a sentence for the operator.</summary>
internal sealed class ApiException(string message) : Exception(message);

/// <summary>All that Pawl writes to Kubernetes. Each method throws <see cref="ApiException"/> if the API server fails or refuses.</summary>
internal sealed class StatusWriter(IKubernetes client, TimeProvider time)
{
    /// <summary>One object that refuses a write must not keep the others from theirs. The first failure is thrown at the end.</summary>
    public static async Task TryEach(IEnumerable<Func<Task>> writes)
    {
        ApiException? failed = null;
        foreach (var write in writes)
        {
            try
            {
                await write();
            }
            catch (ApiException failure)
            {
                failed ??= failure;
            }
        }

        if (failed is not null)
            throw failed;
    }

    /// <summary>False if the object has changed since the revision, or is gone.</summary>
    public Task<bool> WriteStatus(string plural, ObjectKey key, Revision revision, object status, CancellationToken cancellation) => Try(
        $"write the status of the {key.Kind} {key}",
        () => client.CustomObjects.PatchClusterCustomObjectStatusAsync(
            Patch(revision, status, V1Patch.PatchType.MergePatch), CustomResource.Group, CustomResource.Version, plural, key.Name,
            cancellationToken: cancellation),
        cancellation);

    /// <summary>False if the Service has changed since the revision, or is gone. Conditions of other types stay.</summary>
    public Task<bool> WriteServiceStatus(ObjectKey key, Revision revision, object status, CancellationToken cancellation) => Try(
        $"write the status of the Service {key}",
        () => client.CoreV1.PatchNamespacedServiceStatusAsync(
            Patch(revision, status, V1Patch.PatchType.StrategicMergePatch), key.Name, key.Namespace, cancellationToken: cancellation),
        cancellation);

    /// <summary>Records an Event with the condition's reason and message: a warning if it is false.</summary>
    public Task Record(ObjectKey key, Condition condition, CancellationToken cancellation)
    {
        var now = time.GetUtcNow().UtcDateTime;
        var happened = new Corev1Event
        {
            Metadata = new() { GenerateName = $"{key.Name}-" },
            InvolvedObject =
                new() { ApiVersion = key.ApiVersion, Kind = key.Kind, NamespaceProperty = key.Namespace, Name = key.Name, Uid = key.Uid },
            Type = condition.IsTrue ? "Normal" : "Warning",
            Reason = condition.Reason,
            Message = condition.Message,
            Source = new() { Component = "pawl" },
            FirstTimestamp = now,
            LastTimestamp = now,
            Count = 1,
        };

        // Kubernetes keeps the Events of an object that has no namespace in `default`.
        return Try(
            $"record an Event for the {key.Kind} {key}",
            () => client.CoreV1.CreateNamespacedEventAsync(happened, key.Namespace ?? "default", cancellationToken: cancellation),
            cancellation);
    }

    private static V1Patch Patch(Revision revision, object status, V1Patch.PatchType type) =>
        new(JsonSerializer.Serialize(new { Metadata = new { revision.ResourceVersion }, Status = status }, CustomResource.Json), type);

    private static async Task<bool> Try(string what, Func<Task> request, CancellationToken cancellation)
    {
        try
        {
            await request();
            return true;
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested)
        {
            return ApiServer.StatusOf(failure) is HttpStatusCode.Conflict or HttpStatusCode.NotFound
                ? false
                : throw new ApiException($"Cannot {what}: {ApiServer.Explain(failure)}.");
        }
    }
}
