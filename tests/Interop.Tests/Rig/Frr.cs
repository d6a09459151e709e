using System.Text.Json.Nodes;

namespace Pawl.Interop.Tests.Rig;

/// <summary>FRR's zebra, ospfd and ospf6d as the node's protocols need them, and bfdd if an interface has BFD.</summary>
public sealed class Frr : Router
{
    /// <summary>
    /// FRR's run and crash-log folders are compiled in. <c>ip netns exec</c> gives each daemon a mount namespace, so these
    /// mounts cover them for the daemon alone.
    /// </summary>
    private const string WithPrivateFolders = """mount -t tmpfs tmpfs /run; mkdir /run/frr; mount --bind "$0" /run/frr; """
        + """mount -t tmpfs tmpfs /var/tmp; exec "$@" """;

    private readonly Dictionary<RoutingProtocol, Child> _daemons = [];
    private Child? _zebra;
    private Child? _bfdd;

    private Frr(Node node)
        : base(node)
    {
    }

    public string Folder => Node.PathOf("frr");

    public static Task<Frr> Start(Node node, params OspfInterface[] interfaces) => Start(node, Policy.Plain, interfaces);

    /// <summary>Of the policy, FRR gets the areas' types and ranges, the virtual links, the helper's role, and bare externals.</summary>
    public static async Task<Frr> Start(Node node, Policy policy, params OspfInterface[] interfaces)
    {
        await node.Ip([.. policy.In(node.Families).Externals.Select(route => $"route add {route.Prefix} dev lo")]);
        var frr = await StartZebra(node);
        if (Array.FindAll(interfaces, it => it.Options.Bfd is not null) is [_, ..] watched)
            frr._bfdd = await frr.Daemon("bfdd", $"debug bfd peer\nbfd\n{string.Join('\n', watched.Select(Profile))}\n");
        foreach (var protocol in node.Protocols)
            frr._daemons[protocol] = await frr.Daemon(DaemonOf(protocol), frr.Configuration(protocol, policy, interfaces));
        return frr;
    }

    /// <summary>Starts zebra and one other daemon, and no OSPF.</summary>
    public static async Task<Frr> StartOnly(Node node, string daemon, string configuration)
    {
        var frr = await StartZebra(node);
        await frr.Daemon(daemon, configuration);
        return frr;
    }

    /// <summary>Runs files that people wrote: one for each daemon and named after it, or one for all, which vtysh hands out.</summary>
    public static async Task<Frr> StartFrom(Node node, string[] files)
    {
        var texts = files.ToDictionary(file => Path.GetFileNameWithoutExtension(file), File.ReadAllText);
        var frr = await StartZebra(node, texts.GetValueOrDefault("zebra", ""));
        string[] others = texts.Values.Any(text => text.Contains("bfd")) ? ["staticd", "bfdd"] : ["staticd"];
        foreach (var daemon in others.Concat(node.Protocols.Select(DaemonOf)))
            await frr.Daemon(daemon, texts.GetValueOrDefault(daemon, ""));
        if (files is [var integrated])
            await Child.Run("vtysh", "--vty_socket", frr.Folder, "--inputfile", integrated);
        return frr;
    }

    public Task<string> RunningConfiguration() => Child.Run("vtysh", "--vty_socket", Folder, "-c", "show running-config");

    public Task<string> Ask(string command, string daemon = "ospfd") =>
        Child.Run("vtysh", "--vty_socket", Folder, "-d", daemon, "-c", command);

    /// <summary>Changes the running configuration of an interface under OSPFv2.</summary>
    public Task Configure(Link link, params string[] lines) =>
        Ask(string.Join('\n', ["configure terminal", $"interface {link.Name}", .. lines]));

    /// <summary>Changes a running daemon, and its file.</summary>
    public async Task Configure(string daemon, params string[] lines)
    {
        await Child.Run(
            ["vtysh", "--vty_socket", Folder, "-d", daemon, "-c", "configure", .. lines.SelectMany(line => new[] { "-c", line })]);
        await File.AppendAllLinesAsync(Path.Combine(Folder, $"{daemon}.conf"), ["", .. lines]);
    }

    /// <summary>As its service does: with SIGINT, and zebra last.</summary>
    public async Task Stop(bool keepsZebra = false)
    {
        await Task.WhenAll(_daemons.Values.Select(daemon => daemon.Stop(Signal.Interrupt)));
        if (!keepsZebra)
            await _zebra!.Stop(Signal.Interrupt);
    }

    public async Task StartAgain()
    {
        if (_zebra!.HasExited)
            _zebra = await Launch("zebra");
        foreach (var protocol in Node.Protocols)
            _daemons[protocol] = await Launch(DaemonOf(protocol));
    }

