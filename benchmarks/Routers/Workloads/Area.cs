using Pawl.Benchmarks.Peers;

namespace Pawl.Benchmarks.Workloads;

/// <summary>A grid of routers, each with a prefix, is entered at two corners. The link into the better corner fails.</summary>
internal static class Area
{
    private const int Width = 50;

    public static async Task<IEnumerable<Figure>> Run(Subject subject, Contender contender, int count)
    {
        await subject.Start(contender, links: 2);
        var (near, far, all) = (subject.Speakers[0], subject.Speakers[1], Enumerable.Range(0, count).ToList());
        List<Lsa> database =
        [
            near.Describe(0, Lsas.To(Id(0), 1)),
            far.Describe(0, Lsas.To(Id(count - 1), 10_000)),
            .. all.Select(number => Lsas.Router(Id(number), [.. Links(number)])),
        ];

        var learning = await Figure.OfConvergence($"Learn an area of {count:N0} routers", subject, all, near, () => near.Opening(database));
        far.Start(database);
        await subject.Settle();
        var failing = await Figure.OfConvergence("One link of it fails", subject, all, far, () => near.Flooding(near.Describe(1)));
        subject.KeptItsAdjacencies();
        return [.. learning, .. failing];

        IEnumerable<RouterLink> Links(int number)
        {
            int[] around = [number - Width, number + Width, number % Width > 0 ? number - 1 : -1, (number + 1) % Width > 0 ? number + 1 : -1];
            foreach (var other in around.Where(other => other >= 0 && other < count))
                yield return Lsas.To(Id(other), (ushort)(1 + ((number + other) % 7)));
            if (number == 0 || number == count - 1)
                yield return Lsas.To((number == 0 ? near : far).Id, 1);
            yield return new(RouterLinkType.Stub, Lsas.Destination(number), new(uint.MaxValue), 1);
        }
    }

    private static RouterId Id(int number) => new(0x0C00_0001 + (uint)number);
}
