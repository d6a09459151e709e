using System.Net;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using k8s.Models;

namespace Pawl.Interop.Tests.Kubernetes;

/// <summary>
/// Runs a pod's containers from their own commands, variables, mounts, user and capabilities. In place of an image, each gets a
/// read-only root with this machine's /usr and the published <c>pawl</c>.
/// </summary>
/// <param name="network">Its own namespace; or, on the host's network, its node's.</param>
internal sealed class Pod(KubeCluster cluster, V1PodSpec spec, string name, string nodeName, Node network, params string[] claims)
{
    private const string AccountFolder = "/var/run/secrets/kubernetes.io/serviceaccount";

    /// <summary>Takes ROOT HOSTS [SOURCE TARGET MODE]... -- COMMAND. `ip netns exec` keeps the mounts private.</summary>
    private const string Runtime = """
        root=$1; umask 022; mkdir -p "$root"; mount -t tmpfs -o mode=755 image "$root"; cd "$root"
        mkdir etc proc dev tmp; cp "$2" etc/hosts; echo 'hosts: files' >etc/nsswitch.conf; echo 'multi on' >etc/host.conf; shift 2
        for folder in bin sbin lib lib64; do ln -s "usr/$folder" "$folder"; done
        mount -t proc -o ro proc proc; mount --rbind /dev dev
        while [ "$1" != -- ]; do mkdir -p ".$2"; mount --bind "$1" ".$2"; mount -o "remount,bind,$3" ".$2"; shift 3; done
        shift; mount -o remount,ro "$root"; exec "$@"
        """;

    public V1PodSpec Spec => spec;

    public string Name => name;

    public string NodeName => nodeName;

    public Node Network => network;

    public IPAddress Address => IPAddress.Parse($"{cluster.Lan.Address(network)}");

    public PodVolumes Volumes => new(this, cluster.Manifests, cluster.Api);

    /// <summary>One for each container.</summary>
    public List<Child> Processes { get; } = [];

    public async Task Start()
    {
        Processes.Clear();
        await Volumes.Prepare(claims);
        foreach (var container in spec.Containers)
        {
            var variables = Variables(container);
            string[] command = [.. container.Command.Concat(container.Args ?? []).Select(word => Expand(word, variables))];
            Processes.Add(network.Start(await Enter(container, command)));
        }
    }

    /// <summary>Waits until every probe of every container has passed.</summary>
    public async Task IsReady()
    {
        foreach (var (container, process) in spec.Containers.Zip(Processes))
        {
            foreach (var probe in new[] { container.StartupProbe, container.LivenessProbe, container.ReadinessProbe }.OfType<V1Probe>())
            {
                await Wait.Until(() => Passes(container, probe), passed => passed || process.HasExited, what: $"the probes of {name}");
                Assert.False(process.HasExited, $"{container.Name} of {name} has ended:\n{process.Log}");
            }
        }
    }

    public Task<Outcome[]> Stop(Signal signal) => Task.WhenAll(Processes.Select(process => process.Stop(signal)));

    /// <summary>As <c>kubectl exec</c>, in the first container.</summary>
    public async Task<Outcome> Exec(params string[] command) => await network.Try(await Enter(spec.Containers[0], command));

    public Task<string?> Get(string path) => Fetch(EndPoint(spec.Containers[0], "http"), path);

    private static string Expand(string text, Dictionary<string, string> variables) =>
        Regex.Replace(text, @"\$\((\w+)\)", match => variables.GetValueOrDefault(match.Groups[1].Value, match.Value));

    private async Task<bool> Passes(V1Container container, V1Probe probe) => probe.Exec is { } exec
        ? (await network.Try(await Enter(container, [.. exec.Command]))).Status == 0
        : probe.HttpGet is { } get
        ? await Fetch(EndPoint(container, get.Port.Value), get.Path) is not null
        : await Inside.Connects(network, EndPoint(container, probe.TcpSocket.Port.Value));

    private async Task<string?> Fetch(IPEndPoint endPoint, string path) =>
        await Inside.Get(network, $"http://{endPoint}{path}") is { Status: 200 } reply ? reply.Text : null;

    private IPEndPoint EndPoint(V1Container container, string port) =>
        new(Address, container.Ports.Single(it => it.Name == port).ContainerPort);

    private Dictionary<string, string> Variables(V1Container container)
    {
        Dictionary<string, string> variables = new()
        {
            ["PATH"] = "/opt/pawl:/usr/sbin:/usr/bin",
            ["DOTNET_ROOT"] = "/opt/dotnet",
            ["HOME"] = "/",
            ["KUBERNETES_SERVICE_HOST"] = $"{cluster.Api.EndPoint.Address}",
            ["KUBERNETES_SERVICE_PORT"] = $"{cluster.Api.EndPoint.Port}",
        };
        foreach (var variable in container.Env.Where(variable => !IsLeftOut(variable.ValueFrom?.SecretKeyRef)))
        {
            variables[variable.Name] = variable.ValueFrom switch
            {
                null => Expand(variable.Value, variables),
                { FieldRef.FieldPath: "metadata.name" } => name,
                { FieldRef.FieldPath: "spec.nodeName" } => nodeName,
                { FieldRef.FieldPath: "status.podIP" } => $"{Address}",
                { FieldRef.FieldPath: "status.hostIP" } when spec.HostNetwork == true => $"{Address}",
                { SecretKeyRef: { } key } => Encoding.UTF8.GetString(cluster.Manifests.One<V1Secret>(key.Name).Data[key.Key]),
                _ => throw new NotSupportedException($"The source of {variable.Name} is not simulated."),
            };
        }

        return variables;

        bool IsLeftOut(V1SecretKeySelector? key) => key?.Optional == true && cluster.Manifests.Find<V1Secret>(key.Name) is null;
    }

    private async Task<string[]> Enter(V1Container container, string[] command)
    {
        var (user, own) = (spec.SecurityContext, container.SecurityContext);
        Assert.True(own is { ReadOnlyRootFilesystem: true, AllowPrivilegeEscalation: false, Capabilities.Drop: ["ALL"] });
        var mounts = container.VolumeMounts.Concat(
            spec.AutomountServiceAccountToken == false
                ? []
                : [new() { Name = PodVolumes.Account, MountPath = AccountFolder, ReadOnlyProperty = true }]);
        var capabilities = string.Concat((own.Capabilities.Add ?? []).Select(capability => $",+{capability.ToLowerInvariant()}"));
        var root = network.PathOf($"root-{container.Name}");
        return
        [
            "sh", "-ec", Runtime, container.Name, root, cluster.Hosts,
            "/usr", "/usr", "ro",
            Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../..")), "/opt/dotnet", "ro",
            Path.GetDirectoryName(await PawlExecutable.Locate())!, "/opt/pawl", "ro",
            .. mounts.SelectMany(mount =>
                new[] { Volumes.FolderOf(mount.Name), mount.MountPath, mount.ReadOnlyProperty == true ? "ro" : "rw" }),
            "--", "env", "-i", "--default-signal", .. Variables(container).Select(variable => $"{variable.Key}={variable.Value}"),
            "chroot", root, "setpriv",
            $"--reuid={user.RunAsUser}", $"--regid={user.RunAsGroup}", $"--groups={user.FsGroup ?? user.RunAsGroup}",
            "--no-new-privs", "--inh-caps=-all", $"--bounding-set=-all{capabilities}", .. command,
        ];
    }
}
