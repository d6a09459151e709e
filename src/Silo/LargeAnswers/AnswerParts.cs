using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;

namespace Pawl.Silo.LargeAnswers;

/// <summary>Cuts a router's answer to a neighbor into parts of about a mebibyte, and puts them together again.</summary>
internal static class AnswerParts
{
    /// <summary>Of LSAs and LSA headers, as on the wire. A part ends with the item that reaches it.</summary>
    public const int PartBytes = 1 << 20;

    public static bool IsLarge(DatabaseAnswer answer) => PartBytes < answer switch
    {
        DatabaseSummary summary => ((long)summary.Headers.Count * LsaHeader.Size) + summary.Flushed.Sum(SizeOf),
        Found found => found.Lsas.Sum(SizeOf),
        Receipts receipts => receipts.Each.Sum(SizeOf),
        _ => 0,
    };

    /// <summary>Each part has the answer's type, and a run of its items. A part is made only when it is asked for.</summary>
    public static IEnumerable<DatabaseAnswer> Split(DatabaseAnswer answer) => answer switch
    {
        DatabaseSummary summary => Runs(summary.Headers, _ => LsaHeader.Size).Select(run => summary with { Headers = run, Flushed = [] })
            .Concat(Runs(summary.Flushed, SizeOf).Select(run => summary with { Headers = [], Flushed = run })),
        Found found => Runs(found.Lsas, SizeOf).Select(run => found with { Lsas = run }),
        Receipts receipts => Runs(receipts.Each, SizeOf).Select(run => receipts with { Each = run }),
        _ => [answer],
    };

    public static DatabaseAnswer Join(IReadOnlyList<DatabaseAnswer> parts) => parts[0] switch
    {
        DatabaseSummary first => first with
        {
            Headers = parts.Cast<DatabaseSummary>().SelectMany(part => part.Headers).ToValueList(),
            Flushed = parts.Cast<DatabaseSummary>().SelectMany(part => part.Flushed).ToValueList(),
        },
        Found first => first with { Lsas = parts.Cast<Found>().SelectMany(part => part.Lsas).ToValueList() },
        Receipts first => first with { Each = parts.Cast<Receipts>().SelectMany(part => part.Each).ToValueList() },
        var only => only,
    };

    private static long SizeOf(Lsa lsa) => lsa.Length;

    private static long SizeOf(FloodedLsa flooded) => flooded.Lsa.Length;

    private static long SizeOf(Receipt receipt) => sizeof(long) + (receipt.Newer?.Length ?? 0);

    private static IEnumerable<ValueList<T>> Runs<T>(ValueList<T> items, Func<T, long> sizeOf)
    {
        for (var end = 0; end < items.Count;)
        {
            var start = end;
            for (var bytes = 0L; end < items.Count && bytes < PartBytes; end++)
                bytes += sizeOf(items[end]);
            yield return ValueList.Create(items.Span[start..end]);
        }
    }
}
