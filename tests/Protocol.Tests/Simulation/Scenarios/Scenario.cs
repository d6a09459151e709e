namespace Pawl.Protocol.Tests.Simulation.Scenarios;

/// <summary>The beginnings and endings that scenarios share.</summary>
internal static class Scenario
{
    /// <summary>Hello intervals, in seconds.</summary>
    public static readonly ushort[] Brisk = [1, 2, 3];

    /// <summary>Builds a small network and lets it converge. Returns what changes its LSAs.</summary>
    public static Churn Converged(Network network, double severalEdges = 0)
    {
        RandomNetwork.Build(network, network.Time.Random.Next(2, 5), Brisk, severalEdges: severalEdges);
        var churn = new Churn(network);
        Stir(network, churn);
        network.Converge();
        network.Run(Brisk.Max());
        return churn;
    }

    public static void Stir(Network network, Churn churn)
    {
        for (var i = network.Time.Random.Next(1, 8); i > 0; i--)
        {
            network.Time.Pick(churn.Routes, churn.Routes, churn.Routes, churn.Cost)();
            network.Run(network.Time.Seconds(0, network.Time.Pick(0.003, 0.03, 0.5)));
        }
    }

    /// <summary>It converges, and then no neighbor changes state for a dead interval.</summary>
    public static void ComeToRest(Network network)
    {
        var dead = network.Segments.Max(segment => segment.Settings.DeadInterval);
        for (var attempt = 0; attempt < 4; attempt++)
        {
            network.Converge();
            var changes = Changes(network);
            network.Run(dead);
            if (changes == Changes(network))
                return;
        }

        Assert.Fail("Neighbors keep changing state.");
    }

    /// <summary>The loopbacks that a kernel has lost a route to. A router on several edges moves routes between them.</summary>
    public static IEnumerable<Prefix> LostLoopbacks(Network network) => network.Instances
        .Where(instance => instance.Router.Edges.Count == 1)
        .SelectMany(instance => instance.Kernel.Withdrawn)
        .Intersect(network.Instances.Select(instance => instance.Loopback));

    public static void ForgetWithdrawals(Network network)
    {
        foreach (var instance in network.Instances)
            instance.Kernel.Withdrawn.Clear();
    }

    /// <summary>How often any neighbor has changed state.</summary>
    public static int Changes(Network network) => network.Ports.Sum(port => port.Changes.Count());
}
