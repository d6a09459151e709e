using System.Text.Json.Nodes;

namespace Pawl.Interop.Tests.Rig;

/// <summary>FRR's zebra and ospfd, and bfdd if an interface has BFD.</summary>
public sealed class Frr : Router
{
    /// <summary>
    /// FRR's run and crash-log folders are compiled in. <c>ip netns exec</c> gives each daemon a mount namespace, so these
    /// mounts cover them for the daemon alone.
    /// </summary>
    private const string WithPrivateFolders = """mount -t tmpfs tmpfs /run; mkdir /run/frr; mount --bind "$0" /run/frr; """
        + """mount -t tmpfs tmpfs /var/tmp; exec "$@" """;

    private Child _ospfd = null!;
    private Child? _bfdd;

    private Frr(Node node)
        : base(node)
    {
    }

    private string Folder => Node.PathOf("frr");

    public static Task<Frr> Start(Node node, params OspfInterface[] interfaces) => Start(node, Policy.Plain, interfaces);

    /// <summary>Of the policy, the rig gives FRR the areas' types and ranges, the virtual links and the helper's role.</summary>
    public static async Task<Frr> Start(Node node, Policy policy, params OspfInterface[] interfaces)
    {
        var frr = await StartZebra(node);
        if (Array.FindAll(interfaces, it => it.Options.Bfd is not null) is [_, ..] watched)
            frr._bfdd = await frr.Daemon("bfdd", $"debug bfd peer\nbfd\n{string.Join('\n', watched.Select(Profile))}\n");
        frr._ospfd = await frr.Daemon("ospfd", $"""
            interface lo
             ip ospf area {interfaces[0].Area}
             ip ospf passive
            {string.Join('\n', interfaces.Select(Interface))}
            router ospf
             ospf router-id {node.Id}
             log-adjacency-changes detail
            {(policy.IsGraceful ? " capability opaque\n router-info as\n graceful-restart helper enable" : "!")}
            {string.Join('\n', policy.Areas.SelectMany(Area))}
            {string.Join('\n', policy.VirtualLinks.Select(Virtual))}

            """);
        return frr;
    }

    /// <summary>Starts zebra and one other daemon, and no OSPF.</summary>
    public static async Task<Frr> StartOnly(Node node, string daemon, string configuration)
    {
        var frr = await StartZebra(node);
        await frr.Daemon(daemon, configuration);
        return frr;
    }

    public Task<string> Ask(string command, string daemon = "ospfd") =>
        Child.Run("vtysh", "--vty_socket", Folder, "-d", daemon, "-c", command);

    public override async Task<string> StateOf(Node neighbor) => StateInTable(await Ask("show ip ospf neighbor"), neighbor);

    public override Task<int> StateChanges(Node neighbor) => Task.FromResult(
        _ospfd.Log.Split('\n').Count(line => line.Contains("AdjChg") && line.Split(' ', '(', ',').Contains(neighbor.Id)));

    public override async Task<int> BfdSessionsUp() =>
        JsonNode.Parse(await Ask("show bfd peers json", "bfdd"))!.AsArray()
            .Count(peer => (string?)peer!["status"] == "up" && (int?)peer["remote-transmit-interval"] < 1000);

    public override int BfdFalls => _bfdd!.Log.Split('\n').Count(line => line.Contains("state-change") && line.Contains("up -> "));

    private static async Task<Frr> StartZebra(Node node)
    {
        var frr = new Frr(node);
        Prerequisites.Program("zebra");
        Directory.CreateDirectory(frr.Folder);
        await Child.Run("chown", "frr:frr", frr.Folder);
        await frr.Daemon("zebra", "");
        return frr;
    }

    private static IEnumerable<string> Area(OspfArea area) => area.Ranges
        .Select(range => $" area {area.Id} range {range.Prefix}{(range.Advertise ? "" : " not-advertise")}")
        .Prepend(area.Type == "normal" ? "!" : $" area {area.Id} {area.Type}{(area.Summaries ? "" : " no-summary")}");

    private static string Virtual(OspfInterface link) => $"""
         area {link.Area} virtual-link {link.Name} hello-interval {link.Hello} dead-interval {link.Dead}
         area {link.Area} virtual-link {link.Name} retransmit-interval {link.Retransmit}
         area {link.Area} virtual-link {link.Name} authentication message-digest
         area {link.Area} virtual-link {link.Name} message-digest-key {link.Keying.Keys[0].Id} md5 {link.Keying.Keys[0].Secret}
        """;

    private static string Interface(OspfInterface settings) => $"""
        interface {settings.Name}
         {settings.Options.ForFrr(settings.IsBroadcast ? "broadcast" : "point-to-point")}
         ip ospf cost {settings.Cost}
         ip ospf priority {settings.Priority}
        {Timers(settings)}
        {(settings.Options.Bfd is null ? "!" : $" ip ospf bfd\n ip ospf bfd profile {settings.Name}")}
         ip ospf retransmit-interval {settings.Retransmit}
        {Authentication(settings.Keying)}
         ip ospf area {settings.Area}
        """;

    private static string Timers(OspfInterface settings) => settings.Options.HelloMultiplier is { } hellos
        ? $" ip ospf dead-interval minimal hello-multiplier {hellos}"
        : $" ip ospf hello-interval {settings.Hello}\n ip ospf dead-interval {settings.Dead}";

    private static string Profile(OspfInterface settings) => $"""
         profile {settings.Name}
          receive-interval {settings.Options.Bfd!.Milliseconds}
          transmit-interval {settings.Options.Bfd.Milliseconds}
          detect-multiplier {settings.Options.Bfd.Multiplier}
         exit
        """;

    private static string Authentication(Keying keying) => keying switch
    {
        { Mode: AuthenticationMode.None } => "!",
        { Mode: AuthenticationMode.Cryptographic, Keys: [{ Algorithm: Algorithm.Md5 } key] } =>
            $" ip ospf authentication message-digest\n ip ospf message-digest-key {key.Id} md5 {key.Secret}",
        _ => throw new NotSupportedException("The rig gives FRR one MD5 key, or none."),
    };

    private async Task<Child> Daemon(string name, string configuration)
    {
        await File.WriteAllTextAsync(Path.Combine(Folder, $"{name}.conf"), configuration);
        var daemon = Node.Start(
            "sh", "-ec", WithPrivateFolders, Folder,
            Prerequisites.Program(name), "--config_file", $"/run/frr/{name}.conf", "--vty_port", "0", "--log", "stdout");
        await Wait.Until(() => File.Exists(Path.Combine(Folder, $"{name}.vty")), listens => listens, what: $"{name} to listen");
        return daemon;
    }
}
