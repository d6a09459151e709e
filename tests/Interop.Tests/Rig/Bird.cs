using System.Globalization;
using System.Text.RegularExpressions;

namespace Pawl.Interop.Tests.Rig;

public sealed class Bird : Router
{
    private Child _process = null!;

    private Bird(Node node)
        : base(node)
    {
    }

    public string Socket => Node.PathOf("bird.ctl");

    public string Configuration => Node.PathOf("bird.conf");

    public static Task<Bird> Start(Node node, params OspfInterface[] interfaces) => Start(node, interfaces, []);

    public static Task<Bird> Start(Node node, OspfInterface[] interfaces, External[] externals) =>
        Start(node, new Policy { Externals = externals }, interfaces);

    public static async Task<Bird> Start(Node node, Policy policy, params OspfInterface[] interfaces)
    {
        var bird = new Bird(node);
        await bird.Write(policy, interfaces);

        // Under OSPFv3, BIRD ignores an interface that has no link-local address, even as a stub.
        if (node.HasIpv6)
            await node.Ip("address replace fe80::1/64 dev lo");
        bird._process = node.Start("bird", "-f", "-c", bird.Configuration, "-s", bird.Socket);
        await bird._process.Says("Started");
        return bird;
    }

    public Task Configure(OspfInterface[] interfaces, params External[] externals) =>
        Configure(new Policy { Externals = externals }, interfaces);

    public async Task Configure(Policy policy, params OspfInterface[] interfaces)
    {
        await Write(policy, interfaces);
        Assert.Matches("Reconfigured|Reconfiguration in progress", await Ask("configure"));
    }

    /// <summary>What commands call an instance. They need no name while there is only one.</summary>
    public static string NameOf(RoutingProtocol protocol) =>
        protocol == RoutingProtocol.Ospfv2 ? "ospf1" : protocol.Name().Replace('-', '_');

    public Task<string> Ask(string command) => Child.Run("birdc", "-s", Socket, command);

    /// <summary>Reads rows such as <c>10.0.0.0/24 unicast [ospf1 TIME] * E2 (150/10/100)</c>, each with its next hops below it.</summary>
    public async Task<LearnedRoute[]> Routes(RoutingProtocol protocol = RoutingProtocol.Ospfv2) => [.. Regex
        .Matches(await Ask($"show route protocol {NameOf(protocol)}"), @"(?m)^(\S+) .* (I|IA|E1|E2) \([\d/]*/(\d+)\).*(?:\n\t.*)*")
        .Select(row => LearnedRoute.Of(
            row.Groups[1].Value,
            row.Groups[2].Value switch { "I" => "intra-area", "IA" => "inter-area", var external => $"external-{external[1]}" },
            long.Parse(row.Groups[3].Value, CultureInfo.InvariantCulture),
            Regex.Matches(row.Value, @"\t(?:via (\S+) on|dev) (\S+)")
                .Select(hop => new NextHopRow(hop.Groups[2].Value, hop.Groups[1].Success ? hop.Groups[1].Value : null))))];

    /// <summary>The routers that have an AS-external-LSA in its database, flushed ones aside.</summary>
    public async Task<string[]> ExternalAdvertisers() => [.. (await AskEach("show ospf lsadb global")).Split('\n')
        .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        .Where(words => words is ["0005" or "4005", _, _, _, not "3600", _])
        .Select(words => words[2])
        .Distinct()];

    /// <summary>Waits until it has exactly the instances that a Pawl has, but for flushed ones and those of other links.</summary>
    public Task HasTheDatabase(Func<Task<LsaRow[]>> ofPawl) => Wait.Until(
        async () =>
        {
            // BIRD keeps a link-LSA for its loopback too.
            var theirs = Regex.Replace(await AskEach("show ospf lsadb"), @"(?ms)^Link lo$.*?(?=^[A-Z]|\z)", "");
            var links = Regex.Matches(theirs, @"(?m)^Link (\S+)").Select(heading => heading.Groups[1].Value).ToList();
            var ours = (await ofPawl()).Where(lsa => lsa.Age < 3600 && (lsa.Interface is null || links.Contains(lsa.Interface)))
                .Select(lsa => $"{lsa.Id} {lsa.Advertiser} {lsa.Sequence[2..]}");
            var differences = Regex.Matches(theirs, @"(?m)^ [024]00\d +(\S+) +(\S+) +([0-9a-f]{8}) +(\d+)")
                .Where(row => row.Groups[4].Value != "3600").Select(row => row.Result("$1 $2 $3")).ToHashSet();
            Assert.NotEmpty(differences);
            differences.SymmetricExceptWith(ours);
            return differences;
        },
        differences => differences.Count == 0);

