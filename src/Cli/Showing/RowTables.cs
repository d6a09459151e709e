using System.Globalization;
using Pawl.Cli.Output;
using Pawl.Management;
using Pawl.Protocol.Authentication;

namespace Pawl.Cli.Showing;

/// <summary>The columns of each table that <c>pawl show</c> prints.</summary>
internal static class RowTables
{
    public static TextTable<NeighborRow> Neighbors => new TextTable<NeighborRow> { IfEmpty = "No neighbors.", Note = NoteOf }
        .Column("ROUTER", row => row.Router, onlyIfVaried: true)
        .Column("PROTOCOL", row => row.Protocol.Name(), onlyIfVaried: true)
        .Column("NEIGHBOR", row => row.Unverified ? "unverified" : row.RouterId)
        .Column("NAME", row => row.HostName)
        .Column("ADDRESS", row => row.Address, Fit.Optional)
        .Column("INTERFACE", row => row.Interface)
        .Column("STATE", row => row.State.Name())
        .Column("ROLE", row => row.Role, Fit.Optional)
        .Column("FOR", row => Duration(row.InState), Fit.Optional)
        .Column("DEAD IN", row => row.DeadIn?.ToString("0.0s", CultureInfo.InvariantCulture), Fit.Detail)
        .Column("KEY", row => row.KeyId, Fit.Optional)
        .Column("SEQUENCE", row => row.BootCount is null ? row.Sequence : $"{row.BootCount}:{row.Sequence}", Fit.Detail)
        .Column("AUTHENTICATION", row => row.Authentication?.Name() + (row.Algorithm == Algorithm.Md5 ? " md5" : ""), Fit.Optional);

    public static TextTable<InterfaceRow> Interfaces => new TextTable<InterfaceRow> { IfEmpty = "No interfaces.", Note = row => row.Hint }
        .Column("ROUTER", row => row.Router, onlyIfVaried: true)
        .Column("PROTOCOL", row => row.Protocol.Name(), onlyIfVaried: true)
        .Column("INTERFACE", row => row.Name)
        .Column("AREA", row => row.Area, Fit.Optional)
        .Column("ADDRESS", row => row.Address, Fit.Detail)
        .Column("STATE", row => row.State.Name())
        .Column("COST", row => row.Cost, Fit.Optional)
        .Column("NEIGHBORS", row => row.Neighbors, Fit.Optional)
        .Column("AUTHENTICATION", row => row.Authentication?.Name() + (row.KeyId is null ? "" : $" key {row.KeyId}"), Fit.Optional)
        .Column("ALSO ACCEPTS", row => string.Join(", ", (row.AlsoAccept ?? []).Select(also => also.Mode.Name())), Fit.Optional)
        .Column("SILO", row => row.Silo, Fit.Detail, onlyIfVaried: true)
        .Column("ACCEPTED", row => row.Accepted, Fit.Detail)
        .Column("DROPS", row => Counts(row.Drops), Fit.Wraps)
        .Column("DESCRIPTION", row => row.Description, Fit.Detail);

    public static TextTable<BfdRow> Bfd => new TextTable<BfdRow> { IfEmpty = "No BFD sessions.", Note = row => row.Hint }
        .Column("ROUTER", row => row.Router, onlyIfVaried: true)
        .Column("PROTOCOL", row => row.Protocol.Name(), onlyIfVaried: true)
        .Column("INTERFACE", row => row.Interface)
        .Column("ADDRESS", row => row.Address)
        .Column("STATE", row => row.State.Name())
        .Column("INTERVAL", row => Milliseconds(row.Interval), Fit.Optional)
        .Column("MULTIPLIER", row => row.Multiplier, Fit.Detail)
        .Column("FALLS AFTER", row => Milliseconds(row.DetectionTime), Fit.Optional)
        .Column("DIAGNOSTIC", row => row.Diagnostic?.Name(), Fit.Optional);

    public static TextTable<RouteRow> Routes => new TextTable<RouteRow> { IfEmpty = "No routes.", Note = row => row.Hint }
        .Column("ROUTER", row => row.Router, onlyIfVaried: true)
        .Column("PROTOCOL", row => row.Protocol.Name(), Fit.Optional, onlyIfVaried: true)
        .Column("PREFIX", row => row.Prefix)
        .Column("TYPE", row => row.Type.Name())
        .Column("COST", row => row.Cost)
        .Column("AREA", row => row.Area, Fit.Optional, onlyIfVaried: true)
        .Column("TAG", row => row.Tag is 0 ? null : row.Tag, Fit.Optional)
        .Column("NEXT HOPS", Hops, Fit.Wraps);

