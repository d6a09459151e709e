namespace Pawl.Interop.Tests.Rig;

/// <summary>An interface's settings, which each kind of router writes in its own language. Times are in seconds.</summary>
public sealed record OspfInterface(string Name, bool IsBroadcast, Keying Keying)
{
    public string Area { get; init; } = "0.0.0.0";

    public int Cost { get; init; } = 10;

    public int Priority { get; init; } = 1;

    public int Hello { get; init; } = 1;

    public int Dead { get; init; } = 4;

    public int Retransmit { get; init; } = 2;

    public LinkOptions Options { get; init; } = new();
}
