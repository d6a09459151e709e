using System.Globalization;

namespace Pawl.Interop.Tests.Rig;

/// <summary>A route that BIRD exports. With a gateway on an OSPF network, that is its forwarding address.</summary>
public sealed record External(string Prefix, int Type = 2, int Metric = 100, Ipv4Address? Gateway = null)
{
    public static External[] Many(int count) => [.. Enumerable.Range(0, count).Select(i => new External($"172.16.{i / 256}.{i % 256}/32"))];
}

public sealed class Bird : Router
{
    private Child _process = null!;

    private Bird(Node node)
        : base(node)
    {
    }

    private string Socket => Node.PathOf("bird.ctl");

    private string Configuration => Node.PathOf("bird.conf");

    public static Task<Bird> Start(Node node, params OspfInterface[] interfaces) => Start(node, interfaces, []);

    public static async Task<Bird> Start(Node node, OspfInterface[] interfaces, External[] externals)
    {
        var bird = new Bird(node);
        await bird.Write(interfaces, externals);
        bird._process = node.Start("bird", "-f", "-c", bird.Configuration, "-s", bird.Socket);
        await bird._process.Says("Started");
        return bird;
    }

    public async Task Configure(OspfInterface[] interfaces, params External[] externals)
    {
        await Write(interfaces, externals);
        Assert.Contains("Reconfigured", await Ask("configure"));
    }

    public Task<string> Ask(string command) => Child.Run("birdc", "-s", Socket, command);

    public Task Stop(Signal signal) => _process.Stop(signal);

    public override async Task<string> StateOf(Node neighbor) => StateInTable(await Ask("show ospf neighbors"), neighbor);

    public override Task<int> StateChanges(Node neighbor) => Task.FromResult(
        _process.Log.Split('\n').Count(line => line.Contains($"Neighbor {neighbor.Id} on") && line.Contains("changed state")));

    private static string Route(External route) =>
        $"route {route.Prefix} {(route.Gateway is { } via ? $"via {via}" : "blackhole")} {{ ospf_metric{route.Type} = {route.Metric}; }};";

    private static string Area(IGrouping<string, OspfInterface> area, int index) => $$"""
        area {{area.Key}} {
        {{(index == 0 ? """interface "lo" { stub; };""" : "")}}
        {{string.Join('\n', area.Select(Interface))}}
        };
        """;

    private static string Interface(OspfInterface settings) => $$"""
        interface "{{settings.Name}}" {{settings.Options.ForBird(settings.IsBroadcast ? "broadcast" : "ptp")}}
          cost {{settings.Cost}}; priority {{settings.Priority}};
          hello {{settings.Hello}}; dead {{settings.Dead}}; wait {{settings.Dead}}; retransmit {{settings.Retransmit}};
          authentication {{settings.Keying.Mode.Name()}};
          {{string.Join("\n  ", settings.Keying.Keys.Select(Password))}}
        };
        """;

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

    private Task Write(OspfInterface[] interfaces, External[] externals) => File.WriteAllTextAsync(Configuration, $$"""
        log stderr all;
        router id {{Node.Id}};
        protocol device { }
        protocol kernel { merge paths on; ipv4 { export where source != RTS_STATIC; }; }
        protocol static {
        ipv4;
        {{string.Join('\n', externals.Select(Route))}}
        }
        protocol ospf v2 {
        debug { events };
        ipv4 { import all; export where source = RTS_STATIC; };
        {{string.Join('\n', interfaces.GroupBy(settings => settings.Area).Select(Area))}}
        }

        """);
}