    public static TextTable<AnnouncementRow> Announcements =>
        new TextTable<AnnouncementRow> { IfEmpty = "No announcements.", Note = row => row.Hint }
            .Column("ROUTER", row => row.Router, onlyIfVaried: true)
            .Column("PREFIX", row => row.Prefix)
            .Column("SOURCE", row => row.Source, Fit.Wraps)
            .Column("TYPE", row => row.MetricType)
            .Column("METRIC", row => row.Metric)
            .Column("TAG", row => row.Tag is 0 ? null : row.Tag);

    public static TextTable<DatabaseRow> Database => new TextTable<DatabaseRow> { IfEmpty = "No LSAs." }
        .Column("ROUTER", row => row.Router, onlyIfVaried: true)
        .Column("PROTOCOL", row => row.Protocol.Name(), Fit.Optional, onlyIfVaried: true)
        .Column("AREA", row => row.Area, Fit.Optional)
        .Column("TYPE", row => row.Type.Name())
        .Column("ID", row => row.Id, Fit.Optional)
        .Column("ADVERTISER", row => row.Advertiser)
        .Column("NAME", row => row.HostName, Fit.Detail)
        .Column("INTERFACE", row => row.Interface, Fit.Detail)
        .Column("SEQUENCE", row => row.Sequence, Fit.Detail)
        .Column("AGE", row => row.Age, Fit.Detail)
        .Column("CONTENT", row => row.Details, Fit.Wraps);

    public static TextTable<AlarmRow> Alarms => new TextTable<AlarmRow> { IfEmpty = "No alarms.", Note = row => row.Message }
        .Column("ALARM", row => row.Kind.Name())
        .Column("SINCE", row => Time(row.Since))
        .Column("ROUTER", row => row.Router)
        .Column("SILO", row => row.Silo, Fit.Optional, onlyIfVaried: true);

    public static TextTable<ClusterRow> Cluster => new TextTable<ClusterRow> { IfEmpty = "No silos." }
        .Column("KIND", row => row.Kind.Name())
        .Column("NAME", row => row.Name)
        .Column("STATE", row => row.State)
        .Column("VERSION", row => row.Version, Fit.Optional)
        .Column("INTERFACES", row => row.Interfaces, Fit.Optional)
        .Column("ROUTERS", row => Few(row.Routers ?? []), Fit.Wraps)
        .Column("SILOS", row => string.Join(", ", row.Silos ?? []), Fit.Wraps)
        .Column("COUNTS", row => row.Counts is null ? null : Counts(row.Counts), Fit.Detail);

    public static string Hops(RouteRow route) => route.NextHops.Count == 0 ? "discard" : string.Join(", ", route.NextHops.Select(Hop));

    public static string Hop(NextHopRow hop) => hop.Address is null ? $"on {hop.Interface}" : $"{hop.Address} on {hop.Interface}";

    public static string Time(DateTime time) => time.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);

    public static string Counts(IEnumerable<KeyValuePair<string, long>> counts) =>
        string.Join(", ", counts.Where(count => count.Value > 0).Select(count => $"{count.Key} {count.Value}"));

    private static string Few(IReadOnlyList<string> routers) => routers.Count > 5 ? $"{routers.Count} routers" : string.Join(", ", routers);

    private static string? NoteOf(NeighborRow row) =>
        row.LastDown is { } last ? $"{row.Hint} Last down at {Time(last.Time)}: {last.Cause}.".TrimStart() : row.Hint;

    private static string? Milliseconds(double? seconds) => (seconds * 1000)?.ToString("0'ms'", CultureInfo.InvariantCulture);

    private static string Duration(long seconds) => seconds switch
    {
        < 60 => $"{seconds}s",
        < 3600 => $"{seconds / 60}m{seconds % 60:00}s",
        < 86_400 => $"{seconds / 3600}h{seconds / 60 % 60:00}m",
        _ => $"{seconds / 86_400}d{seconds / 3600 % 24:00}h",
    };
}
