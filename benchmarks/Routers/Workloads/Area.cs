using Pawl.Benchmarks.Peers;

namespace Pawl.Benchmarks.Workloads;

/// <summary>A grid of routers, each with a prefix, is entered at two corners. The link into the better corner fails.</summary>
internal static class Area
{
    public static async Task<IEnumerable<Figure>> Run(Subject subject, Contender contender, int count)
    {
        var (near, far) = await subject.StartBetween(contender);
        var all = Enumerable.Range(0, count).ToList();
        List<Lsa> database =
        [
            near.Describe(0, Lsas.To(Lsas.InGrid(0), 1)),
            far.Describe(0, Lsas.To(Lsas.InGrid(count - 1), 10_000)),
            .. all.Select(number => Lsas.Router(subject.Protocol, Lsas.InGrid(number), [.. Links(number)])),
        ];

        var learning = await Figure.OfConvergence($"Learn an area of {count:N0} routers", subject, all, near, () => near.Opening(database));
        far.Start(database);
        await subject.Settle();
        var failing = await Figure.OfConvergence("One link of it fails", subject, all, far, () => near.Flooding(near.Describe(1)));
        subject.KeptItsAdjacencies();
        return [.. learning, .. failing];

        IEnumerable<RouterLink> Links(int number) =>
            Lsas.Grid(number, count).Concat(number == 0 ? [Lsas.To(near.Id, 1)] : number == count - 1 ? [Lsas.To(far.Id, 1)] : []);
    }
}
