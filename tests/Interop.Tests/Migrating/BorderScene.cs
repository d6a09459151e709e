using System.Text.RegularExpressions;

namespace Pawl.Interop.Tests.Migrating;

/// <summary>
/// The router to be replaced is the only way between a BIRD in area 1, on a cable, and an FRR in the backbone, on a LAN whose DR it is.
/// Both families run.
/// </summary>
internal sealed record BorderScene(Node Left, Node Middle, Node Right, OspfInterface[] Interfaces, Bird Bird, Frr Frr)
{
    public static readonly Policy Graceful = new() { IsGraceful = true };

    /// <summary>FRR 8.4's ospf6d copies the LA-bit of BIRD's loopback into its summary, and ignores a summary that has it.</summary>
    public static readonly Policy OfLeft = Graceful with { Externals = [new("172.20.1.0/24"), new("10.255.0.1/32")] };

    public PawlRouter Pawl { get; } = new(Middle);

    /// <param name="onCable">The LAN has MD5, which is all that the rig gives FRR.</param>
    public static async Task<BorderScene> Start(Testbed bed, Keying onCable, int dead = 4, BfdOptions? bfd = null)
    {
        bed.Protocols = Protocols.DualStack;
        var (left, middle, right) = (await bed.Node(1), await bed.Node(2), await bed.Node(3));
        var options = new LinkOptions { Bfd = bfd };
        var cable = (await Testbed.Link(1, left, middle)).Ospf(onCable) with { Area = "0.0.0.1", Dead = dead, Options = options };
        var lan = (await bed.Lan(2, middle, right)).Ospf(Keying.Named("md5")) with { Dead = dead, Options = options };
        var bird = await Bird.Start(left, OfLeft, cable);
        var frr = await Frr.Start(right, Graceful, lan with { Priority = 0 });
        return new(left, middle, right, [lan, cable], bird, frr);
    }

    /// <summary>Makes Pawl's file from the old router's.</summary>
    public async Task Import(params string[] files) =>
        (await PawlExecutable.Run(["import", .. files, "--out", Pawl.Configuration])).Expect(0);

    /// <summary>Once the comparison agrees, the network has settled.</summary>
    public async Task<Outcome> Settle(params string[] with)
    {
        await Left.Pings(Right);
        return await Wait.Until(() => Run([.. with, "--all"]), compared => compared.Status == 0);
    }

    /// <summary>Pawl's file agrees, and the differences of another are found.</summary>
    public async Task Compare(params string[] with)
    {
        var agreed = await Settle(with);
        Assert.Contains("= ospfv2 advertisement summary of 10.255.0.1/32 in area 0.0.0.0: cost 10", agreed.Output);
        Assert.Contains("= ospfv3 advertisement network-LSA", agreed.Output);
        Assert.Contains("= ospfv2 route 172.20.1.0/24: 10.0.1.1 eth1", agreed.Output);

        var agreeing = await File.ReadAllTextAsync(Pawl.Configuration);
        var saved = Middle.PathOf("shown.txt");
        Pawl.Write(Graceful with { ForPawl = new { Kernel = new { Filter = new[] { new { Deny = "172.20.1.0/24" } } } } },
            Interfaces[0] with { Dead = 5 }, Interfaces[1] with { Cost = 15 });
        var planted = (await Run([.. with, "--save", saved])).Expect(1).Output;
        Assert.Contains("! ospfv3 setting eth2: dead-interval", planted);
        Assert.Matches(@"! ospfv2 advertisement summary of 10.255.0.1/32 in area 0.0.0.0\n.*cost 10\n.*Pawl: cost 15", planted);
        Assert.Matches(@"! ospfv2 advertisement external 172.20.2.0/24\n.*\n.*Pawl: none", planted);
        Assert.Matches(@"! ospfv2 route 172.20.1.0/24\n.*eth1\n.*Pawl: none", planted);
        Assert.Equal(planted, (await Run([.. with[..2], "--saved", saved])).Expect(1).Output);
        await File.WriteAllTextAsync(Pawl.Configuration, agreeing);
    }

    public async Task AwaitReadiness()
    {
        Pawl.Options = ["--take-over"];
        await (await Pawl.Launch()).Says("Ready to take over");
        Pawl.Options = [];
    }

    public async Task AwaitCompletion()
    {
        await Pawl.Process.Says("The takeover is complete");
        Assert.Equal(2, Pawl.Process.Log.Split("graceful restart has ended: completed").Length - 1);
        await Pawl.Becomes(new(2), "dr");
        await Task.WhenAll(Left.Tells(Right), Right.Tells(Left));
        Assert.Empty(await Pawl.Alarms());
    }

    /// <summary>The daemons' routes, as <c>PROTOCOL METRIC</c>, with <c>pawl</c> for one through its nexthops.</summary>
    public async Task<string[]> KindsOfRoutes()
    {
        var routes = await Middle.Ip("-4 -o route show") + await Middle.Ip("-6 -o route show");
        return
        [
            .. Regex.Matches(routes, @"(nhid 3\d{9} .*|nhid 4\d{9} .*)?proto (?!kernel|boot)(\w+) .*?metric (\d+)")
                .Select(route => $"{(route.Groups[1].Success ? "pawl" : route.Groups[2].Value)} {route.Groups[3]}").Distinct().Order(),
        ];
    }

    private async Task<Outcome> Run(string[] options) =>
        await Middle.Try([await PawlExecutable.Locate(), "compare", Pawl.Configuration, .. options]);
}
