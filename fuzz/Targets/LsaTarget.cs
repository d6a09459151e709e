using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;

namespace Pawl.Fuzz.Targets;

/// <summary>LSAs through the database to routes. A step's control byte chooses the area, and how much time then passes.</summary>
internal sealed class LsaTarget : ITarget
{
    private static readonly int[] Pauses = [0, 0, 6, 1900];

    public IEnumerable<byte[]> Seeds()
    {
        for (var link = 0; link < 4; link++)
            yield return InArea(link);
        yield return [.. InArea(0), .. InArea(1 | 8)];
    }

    public void Run(byte[] input)
    {
        var router = new BorderRouter();
        foreach (var (control, bytes) in Steps.Read(input).Where(step => step.Bytes.Length >= LsaHeader.Size))
        {
            router.Hear(control, Specimens.Mend(bytes));
            if (Pauses[(control >> 2) & 3] is > 0 and var seconds)
                router.Run(seconds);
        }

        router.Run(12);
        Assert.NotNull(JournalSegment.Read(router.Snapshot()));
    }

    private static byte[] InArea(int control) => [.. Specimens.Lsas().SelectMany(lsa => Steps.Write(control, Specimens.BytesOf(lsa)))];
}
