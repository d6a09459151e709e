namespace Pawl.Interop.Tests.Kubernetes;

/// <summary>Helm, kubectl and the other programs that the lab installs under artifacts/.</summary>
internal static class LabTools
{
    private static readonly Lazy<Task> Installed = new(Install);

    public static string InRepository(string path) => Path.Combine(PawlExecutable.Repository, path);

    public static async Task<string> Locate(string program)
    {
        Prerequisites.Namespaces();
        if (!File.Exists(InRepository("artifacts/k8s-lab/conda/complete")))
            Prerequisites.Program("micromamba");
        await Installed.Value;
        return InRepository($"artifacts/k8s-lab/conda/bin/{program}");
    }

    /// <summary>Runs one of them with no network and no cluster.</summary>
    public static async Task<Outcome> Offline(string program, params string[] arguments) =>
        await Child.Try(["unshare", "--net", "env", "KUBECONFIG=/dev/null", await Locate(program), .. arguments]);

    private static async Task Install()
    {
        await using var install = new Child(InRepository("k8s/lab.d/install-tools"));
        (await install.Exit(TimeSpan.FromMinutes(10))).Expect(0);
    }
}