    /// <summary>Asks for a grace period, and ends.</summary>
    public async Task StopGracefully()
    {
        await Ask("graceful restart");
        await Wait.Until(() => _process.HasExited, hasExited => hasExited);
    }

    /// <summary>Starts again after <see cref="StopGracefully"/>.</summary>
    public Task Recover() => (_process = Node.Start("bird", "-R", "-f", "-c", Configuration, "-s", Socket)).Says("Started");

    public Task Stop(Signal signal) => _process.Stop(signal);

    public override async Task<string> StateOf(Node neighbor, RoutingProtocol protocol) =>
        StateInTable(await Ask($"show ospf neighbors {NameOf(protocol)}"), neighbor);

    public override Task<int> StateChanges(Node neighbor, RoutingProtocol protocol) => Task.FromResult(_process.Log.Split('\n')
        .Count(line => line.Contains($"{NameOf(protocol)}: Neighbor {neighbor.Id} on") && line.Contains("changed state")));

    public override async Task<int> BfdSessionsUp() => Regex.Count(await Ask("show bfd sessions"), @" Up +\S+ +0\.\d+ ");

    public override int BfdFalls => _process.Log.Split('\n').Count(line => line.Contains("Session to") && line.Contains("from Up to"));

    private static string Route(External route) =>
        $"route {route.Prefix} {(route.Gateway is { } via ? $"via {via}" : "blackhole")} "
        + $"{{ ospf_metric{route.Type} = {route.Metric}; ospf_tag = {route.Tag}; }};";

    private static string Area(OspfArea area, IEnumerable<OspfInterface> interfaces, bool hasLoopback, Policy policy) => $$"""
        area {{area.Id}} {
        {{AreaType(area)}}
        {{Ranges("networks", area.Ranges)}} {{Ranges("external", area.ExternalRanges)}}
        {{(hasLoopback ? """interface "lo" { stub; };""" : "")}}
        {{string.Join('\n', interfaces.Select(Interface))}}
        {{string.Join('\n', policy.VirtualLinks.Where(link => link.Area == area.Id).Select(Virtual))}}
        };
        """;

    /// <summary>Unless told otherwise, BIRD imports no summaries into these areas and gives an NSSA no default route.</summary>
    private static string AreaType(OspfArea area) => area switch
    {
        { Type: "normal" } => "",
        { Type: "stub" } => $"stub; summary {YesNo(area.Summaries)}; default cost {area.DefaultCost};",
        { Summaries: false } => $"nssa; summary no; default cost {area.DefaultCost}; translator {YesNo(area.AlwaysTranslates)}; "
            + "translator stability 2;",
        _ => $"nssa; summary yes; default nssa yes; default cost2 {area.DefaultCost}; translator {YesNo(area.AlwaysTranslates)}; "
            + "translator stability 2;",
    };

    private static string Ranges(string keyword, AreaRange[] ranges) => ranges is []
        ? ""
        : $"{keyword} {{ {string.Concat(ranges.Select(range => $"{range.Prefix}{(range.Advertise ? "" : " hidden")}; "))}}};";

    private static string YesNo(bool value) => value ? "yes" : "no";

    private static string Interface(OspfInterface settings) => $$"""
        interface "{{settings.Name}}" {{settings.Options.ForBird(settings.IsBroadcast ? "broadcast" : "ptp")}}
          cost {{settings.Cost}}; priority {{settings.Priority}};
          hello {{settings.Hello}}; dead {{settings.Dead}}; wait {{settings.Dead}}; retransmit {{settings.Retransmit}};
          authentication {{Mode(settings.Keying)}};
          {{string.Join("\n  ", settings.Keying.Keys.Select(Password))}}
        };
        """;

