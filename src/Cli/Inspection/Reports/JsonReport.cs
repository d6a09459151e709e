using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Pawl.Cli.Inspection.Reports;

/// <summary>One array, with a whole line for each packet. The comma leads, so that a live reader has each line at once.</summary>
internal sealed class JsonReport(ReportOutput output) : IReport
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.KebabCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },

        // The default would spell out every backtick and apostrophe of a hint, for the sake of HTML.
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private bool _begun;

    public void Add(Finding finding)
    {
        output.Line((_begun ? "," : "[") + JsonSerializer.Serialize(new PacketRow(finding), Options));
        _begun = true;
    }

    public void End(long frames) => output.Line(_begun ? "]" : "[]");
}
