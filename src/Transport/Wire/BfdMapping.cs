using Pawl.Interfaces.Edges;
using Pawl.Protocol.Bfd;
using Session = Pawl.Transport.Wire.Proto.BfdView.Types.Session;

namespace Pawl.Transport.Wire;

/// <summary>BFD's request and reply, to the wire and back.</summary>
internal static class BfdMapping
{
    public static Proto.WatchBfd Write(WatchBfd watch) => new()
    {
        Claim = PacketMapping.Write(watch.Claim),
        Serial = watch.Serial,
        Local = watch.Wanted.Local.Ipv4Field(),
        Ipv6Local = watch.Wanted.Local.Ipv6Field(),
        Interval = watch.Wanted.Timers.Interval.Ticks,
        Multiplier = watch.Wanted.Timers.Multiplier,
        Neighbors = { watch.Wanted.Neighbors.Ipv4Column() },
        Ipv6Neighbors = watch.Wanted.Neighbors.Ipv6Column(),
        Revision = watch.Revision,
    };

    public static WatchBfd Read(Proto.WatchBfd watch)
    {
        var timers = new BfdTimers(new(Checked.Count(watch.Interval)), Checked.Byte(watch.Multiplier));
        var local = AddressMapping.Read(watch.Local, watch.Ipv6Local);
        var wanted = new BfdRequest(local, timers, [.. AddressMapping.ReadColumn(watch.Neighbors, watch.Ipv6Neighbors)]);
        return new(PacketMapping.Read(watch.Claim), watch.Serial, wanted, watch.Revision);
    }

    public static Proto.BfdView Write(BfdView view) => new() { Revision = view.Revision, Sessions = { view.Sessions.Select(Write) } };

    public static BfdView Read(Proto.BfdView view) => new(view.Revision, [.. view.Sessions.Select(Read)]);

    private static Session Write(BfdStatus status)
    {
        var reading = status.Reading;
        var session = new Session
        {
            Address = status.Address.Ipv4Field(),
            Ipv6Address = status.Address.Ipv6Field(),
            State = (uint)reading.State,
            RemoteState = (uint)reading.RemoteState,
            Diagnostic = (uint)reading.Diagnostic,
            Interval = reading.Interval.Ticks,
            DetectionTime = reading.DetectionTime.Ticks,
            IsIndependent = reading.IsIndependent,
            Failures = reading.Failures,
            Error = reading.Error,
            HasFailed = status.HasFailed,
        };
        if (status.Trouble is not null)
            session.Trouble = status.Trouble;
        return session;
    }

    private static BfdStatus Read(Session session)
    {
        Checked.Require(Math.Max(session.State, session.RemoteState) <= (uint)BfdState.Up, "an impossible state of BFD");
        var reading = new BfdReading(
            (BfdState)session.State,
            (BfdState)session.RemoteState,
            (BfdDiagnostic)Checked.Byte(session.Diagnostic),
            new(Checked.Count(session.Interval)),
            new(Checked.Count(session.DetectionTime)),
            session.IsIndependent,
            session.Failures,
            session.Error);
        var address = AddressMapping.Read(session.Address, session.Ipv6Address);
        return new(address, reading, session.HasFailed, session.HasTrouble ? Checked.Text(session.Trouble) : null);
    }
}
