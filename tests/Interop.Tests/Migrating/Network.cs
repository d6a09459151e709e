namespace Pawl.Interop.Tests.Migrating;

public enum Medium
{
    Cable,
    Lan,
    Tunnel,
}

/// <summary>A link, and how the routers on it other than node 1 are configured.</summary>
public sealed record Wire(int Number, params int[] Nodes)
{
    public Medium Medium { get; init; } = Nodes.Length > 2 ? Medium.Lan : Medium.Cable;

    public bool IsBroadcast { get; init; } = Nodes.Length > 2;

    public string Area { get; init; } = "0.0.0.0";

    public Keying Keying { get; init; } = Keying.None;

    public LinkOptions Options { get; init; } = new();

    /// <summary>The node that has priority 0.</summary>
    public int? Ineligible { get; init; }

    public OspfInterface For(int node) =>
        new($"eth{Number}", IsBroadcast, Keying) { Area = Area, Options = Options, Priority = node == Ineligible ? 0 : 1 };
}

/// <summary>Node 1 runs the files of the folder <c>Networks/NAME</c>, and every other node runs BIRD.</summary>
public sealed record Network(string Name, params Wire[] Wires)
{
    public RoutingProtocol[] Protocols { get; init; } = Rig.Protocols.V2;

    public Dictionary<int, Policy> Policies { get; init; } = [];

    /// <summary>Commands of <c>ip</c> for node 1. It also has <c>lan0</c>, a link with no other router, at 192.168.10.1/24.</summary>
    public string[] Host { get; init; } = [];

    /// <summary>Lines that the original must come to show, so that two networks cannot be equal by doing nothing.</summary>
    public required string[] Shows { get; init; }

    /// <summary>Lines in which the copies are known to differ, each for a reason that stands beside it.</summary>
    public string[] MayDiffer { get; init; } = [];

    /// <summary>What is imported is the running FRR's <c>show running-config</c>, with its prompt and CRLF.</summary>
    public bool IsFromTerminal { get; init; }

    public bool IsFrr => Name.StartsWith("frr", StringComparison.Ordinal);

    public string Folder => Path.Combine(PawlExecutable.Repository, "tests", "Interop.Tests", "Migrating", "Networks", Name);

    public string[] Files => IsFrr ? [.. Directory.GetFiles(Folder).Order()] : [Path.Combine(Folder, "bird.conf")];
}