    public override async Task<string> StateOf(Node neighbor, RoutingProtocol protocol) => StateInTable(
        await Ask($"show {Words(protocol)} neighbor", DaemonOf(protocol)), neighbor, column: protocol == RoutingProtocol.Ospfv2 ? 2 : 3);

    public override Task<int> StateChanges(Node neighbor, RoutingProtocol protocol) => Task.FromResult(
        _daemons[protocol].Log.Split('\n').Count(line => line.Contains("AdjChg") && line.Split(' ', '(', ',', '%').Contains(neighbor.Id)));

    public override async Task<int> BfdSessionsUp() =>
        JsonNode.Parse(await Ask("show bfd peers json", "bfdd"))!.AsArray()
            .Count(peer => (string?)peer!["status"] == "up" && (int?)peer["remote-transmit-interval"] < 1000);

    public override int BfdFalls => _bfdd!.Log.Split('\n').Count(line => line.Contains("state-change") && line.Contains("up -> "));

    private static async Task<Frr> StartZebra(Node node, string configuration = "")
    {
        var frr = new Frr(node);
        Prerequisites.Program("zebra");
        Directory.CreateDirectory(frr.Folder);
        await Child.Run("chown", "frr:frr", frr.Folder);
        frr._zebra = await frr.Daemon("zebra", configuration);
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

    private static string DaemonOf(RoutingProtocol protocol) => protocol switch
    {
        RoutingProtocol.Ospfv2 => "ospfd",
        RoutingProtocol.Ospfv3 => "ospf6d",
        _ => throw new NotSupportedException("FRR lacks RFC 5838. Give its node other protocols."),
    };

    private static string Words(RoutingProtocol protocol) => protocol == RoutingProtocol.Ospfv2 ? "ip ospf" : "ipv6 ospf6";

    private static string Interface(string ospf, OspfInterface settings) => $"""
        interface {settings.Name}
         {settings.Options.ForFrr(ospf, settings.IsBroadcast ? "broadcast" : "point-to-point")}
         {ospf} cost {settings.Cost}
         {ospf} priority {settings.Priority}
        {Timers(ospf, settings)}
        {(settings.Options.Bfd is null ? "!" : $" {ospf} bfd\n {ospf} bfd profile {settings.Name}")}
         {ospf} retransmit-interval {settings.Retransmit}
        {Authentication(settings.Keying)}
         {ospf} area {settings.Area}
        """;

    private static string Timers(string ospf, OspfInterface settings) => settings.Options.HelloMultiplier is { } hellos
        ? $" {ospf} dead-interval minimal hello-multiplier {hellos}"
        : $" {ospf} hello-interval {settings.Hello}\n {ospf} dead-interval {settings.Dead}";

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

    private string Configuration(RoutingProtocol protocol, Policy policy, OspfInterface[] interfaces)
    {
        var ospf = Words(protocol);
        var router = ospf.Split(' ')[1];
        return $"""
            interface lo
             {ospf} area {interfaces[0].Area}
             {ospf} passive
            {string.Join('\n', OspfInterface.Under(protocol, interfaces).Select(settings => Interface(ospf, settings)))}
            router {router}
             {router} router-id {Node.Id}
             log-adjacency-changes detail
            {(policy.IsGraceful && protocol == RoutingProtocol.Ospfv2 ? " capability opaque\n router-info as" : "!")}
            {(policy.IsGraceful ? " graceful-restart helper enable" : "!")}
            {(policy.IsStubRouter && protocol == RoutingProtocol.Ospfv2 ? " max-metric router-lsa administrative" : "!")}
            {(policy.Externals is [] ? "!" : " redistribute kernel")}
            {string.Join('\n', policy.In(protocol.Family).Areas.SelectMany(Area))}
            {string.Join('\n', OspfInterface.Under(protocol, policy.VirtualLinks).Select(Virtual))}

            """;
    }

    private async Task<Child> Daemon(string name, string configuration)
    {
        await File.WriteAllTextAsync(Path.Combine(Folder, $"{name}.conf"), configuration);
        return await Launch(name);
    }

    private async Task<Child> Launch(string name)
    {
        File.Delete(Path.Combine(Folder, $"{name}.vty"));
        var daemon = Node.Start(
            "sh", "-ec", WithPrivateFolders, Folder,
            Prerequisites.Program(name), "--config_file", $"/run/frr/{name}.conf", "--vty_port", "0", "--log", "stdout");
        await Wait.Until(() => File.Exists(Path.Combine(Folder, $"{name}.vty")), listens => listens, what: $"{name} to listen");
        return daemon;
    }
}
