using System.Globalization;
using Pawl.Cli.Output;
using Pawl.Management;
using Pawl.Protocol.Authentication;

namespace Pawl.Cli.Managing;

/// <summary>The columns of each table that <c>pawl show</c> prints.</summary>
internal static class RowTables
{
    public static TextTable<NeighborRow> Neighbors => new TextTable<NeighborRow> { IfEmpty = "No neighbors.", Note = NoteOf }
        .Column("ROUTER", row => row.Router, onlyIfVaried: true)
        .Column("PROTOCOL", row => row.Protocol.Name(), onlyIfVaried: true)
        .Column("NEIGHBOR", row => row.Unverified ? "unverified" : row.RouterId)
        .Column("NAME", row => row.HostName)
        .Column("ADDRESS", row => row.Address)
        .Column("INTERFACE", row => row.Interface)
        .Column("STATE", row => row.State.Name())
        .Column("ROLE", row => row.Role)
        .Column("FOR", row => Duration(row.InState))
        .Column("DEAD IN", row => row.DeadIn?.ToString("0.0s", CultureInfo.InvariantCulture))
        .Column("KEY", row => row.KeyId)
        .Column("SEQUENCE", row => row.BootCount is null ? row.Sequence : $"{row.BootCount}:{row.Sequence}")
        .Column("AUTHENTICATION", row => row.Authentication?.Name() + (row.Algorithm == Algorithm.Md5 ? " md5" : ""));

    public static TextTable<InterfaceRow> Interfaces => new TextTable<InterfaceRow> { IfEmpty = "No interfaces.", Note = row => row.Hint }
        .Column("ROUTER", row => row.Router, onlyIfVaried: true)
        .Column("PROTOCOL", row => row.Protocol.Name(), onlyIfVaried: true)
        .Column("INTERFACE", row => row.Name)
        .Column("AREA", row => row.Area)
        .Column("ADDRESS", row => row.Address)
        .Column("STATE", row => row.State.Name())
        .Column("COST", row => row.Cost)
        .Column("NEIGHBORS", row => row.Neighbors)
        .Column("AUTHENTICATION", row => row.Authentication?.Name() + (row.KeyId is null ? "" : $" key {row.KeyId}"))
        .Column("ALSO ACCEPTS", row => string.Join(", ", (row.AlsoAccept ?? []).Select(also => also.Mode.Name())))
        .Column("SILO", row => row.Silo, onlyIfVaried: true)
        .Column("ACCEPTED", row => row.Accepted)
        .Column("DROPS", row => Counts(row.Drops))
        .Column("DESCRIPTION", row => row.Description);

    public static TextTable<BfdRow> Bfd => new TextTable<BfdRow> { IfEmpty = "No BFD sessions.", Note = row => row.Hint }
        .Column("ROUTER", row => row.Router, onlyIfVaried: true)
        .Column("PROTOCOL", row => row.Protocol.Name(), onlyIfVaried: true)
        .Column("INTERFACE", row => row.Interface)
        .Column("ADDRESS", row => row.Address)
        .Column("STATE", row => row.State.Name())
        .Column("INTERVAL", row => Milliseconds(row.Interval))
        .Column("MULTIPLIER", row => row.Multiplier)
        .Column("FALLS AFTER", row => Milliseconds(row.DetectionTime))
        .Column("DIAGNOSTIC", row => row.Diagnostic?.Name());

    public static TextTable<RouteRow> Routes => new TextTable<RouteRow> { IfEmpty = "No routes.", Note = row => row.Hint }
        .Column("ROUTER", row => row.Router, onlyIfVaried: true)
        .Column("PROTOCOL", row => row.Protocol.Name(), onlyIfVaried: true)
        .Column("PREFIX", row => row.Prefix)
        .Column("TYPE", row => row.Type.Name())
        .Column("COST", row => row.Cost)
        .Column("AREA", row => row.Area, onlyIfVaried: true)
        .Column("TAG", row => row.Tag is 0 ? null : row.Tag)
        .Column("NEXT HOPS", Hops);

    public static TextTable<AnnouncementRow> Announcements =>
        new TextTable<AnnouncementRow> { IfEmpty = "No announcements.", Note = row => row.Hint }
            .Column("ROUTER", row => row.Router, onlyIfVaried: true)
            .Column("PREFIX", row => row.Prefix)
            .Column("SOURCE", row => row.Source)
            .Column("TYPE", row => row.MetricType)
            .Column("METRIC", row => row.Metric)
            .Column("TAG", row => row.Tag is 0 ? null : row.Tag);

    public static TextTable<DatabaseRow> Database => new TextTable<DatabaseRow> { IfEmpty = "No LSAs." }
        .Column("ROUTER", row => row.Router, onlyIfVaried: true)
        .Column("PROTOCOL", row => row.Protocol.Name(), onlyIfVaried: true)
        .Column("AREA", row => row.Area)
        .Column("TYPE", row => row.Type.Name())
        .Column("ID", row => row.Id)
        .Column("ADVERTISER", row => row.Advertiser)
        .Column("NAME", row => row.HostName)
        .Column("INTERFACE", row => row.Interface)
        .Column("SEQUENCE", row => row.Sequence)
        .Column("AGE", row => row.Age)
        .Column("CONTENT", row => row.Details);

    public static TextTable<AlarmRow> Alarms => new TextTable<AlarmRow> { IfEmpty = "No alarms.", Note = row => row.Message }
        .Column("ALARM", row => row.Kind.Name())
        .Column("SINCE", row => Time(row.Since))
        .Column("ROUTER", row => row.Router)
        .Column("SILO", row => row.Silo, onlyIfVaried: true);

    public static TextTable<ClusterRow> Cluster => new TextTable<ClusterRow> { IfEmpty = "No silos." }
        .Column("KIND", row => row.Kind.Name())
        .Column("NAME", row => row.Name)
        .Column("STATE", row => row.State)
        .Column("VERSION", row => row.Version)
        .Column("INTERFACES", row => row.Interfaces)
        .Column("ROUTERS", row => row.Routers is { Count: > 5 } many ? $"{many.Count} routers" : string.Join(", ", row.Routers ?? []))
        .Column("SILOS", row => string.Join(", ", row.Silos ?? []))
        .Column("COUNTS", row => row.Counts is null ? null : Counts(row.Counts));

    public static string Hops(RouteRow route) => route.NextHops.Count == 0 ? "discard" : string.Join(", ", route.NextHops.Select(Hop));

    public static string Hop(NextHopRow hop) => hop.Address is null ? $"on {hop.Interface}" : $"{hop.Address} on {hop.Interface}";

    public static string Time(DateTime time) => time.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);

    public static string Counts(IEnumerable<KeyValuePair<string, long>> counts) =>
        string.Join(", ", counts.Where(count => count.Value > 0).Select(count => $"{count.Key} {count.Value}"));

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
