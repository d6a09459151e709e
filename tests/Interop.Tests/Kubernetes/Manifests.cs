using k8s;
using k8s.Models;

namespace Pawl.Interop.Tests.Kubernetes;

/// <summary>What would be applied to a cluster. Reading it is strict, so a misspelt field fails.</summary>
internal sealed class Manifests(string text)
{
    private readonly List<object> _objects = KubernetesYaml.LoadAllFromString(text, strict: true);

    public string Text => text;

    /// <param name="overlay">A folder of the repository.</param>
    public static async Task<Manifests> Render(string overlay)
    {
        // Some builds of kubectl ask a server for its version before any command. This one has no network to do it on.
        Prerequisites.Namespaces();
        var rendered = await Child.Try(
            "unshare", "--net", "env", "KUBECONFIG=/dev/null", Prerequisites.Program("kubectl"), "kustomize",
            Path.Combine(PawlExecutable.Repository, overlay));
        Assert.Equal("", rendered.Expect(0).Error);
        return new(rendered.Output);
    }

    /// <summary>Adds what k8s/secrets.sh makes in the folder.</summary>
    public async Task<Manifests> WithSecrets(string folder) => new(text + await Child.Run(
        "env", $"PATH={Path.GetDirectoryName(await PawlExecutable.Locate())}:{Environment.GetEnvironmentVariable("PATH")}",
        Path.Combine(PawlExecutable.Repository, "k8s", "secrets.sh"), folder));

    public IEnumerable<T> All<T>() => _objects.OfType<T>();

    public T? Find<T>(string name)
        where T : IMetadata<V1ObjectMeta> => All<T>().SingleOrDefault(item => item.Name() == name);

    public T One<T>(string name)
        where T : IMetadata<V1ObjectMeta> => Find<T>(name) ?? throw new KeyNotFoundException($"There is no {typeof(T).Name} {name}.");

    /// <summary>What the bindings allow a user, as the API server's authorizer would have it.</summary>
    public IEnumerable<V1PolicyRule> RulesOf(string user, string? space)
    {
        var everywhere = All<V1ClusterRoleBinding>().Where(binding => Names(binding.Subjects));
        var there = All<V1RoleBinding>().Where(binding => binding.Namespace() == space && Names(binding.Subjects));
        return everywhere.SelectMany(binding => One<V1ClusterRole>(binding.RoleRef.Name).Rules)
            .Concat(there.SelectMany(binding => One<V1Role>(binding.RoleRef.Name).Rules));

        bool Names(IList<Rbacv1Subject> subjects) =>
            subjects.Any(subject => user == $"system:serviceaccount:{subject.NamespaceProperty}:{subject.Name}");
    }
}
