namespace Pawl.Cli.Inspection.Reports;

/// <summary>Writes each finding as it comes, and keeps none.</summary>
internal interface IReport
{
    void Add(Finding finding);

    void End(long frames);
}
