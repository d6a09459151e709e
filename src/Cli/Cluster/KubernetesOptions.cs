using System.CommandLine;
using System.Globalization;
using Pawl.Kubernetes;

namespace Pawl.Cli.Cluster;

/// <summary>The options of <c>pawl silo</c> for Kubernetes. A silo talks to no API server but the one that they name.</summary>
internal static class KubernetesOptions
{
    private static readonly Option<string> Server = new("--kubernetes")
    {
        Description = "The API server. With it, routers come from a ConfigMap, and an edge may prove its node with a token.",
        HelpName = "HOST:PORT",
    };

    private static readonly Option<string> Account = new("--kubernetes-account")
    {
        Description = "The folder with this pod's token, ca.crt and namespace.",
        HelpName = "DIR",
    };

    private static readonly Option<string> Routers =
        Name("--kubernetes-routers", "The ConfigMap with the routers; pawl-routers by default.");

    private static readonly Option<string> Keys = Name("--kubernetes-keys", "The Secret with their keys; pawl-keys by default.");

    private static readonly Option<string> Edges = Name("--kubernetes-edges", "The edges' service account; pawl-edge by default.");

    private static readonly Option<string> Class =
        Name("--announce-class", "Announce the LoadBalancer Services of this loadBalancerClass.");

    private static readonly Option<string> Label = new("--announce-label")
    {
        Description = "Announce the LoadBalancer Services with this label.",
        HelpName = "KEY=VALUE",
    };

    private static readonly Option<bool> PodRanges = new("--announce-pod-ranges") { Description = "Announce each node's pod range." };

    private static readonly Option<bool> Resources = new("--kubernetes-resources")
    {
        Description = "Also follow OspfRouters and AddressPools, give Services their addresses, and write status and Events.",
    };

    private static readonly Option<bool> Follower = new("--kubernetes-follower")
    {
        Description = "Leave it to the other silos which routers there are, and which Services are announced.",
    };

    public static Option[] All => [Server, Account, Routers, Keys, Edges, Class, Label, PodRanges, Resources, Follower];

    /// <summary>Null outside Kubernetes.</summary>
    public static KubernetesSettings? Read(ParseResult parsed)
    {
        if (parsed.GetValue(Server) is not { } server)
        {
            return All.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } stray
                ? throw Wrong($"{stray.Name} needs {Server.Name}, which names the API server.")
                : null;
        }

        Option[] ofLeaders = [Routers, Keys, Class, Label, PodRanges, Resources];
        if (parsed.GetValue(Follower) && ofLeaders.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } idle)
            throw Wrong($"{idle.Name} would have no effect with {Follower.Name}. Give it to the other silos.");

        var address = Address(server);
        var services = new ServiceChoice(Word(Class), ReadLabel(parsed.GetValue(Label)));
        var routers = ObjectName(Routers);
        var keys = ObjectName(Keys);
        var edges = ObjectName(Edges);
        var folder = parsed.GetValue(Account) ?? throw Wrong($"{Server.Name} needs {Account.Name}, the folder with this pod's token.");
        var usual = new KubernetesSettings(address, ServiceAccount.Read(folder));
        return usual with
        {
            ConfigMap = routers ?? usual.ConfigMap,
            Secret = keys ?? usual.Secret,
            EdgeAccount = edges ?? usual.EdgeAccount,
            Services = services,
            AnnouncesPodRanges = parsed.GetValue(PodRanges),
            UsesResources = parsed.GetValue(Resources),
            IsFollower = parsed.GetValue(Follower),
        };

        string? ObjectName(Option<string> option) => parsed.GetValue(option) is { } name && !ServiceAccount.IsName(name)
            ? throw Wrong($"{option.Name} takes the name of an object in the silo's namespace: small letters, digits, '-' and '.'.")
            : parsed.GetValue(option);

        string? Word(Option<string> option) => parsed.GetValue(option) is { } word && !IsWord(word)
            ? throw Wrong($"{option.Name} takes a name such as pawl/ospf.")
            : parsed.GetValue(option);
    }

    private static Option<string> Name(string name, string description) => new(name) { Description = description, HelpName = "NAME" };

    private static bool IsWord(string text) =>
        text.Length > 0 && text.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_' or '.' or '/');

    private static KeyValuePair<string, string>? ReadLabel(string? text) => text?.Split('=') switch
    {
        null => null,
        [var key, var value] when IsWord(key) && IsWord(value) => new(key, value),
        _ => throw Wrong($"{Label.Name} takes one KEY=VALUE, such as pawl/announce=true."),
    };

    /// <summary>An IPv6 address may lack its brackets, since KUBERNETES_SERVICE_HOST has none.</summary>
    private static Uri Address(string text)
    {
        var colon = Math.Max(text.LastIndexOf(':'), 0);
        var host = text[..colon].Trim('[', ']');
        return Uri.CheckHostName(host) != UriHostNameType.Unknown
            && ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var port) && port != 0
            ? new UriBuilder(Uri.UriSchemeHttps, host, port).Uri
            : throw Wrong($"{Server.Name} takes HOST:PORT. In a pod, give it $(KUBERNETES_SERVICE_HOST):$(KUBERNETES_SERVICE_PORT).");
    }

    private static CommandException Wrong(string message) => new(message, ExitStatus.Usage);
}
