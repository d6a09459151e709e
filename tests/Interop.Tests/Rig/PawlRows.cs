namespace Pawl.Interop.Tests.Rig;

// The rows are declared again here, with strings for names, so that renaming a field or a value in the product fails a test.

public sealed record NeighborRow(
    string RouterId, string Address, string Interface, string State, bool LockedOut, int StateChanges,
    uint? KeyId = null, string? Hint = null, bool Unverified = false, string Protocol = "ospfv2", string? Authentication = null);

public sealed record InterfaceRow(
    string Name, string Area, string State, Dictionary<string, long> Drops, long Accepted, uint? BootCount = null, string? Hint = null,
    string? Silo = null, string? Address = null, string Protocol = "ospfv2",
    long? Sequence = null)
{
    public long AllDrops => Drops.Values.Sum();

    public long Dropped(string verdict) => Drops.GetValueOrDefault(verdict);
}

public sealed record BfdRow(string Interface, string Address, string State, double Interval, int Multiplier, string? Hint = null);

public sealed record RouteRow(
    string Prefix, string Type, long Cost, NextHopRow[] NextHops, bool? Installed = null, string? Hint = null, uint? Tag = null,
    string Protocol = "ospfv2");

public sealed record LsaRow(string Id, string Advertiser, string Sequence, int Age, string? Interface = null, string Protocol = "ospfv2");

public sealed record NextHopRow(string Interface, string? Address = null);

public sealed record AlarmRow(string Kind, DateTimeOffset Since, string Message);

public sealed record InspectRow(int Frame, string Source, string RouterId, string Type, string Verdict, string? Hint = null);
