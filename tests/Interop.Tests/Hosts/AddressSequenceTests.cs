using System.Text.Json.Nodes;

namespace Pawl.Interop.Tests.Hosts;

/// <summary>Two hosts, each beside a BIRD, get the same changes. On one Pawl runs throughout; on the other it starts last.</summary>
public sealed class AddressSequenceTests : InteropTest
{
    private static readonly string[] Addresses =
    [
        "10.0.1.1/24", "10.0.1.1/24", "10.0.1.7/24", "10.0.1.1/25", "10.9.0.1/24", "192.0.2.7/32", "169.254.0.1/16",
        "10.8.0.1 peer 10.8.0.2/32",
    ];

    [Fact]
    public async Task After_any_sequence_of_addresses_pawl_is_where_a_fresh_start_would_be()
    {
        var seed = LongRun.Setting("PAWL_SEED", 15);
        var random = new Random(seed);
        await using var twinBed = new Testbed();
        var (running, twin) = (await Host(Bed), await Host(twinBed));
        await running.Start();

        for (var round = 0; round < LongRun.Setting("PAWL_ROUNDS", 4); round++)
        {
            // Every second round ends with the neighbor's subnet first, so that there are routes to compare.
            string[] ending = round % 2 == 0 ? ["address flush dev eth1", "address add 10.0.1.7/24 dev eth1", Change(random)] : [];
            foreach (var change in Enumerable.Range(0, 12).Select(_ => Change(random)).Concat(ending))
            {
                LongRun.Say($"seed {seed}, round {round}: {change}");
                await Task.WhenAll(Make(change, running.Node), Make(change, twin.Node));
                await Task.Delay(random.Next(3) * random.Next(100), TestContext.Current.CancellationToken);
            }

            await twin.Start();
            await Wait.Until(twin.Interfaces, rows => rows.Single(row => row.Name == "lo").State == "passive");
            if ((await twin.Interface(new(1))).Address is "10.0.1.1/24" or "10.0.1.7/24" or "10.0.1.1/25")
                await twin.Node.Learns("10.255.0.2/32");
            await Wait.Until(async () => new[] { await Outcome(running), await Outcome(twin) }, both => both[0] == both[1]);
            await twin.Stop(Signal.Terminate);
        }
    }

    private static async Task<PawlRouter> Host(Testbed bed)
    {
        var (near, far) = (await bed.Node(1), await bed.Node(2));
        var ospf = (await Testbed.Link(1, near, far)).Ospf(Keying.Cryptographic()) with { Dead = 3 };
        await Bird.Start(far, ospf);
        return new PawlRouter(near).Write(new Policy { ForPawl = new { Kernel = new { SourceAddress = "192.0.2.7" } } }, ospf);
    }

    private static string Change(Random random) => random.Next(10) switch
    {
        0 => $"promote {random.Next(2)}",
        < 6 => $"address add {Addresses[random.Next(Addresses.Length)]} dev eth1",
        _ => $"address delete {Addresses[random.Next(Addresses.Length)]} dev eth1",
    };

    /// <summary>Adding an address that is there fails, and so does deleting one that is not. They fail alike on both hosts.</summary>
    private static Task Make(string change, Node node) => change.Split(' ') is ["promote", var value]
        ? node.Set("conf/all/promote_secondaries=0", $"conf/eth1/promote_secondaries={value}")
        : node.Try(["ip", "-4", .. change.Split(' ')]);

    /// <summary>The interface's address, the links of the router's own LSA, and its routes in the kernel.</summary>
    private static async Task<string> Outcome(PawlRouter pawl)
    {
        var own = JsonNode.Parse((await ManagementSocket.Show(pawl.State, "database")).Output)!.AsArray()
            .FirstOrDefault(lsa => (string?)lsa!["advertiser"] == pawl.Node.Id && (string?)lsa["type"] == "router");
        var routes = JsonNode.Parse(await pawl.Node.Ip("-j route show proto ospf"))!.AsArray()
            .Select(route => $"{route!["dst"]} via {route["gateway"]} src {route["prefsrc"]} {route["flags"]!.ToJsonString()}");
        return $"{(await pawl.Interface(new(1))).Address}; {own?["details"]?.ToJsonString()}; {string.Join(", ", routes)}";
    }
}
