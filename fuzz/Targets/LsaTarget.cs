using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;

namespace Pawl.Fuzz.Targets;

/// <summary>
/// LSAs through the database to routes. The first byte chooses the protocol. A step's control byte chooses the link, and how much time
/// then passes.
/// </summary>
internal sealed class LsaTarget : ITarget
{
    private const int LinkMask = 7;
    private const int PauseShift = 3;

    private static readonly int[] Pauses = [0, 0, 6, 1900];

    public IEnumerable<byte[]> Seeds()
    {
        foreach (var specimens in Specimens.All)
        {
            var choice = (byte)specimens.Protocol;
            for (var link = 0; link < BorderRouter.Links; link++)
                yield return [choice, .. OnLink(specimens, link)];
            yield return [choice, .. OnLink(specimens, 0), .. OnLink(specimens, 1 | (2 << PauseShift))];

            // Seeds that gave no route would leave most of the calculation out of the fuzzer's reach.
            Assert.Contains(specimens.Outside, Feed(specimens, OnLink(specimens, 0)).Destinations);
            Assert.Contains(specimens.Outside, Feed(specimens, OnLink(specimens, BorderRouter.Links - 1)).Destinations);
        }
    }

    public void Run(byte[] input)
    {
        if (input is [var choice, .. var steps])
            Assert.NotNull(JournalSegment.Read(Feed(Specimens.Of(choice), steps).Snapshot()));
    }

    private static BorderRouter Feed(Specimens specimens, byte[] steps)
    {
        var router = new BorderRouter(specimens.Protocol);
        foreach (var (control, bytes) in Steps.Read(steps).Where(step => step.Bytes.Length >= LsaHeader.Size))
        {
            router.Hear(control & LinkMask, specimens.Mend(bytes));
            if (Pauses[(control >> PauseShift) & 3] is > 0 and var seconds)
                router.Run(seconds);
        }

        router.Run(12);
        return router;
    }

    private static byte[] OnLink(Specimens specimens, int control) =>
        [.. specimens.Lsas().SelectMany(lsa => Steps.Write(control, Specimens.BytesOf(lsa)))];
}
