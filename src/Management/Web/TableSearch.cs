using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Pawl.Management.Web;

/// <param name="Body">The LSA's body in a line, as <c>pawl show database</c> has it.</param>
public sealed record FoundLsa(DatabaseRow Lsa, string Body);

/// <summary>The page's view of the tables that can have millions of rows: the first rows in which each word of a text occurs.</summary>
internal static class TableSearch
{
    /// <summary>One more than the page draws, which tells it that there are others.</summary>
    private const int MaxRows = 201;

    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("search/routes", (Tables tables, string? router, string? text, CancellationToken cancellation) =>
                First(tables.Routes(router), text, TextOf, cancellation))
            .WithMetadata(ReadSize.Large)
            .WithSummary($"The first {MaxRows} routes in which each word of the text occurs.");
        api.MapGet("search/database", (Tables tables, string? router, string? text, CancellationToken cancellation) =>
                First(tables.Database(router).Select(row => new FoundLsa(row, row.Details.ToString())), text, TextOf, cancellation))
            .WithMetadata(ReadSize.Large)
            .WithSummary($"The first {MaxRows} LSAs in which each word of the text occurs.");
    }

    private static string TextOf(RouteRow row) =>
        $"{row.Router} {row.Protocol.Name()} {row.Prefix} {row.Type.Name()} {row.Cost} {row.Area} {row.Hint} "
        + string.Join(' ', row.NextHops.Select(hop => $"{hop.Address} {hop.Interface}"));

    private static string TextOf(FoundLsa found)
    {
        var row = found.Lsa;
        return $"{row.Router} {row.Protocol.Name()} {row.Area} {row.Type.Name()} {row.Id} {row.Advertiser} {row.HostName} {found.Body}";
    }

    private static async Task<TRow[]> First<TRow>(
        IAsyncEnumerable<TRow> rows, string? text, Func<TRow, string> textOf, CancellationToken cancellation)
    {
        var words = (text ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return await rows.Where(row => HasAll(textOf(row))).Take(MaxRows).ToArrayAsync(cancellation);

        bool HasAll(string line) => words.All(word => line.Contains(word, StringComparison.OrdinalIgnoreCase));
    }
}
