using System.Text;
using k8s.Models;
using Pawl.Silo.Tests.Kubernetes.StandIn;

namespace Pawl.Interop.Tests.Kubernetes;

/// <summary>Lays a pod's volumes out as a kubelet does, with their owners and modes.</summary>
internal sealed class PodVolumes(Pod pod, Manifests manifests, StandInServer api)
{
    /// <summary>Of the volume that Kubernetes adds by itself.</summary>
    public const string Account = "kube-api-access";

    private const int UsualMode = 0b110_100_100;

    private V1PodSpec Spec => pod.Spec;

    private string Group => $"{Spec.SecurityContext.FsGroup ?? 0}";

    /// <summary>Where a volume's files are. A name that the pod does not define is that of a claim.</summary>
    public string FolderOf(string name) => Spec.Volumes.FirstOrDefault(volume => volume.Name == name) is { HostPath: not null }
        ? pod.Network.PathOf($"host-{name}")
        : pod.Network.PathOf(name);

    /// <summary>Claims and host paths keep what an earlier pod left.</summary>
    public async Task Prepare(IEnumerable<string> claims)
    {
        foreach (var claim in claims)
            await Create(claim, "2770", keep: true);
        foreach (var volume in Spec.Volumes)
        {
            await Create(volume.Name, volume.EmptyDir is null ? "755" : "2777", keep: volume.HostPath is not null);
            await (volume switch
            {
                { ConfigMap: { } map } => Write(volume.Name, ConfigMap(map.Name), map.Items, map.DefaultMode),
                { Secret: { } secret } => Write(volume.Name, Secret(secret.SecretName), secret.Items, secret.DefaultMode),
                { Projected: { } projected } => Project(volume.Name, projected),
                { EmptyDir: not null } or { HostPath.Type: "DirectoryOrCreate" } => Task.CompletedTask,
                _ => throw new NotSupportedException($"The volume {volume.Name} is of a kind that is not simulated."),
            });
        }

        await Create(Account, "755", keep: false);
        Dictionary<string, byte[]> account = new()
        {
            ["token"] = Token(TokenIssuer.Own),
            ["ca.crt"] = Encoding.UTF8.GetBytes(api.Authority),
            ["namespace"] = [.. "pawl"u8],
        };
        await Write(Account, account, null, null);
    }

    private async Task Project(string volume, V1ProjectedVolumeSource projected)
    {
        foreach (var source in projected.Sources)
        {
            var files = source.ServiceAccountToken is { } token
                ? new Dictionary<string, byte[]> { [token.Path] = Token(token.Audience ?? TokenIssuer.Own) }
                : source.ConfigMap is { } map ? ConfigMap(map.Name) : Secret(source.Secret!.Name);
            await Write(volume, files, source.ConfigMap?.Items ?? source.Secret?.Items, projected.DefaultMode);
        }
    }

    private byte[] Token(string audience) =>
        Encoding.UTF8.GetBytes(api.Tokens.Issue(Spec.ServiceAccountName ?? "default", audience, pod.NodeName));

    private IDictionary<string, byte[]> Secret(string name) => manifests.One<V1Secret>(name).Data;

    private IDictionary<string, byte[]> ConfigMap(string name) => manifests.One<V1ConfigMap>(name) is var map && map.Data is null
        ? map.BinaryData
        : map.Data.ToDictionary(entry => entry.Key, entry => Encoding.UTF8.GetBytes(entry.Value));

    private async Task Create(string volume, string mode, bool keep)
    {
        if (!keep && Directory.Exists(FolderOf(volume)))
            Directory.Delete(FolderOf(volume), recursive: true);
        await Child.Run("install", "-d", "-m", mode, "-g", Group, FolderOf(volume));
    }

    private async Task Write(string volume, IDictionary<string, byte[]> files, IList<V1KeyToPath>? items, int? mode)
    {
        foreach (var (key, path) in items?.Select(item => (item.Key, item.Path)) ?? files.Keys.Select(key => (key, key)))
        {
            var (source, target) = (pod.Network.PathOf("file"), Path.Combine(FolderOf(volume), path));
            await File.WriteAllBytesAsync(source, files[key]);
            await Child.Run("install", "-D", "-m", Convert.ToString(mode ?? UsualMode, 8), "-g", Group, source, target);
        }
    }
}
