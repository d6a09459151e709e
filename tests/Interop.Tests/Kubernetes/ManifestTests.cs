using k8s.Models;

namespace Pawl.Interop.Tests.Kubernetes;

public sealed class ManifestTests : InteropTest
{
    private static readonly string Tools = Path.Combine(PawlExecutable.Repository, "tests", "manifests");

    private static readonly Lazy<Task> Installed = new(() => Directory.Exists(Path.Combine(Tools, "node_modules", "kubernetes-models"))
        ? Task.CompletedTask
        : Child.Run("npm", "ci", "--prefix", Tools, "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"));

    public static TheoryData<string> Overlays => [
        "examples/kubernetes",
        .. Directory.GetDirectories(Path.Combine(PawlExecutable.Repository, "k8s", "overlays"))
            .Select(path => $"k8s/overlays/{Path.GetFileName(path)}")];

    [Theory]
    [MemberData(nameof(Overlays))]
    public async Task An_overlay_fits_the_schemas_holds_no_secret_and_asks_for_little(string overlay)
    {
        var manifests = await Manifests.Render(overlay);

        (await Validate((await manifests.WithSecrets(Path.Combine(Bed.Folder, "secrets"))).Text)).Expect(0);

        Assert.Empty(manifests.All<V1Secret>());
        Assert.Empty(manifests.RulesOf("system:serviceaccount:pawl:pawl-edge", "pawl"));
        Assert.All(manifests.RulesOf("system:serviceaccount:pawl:pawl-silo", "pawl"), rule =>
        {
            Assert.Equal(rule.Resources is ["tokenreviews"] ? ["create"] : ["list", "watch"], rule.Verbs);
            Assert.Equal(rule.Resources.Intersect(["secrets", "configmaps", "*"]).Any(), rule.ResourceNames is [_]);
        });

        // A selector that matches nothing is valid, and silently protects nothing.
        V1PodTemplateSpec[] pods =
            [manifests.One<V1Deployment>("pawl-silo").Spec.Template, manifests.One<V1StatefulSet>("pawl-redis").Spec.Template];
        var selectors = manifests.All<V1Service>().Select(service => service.Spec.Selector)
            .Concat(manifests.All<V1PodDisruptionBudget>().Select(budget => budget.Spec.Selector.MatchLabels))
            .Concat(manifests.All<V1NetworkPolicy>().Select(policy => policy.Spec.PodSelector.MatchLabels)
                .Where(labels => labels is not null));
        Assert.All(selectors, labels => Assert.Single(pods, pod => labels.All(pod.Metadata.Labels.Contains)));
        Assert.All(pods, pod => Assert.True(pod.Spec.SecurityContext.RunAsNonRoot));
    }

    [Fact]
    public async Task A_wrong_value_and_a_misspelt_field_would_be_found()
    {
        const string Budget = "apiVersion: policy/v1\nkind: PodDisruptionBudget\nmetadata: {name: one}\nspec: ";

        Assert.Contains("selector must be object", (await Validate(Budget + "{selector: all}")).Expect(1).Output);
        Assert.Contains("selecter", Assert.ThrowsAny<Exception>(() => new Manifests(Budget + "{selecter: {}}")).ToString());
    }

    private async Task<Outcome> Validate(string text)
    {
        await Installed.Value;
        var file = Path.Combine(Bed.Folder, "rendered");
        await File.WriteAllTextAsync(file, text);
        return await Child.Try("node", Path.Combine(Tools, "validate.js"), file);
    }
}
