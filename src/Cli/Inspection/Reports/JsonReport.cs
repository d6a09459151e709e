using System.Text.Json;
using Pawl.Management;

namespace Pawl.Cli.Inspection.Reports;

/// <summary>One array, with a whole line for each packet. The comma leads, so that a live reader has each line at once.</summary>
internal sealed class JsonReport(ReportOutput output) : IReport
{
    private bool _begun;

    public void Add(Finding finding)
    {
        output.Line((_begun ? "," : "[") + JsonSerializer.Serialize(new PacketRow(finding), ManagementJson.Options));
        _begun = true;
    }

    public void End(long frames) => output.Line(_begun ? "]" : "[]");
}
