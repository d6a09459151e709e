namespace Pawl.Benchmarks.Peers;

/// <summary>BIRD without the log of every LSA that the tests' BIRD keeps, which would slow it. It advertises its loopback.</summary>
internal static class QuietBird
{
    /// <summary>The shortest that BIRD accepts. Its <c>tick</c> is as short as it can be by default, and MinLSInterval is fixed.</summary>
    public const int TunedRetransmit = 2;

    public static string SocketOf(Node node) => node.PathOf("bird.ctl");

    public static async Task Start(Node node, OspfInterface every)
    {
        var (channel, version, algorithm) =
            node.Protocols is [RoutingProtocol.Ospfv2] ? ("ipv4", "v2", "keyed md5") : ("ipv6", "v3", "hmac sha256");
        var key = every.Keying.Keys[0];
        await File.WriteAllTextAsync(node.PathOf("bird.conf"), $$"""
            log stderr all;
            router id {{node.Id}};
            protocol device { }
            protocol kernel { {{channel}} { export all; }; }
            protocol ospf {{version}} { area 0 {
              interface "lo" { stub; };
              interface "{{every.Name}}" {
                type {{(every.IsBroadcast ? "broadcast" : "ptp")}}; priority {{every.Priority}};
                hello {{every.Hello}}; dead {{every.Dead}}; wait {{every.Dead}}; retransmit {{every.Retransmit}};
                authentication cryptographic; password "{{key.Secret}}" { id {{key.Id}}; algorithm {{algorithm}}; };
              };
            }; }
            """);
        await node.Start("bird", "-f", "-c", node.PathOf("bird.conf"), "-s", SocketOf(node)).Says("Started");
    }

    public static async Task<int> FullNeighbors(Node node) =>
        (await Child.Run("birdc", "-s", SocketOf(node), "show ospf neighbors")).Split('\n').Count(row => row.Contains("Full/"));
}
