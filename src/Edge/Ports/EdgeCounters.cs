namespace Pawl.Edge.Ports;

internal enum EdgeCount
{
    Received,
    Shed,
    Sent,
    LeaseHellos,
    Fenced,
}

internal sealed class EdgeCounters
{
    private readonly long[] _counts = new long[Enum.GetValues<EdgeCount>().Length];

    public long this[EdgeCount count] => Interlocked.Read(ref _counts[(int)count]);

    public void Add(EdgeCount count, long amount = 1) => Interlocked.Add(ref _counts[(int)count], amount);
}
