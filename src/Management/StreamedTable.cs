using System.Buffers;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace Pawl.Management;

/// <summary>
/// Sends rows as a JSON array while they are read. A failure before the first piece is sent becomes an error reply. After that it cuts
/// the connection, so that both the HTTP body and the array stay unfinished.
/// </summary>
internal static class StreamedTable
{
    private const int PieceBytes = 32 << 10;

    /// <param name="rows">Takes the router's name, or null for all.</param>
    public static RouteHandlerBuilder MapTable<TService, TRow>(
        this IEndpointRouteBuilder api, string path, Func<TService, string?, IAsyncEnumerable<TRow>> rows)
        where TService : notnull =>
        api.MapGet(path, (HttpContext http, [FromServices] TService service, string? router) => Send(http, rows(service, router)))
            .Produces<TRow[]>()
            .WithMetadata(ReadSize.Large)
            .WithSummary($"pawl show {path}");

    /// <param name="isSlow">The rows take long to make, so each is sent at once.</param>
    public static async Task<IResult> Send<TRow>(HttpContext http, IAsyncEnumerable<TRow> rows, bool isSlow = false)
    {
        var piece = new ArrayBufferWriter<byte>();
        await using var json = new Utf8JsonWriter(piece, new() { Encoder = ManagementJson.Options.Encoder });
        try
        {
            json.WriteStartArray();
            await foreach (var row in rows.WithCancellation(http.RequestAborted))
            {
                JsonSerializer.Serialize(json, row, ManagementJson.Options);
                if (isSlow || piece.WrittenCount >= PieceBytes)
                    await SendPiece(http, json, piece);
            }

            json.WriteEndArray();
            await SendPiece(http, json, piece);
        }
        catch (Exception failure) when (http.Response.HasStarted && ManagementException.From(failure) is not null)
        {
            http.Abort();
        }

        return Results.Empty;
    }

    private static async Task SendPiece(HttpContext http, Utf8JsonWriter json, ArrayBufferWriter<byte> piece)
    {
        json.Flush();
        if (!http.Response.HasStarted)
            http.Response.ContentType = "application/json; charset=utf-8";
        await http.Response.Body.WriteAsync(piece.WrittenMemory, http.RequestAborted);
        piece.ResetWrittenCount();
        ReaderLimit.NoteProgress(http);
    }
}
