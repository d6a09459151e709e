namespace Pawl.Benchmarks.Peers;

/// <summary>A tuned peer has the shortest timers that it accepts. The others have their defaults.</summary>
internal enum Contender
{
    Pawl,
    Cluster,
    Bird,
    TunedBird,
    Frr,
    TunedFrr,
}
