using System.Text.Json;
using System.Text.Json.Serialization;
using k8s;
using k8s.Models;

namespace Pawl.Kubernetes.Api;

/// <summary>An OspfRouter or an AddressPool, as the API server sends it. Neither has a namespace.</summary>
internal sealed class CustomResource : IMetadata<V1ObjectMeta>
{
    public const string Group = "routing.pawl";
    public const string Version = "v1alpha1";
    public const string ApiVersion = $"{Group}/{Version}";

    public static JsonSerializerOptions Json { get; } =
        new(JsonSerializerDefaults.Web) { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull };

    [JsonPropertyName("metadata")]
    public V1ObjectMeta Metadata { get; set; } = new();

    [JsonPropertyName("spec")]
    public JsonElement Spec { get; set; } = JsonElement.Parse("{}");

    [JsonPropertyName("status")]
    public JsonElement? Status { get; set; }

    public static ListWatch<CustomResource> Source(IKubernetes client, string plural) => new(
        async (next, stop) =>
        {
            var page = await client.CustomObjects.ListClusterCustomObjectAsync<Page>(
                Group, Version, plural, continueParameter: next, limit: ClusterView.PageSize, cancellationToken: stop);
            return (page.Metadata, page.Items);
        },
        (from, fail, stop) => client.CustomObjects
            .WatchListClusterCustomObjectAsync(
                Group, Version, plural, true, resourceVersion: from, timeoutSeconds: ClusterView.WatchSeconds,
                onError: fail, cancellationToken: stop)
            .Select(change => (change.Item1, KubernetesJson.Deserialize<CustomResource>(((JsonElement)change.Item2).GetRawText()))));

    public T? ReadStatus<T>()
        where T : class => Status?.Deserialize<T>(Json);

    private sealed class Page
    {
        [JsonPropertyName("metadata")]
        public V1ListMeta Metadata { get; set; } = new();

        [JsonPropertyName("items")]
        public IList<CustomResource> Items { get; set; } = [];
    }
}