    private static string Bfd(OspfInterface[] interfaces) => interfaces is [] ? "" : $$"""
        protocol bfd {
        debug { events };
        {{string.Join('\n', interfaces.Select(it => $"interface \"{it.Name}\" {{ {Timers(it.Options.Bfd!)} }};"))}}
        }
        """;

    private static string Timers(BfdOptions bfd) => $"interval {bfd.Milliseconds} ms; multiplier {bfd.Multiplier};";

    private static string Virtual(OspfInterface link) => $$"""
        virtual link {{link.Name}} {
          hello {{link.Hello}}; dead {{link.Dead}}; retransmit {{link.Retransmit}}; authentication {{Mode(link.Keying)}};
          {{string.Join("\n  ", link.Keying.Keys.Select(Password))}}
        };
        """;

    /// <summary>Under OSPFv3, <c>extended</c> is the same on the wire.</summary>
    private static string Mode(Keying keying) => keying.Mode == AuthenticationMode.Extended ? "cryptographic" : keying.Mode.Name();

    private static string Password(TestKey key)
    {
        if (key.Algorithm == Algorithm.None)
            return $"password \"{key.Secret}\";";
        var algorithm = key.Algorithm == Algorithm.Md5 ? "keyed md5" : key.Algorithm.Name().Replace("hmac-sha-", "hmac sha");
        var sendUntil = key.Direction == KeyDirection.In ? DateTime.UnixEpoch.AddYears(1) : key.SendUntil;
        var times = Time("generate from", key.SendFrom) + Time("generate to", sendUntil) + Time("accept to", key.AcceptUntil);
        return $"password \"{key.Secret}\" {{ id {key.Id}; algorithm {algorithm}; {times}}};";
    }

    private static string Time(string option, DateTime? time) =>
        time is null ? "" : string.Create(CultureInfo.InvariantCulture, $"{option} \"{time:yyyy-MM-dd HH:mm:ss}\"; ");

    private static string Channel(IpFamily family) => family == IpFamily.Ipv6 ? "ipv6" : "ipv4";

    private static string KernelAndStatic(IpFamily family, Policy policy) => $$"""
        protocol kernel {
        merge paths on; {{(policy.IsGraceful ? "graceful restart on;" : "")}}
        {{Channel(family)}} { export where source != RTS_STATIC; };
        }
        protocol static {
        {{Channel(family)}};
        {{string.Join('\n', policy.In(family).Externals.Select(Route))}}
        }
        """;

    private static string Ospf(RoutingProtocol protocol, Policy policy, OspfInterface[] interfaces)
    {
        policy = policy.In(protocol.Family) with { VirtualLinks = OspfInterface.Under(protocol, policy.VirtualLinks) };
        interfaces = OspfInterface.Under(protocol, interfaces);
        var exported = interfaces.All(it => policy.Area(it.Area).Type == "stub") ? "none" : "where source = RTS_STATIC";
        return $$"""
            protocol ospf {{(protocol == RoutingProtocol.Ospfv2 ? "v2" : "v3")}} {{NameOf(protocol)}} {
            {{(policy.IsQuiet ? "" : "debug { events };")}} {{(policy.IsGraceful ? "graceful restart on;" : "")}}
            rfc1583compat {{YesNo(policy.Rfc1583 && protocol == RoutingProtocol.Ospfv2)}};
            stub router {{YesNo(policy.IsStubRouter)}}; merge external yes;
            {{Channel(protocol.Family)}} { import all; export {{exported}}; };
            {{string.Join('\n', interfaces.GroupBy(it => it.Area).Select((area, i) => Area(policy.Area(area.Key), area, i == 0, policy)))}}
            }
            """;
    }

    private async Task<string> AskEach(string command) =>
        string.Concat(await Task.WhenAll(Node.Protocols.Select(protocol => Ask($"{command} {NameOf(protocol)}"))));

    private Task Write(Policy policy, OspfInterface[] interfaces) => File.WriteAllTextAsync(Configuration, $$"""
        log stderr all;
        router id {{Node.Id}};
        protocol device { }
        {{string.Join('\n', Node.Families.Select(family => KernelAndStatic(family, policy)))}}
        {{Bfd(Array.FindAll(interfaces, it => it.Options.Bfd is not null))}}
        {{string.Join('\n', Node.Protocols.Select(protocol => Ospf(protocol, policy, interfaces)))}}

        """);
}
