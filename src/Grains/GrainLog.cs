using Microsoft.Extensions.Logging;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Interfaces;

namespace Pawl.Grains;

internal static partial class GrainLog
{
    public static void AlarmChanged(this ILogger logger, Alarm alarm, bool raised)
    {
        var kind = alarm.Kind.Name();
        if (raised)
            logger.AlarmRaised(kind, alarm.Message);
        else
            logger.AlarmCleared(kind, alarm.Message);
    }

    public static void Tell(this ILogger logger, string place, Notice notice)
    {
        switch (notice)
        {
            case InterfaceChanged changed:
                var (before, after) = (changed.From.Name(), changed.To.Name());
                if (changed.Designation == default)
                    logger.InterfaceChanged(place, before, after);
                else
                    logger.Elected(place, after, changed.Designation.Designated, changed.Designation.Backup);
                break;
            case NeighborChanged(var neighbor, var change):
                var (from, to, cause) = (change.From.Name(), change.To.Name(), change.Cause.Name());
                logger.NeighborChanged(place, neighbor.RouterId, neighbor.Address, from, to, cause);
                break;
            case NeighborModeChanged(var neighbor, var strength):
                var heard = strength.Text;
                logger.NeighborModeChanged(place, neighbor.RouterId, neighbor.Address, heard);
                break;
            case SendModeChanged(var mode):
                logger.SendModeChanged(place, mode);
                break;
            case HelpChanged(var neighbor, var help):
                var what = help.Name();
                logger.HelpChanged(place, neighbor.RouterId, what);
                break;
            case PacketsDropped dropped:
                var verdict = dropped.Verdict.Name();
                logger.Dropping(place, dropped.Source, verdict, dropped.Count, dropped.Advice);
                break;
        }
    }

    [LoggerMessage(LogLevel.Information, "{Interface}: took over with {Neighbors} neighbors, under boot count {BootCount}.")]
    public static partial void Resumed(this ILogger logger, string @interface, int neighbors, uint bootCount);

    [LoggerMessage(
        LogLevel.Warning, "{Interface}: the router's journal lacks changes that were acknowledged here. Exchanging databases again.")]
    public static partial void Resynchronising(this ILogger logger, string @interface);

    [LoggerMessage(LogLevel.Information, "Router {Router} ({RouterId}) is running, with {Lsas} LSAs from its journal.")]
    public static partial void RouterResumed(this ILogger logger, string router, RouterId routerId, int lsas);

    [LoggerMessage(LogLevel.Information, "Router {Router} ({RouterId}) is running.")]
    public static partial void RouterStarted(this ILogger logger, string router, RouterId routerId);

    [LoggerMessage(LogLevel.Information, "Router {Router}: its graceful restart has ended: {Outcome}.")]
    public static partial void RestartEnded(this ILogger logger, string router, string outcome);

    [LoggerMessage(LogLevel.Warning, "Router {Router} did not exist before its trial, and is deleted. {Reason}")]
    public static partial void TrialRouterDeleted(this ILogger logger, string router, string reason);

    [LoggerMessage(LogLevel.Warning, "{Place}: a newer activation has taken over, so this one stops.")]
    public static partial void Superseded(this ILogger logger, string place);

    [LoggerMessage(LogLevel.Error, "{Place}: stopped by a fault, and starts again.")]
    public static partial void Faulted(this ILogger logger, Exception fault, string place);

    [LoggerMessage(LogLevel.Warning, "{Interface}: the call to neighbor {Neighbor} failed, so its adjacency starts over: {Reason}")]
    public static partial void NeighborFailed(this ILogger logger, string @interface, RouterId neighbor, string reason);

    [LoggerMessage(LogLevel.Error, "Router {Router}: a fault has ended the recording of its history. Routing goes on.")]
    public static partial void HistoryFailed(this ILogger logger, Exception fault, string router);

    [LoggerMessage(LogLevel.Warning, "Alarm {Kind}: {Message}")]
    private static partial void AlarmRaised(this ILogger logger, string kind, string message);

    [LoggerMessage(LogLevel.Information, "Alarm {Kind} has ended. It was: {Message}")]
    private static partial void AlarmCleared(this ILogger logger, string kind, string message);

    [LoggerMessage(LogLevel.Information, "{Interface}: helping neighbor {Neighbor} through its restart: {Event}.")]
    private static partial void HelpChanged(this ILogger logger, string @interface, RouterId neighbor, string @event);

    [LoggerMessage(LogLevel.Information, "{Interface}: neighbor {Neighbor} at {Address} now sends {Mode}.")]
    private static partial void NeighborModeChanged(
        this ILogger logger, string @interface, RouterId neighbor, IpAddress address, string mode);

    [LoggerMessage(LogLevel.Information, "{Interface}: following its neighbors, it now sends {Mode}.")]
    private static partial void SendModeChanged(this ILogger logger, string @interface, AcceptedMode mode);

    [LoggerMessage(LogLevel.Information, "{Interface}: {From} -> {To}.")]
    private static partial void InterfaceChanged(this ILogger logger, string @interface, string from, string to);

    [LoggerMessage(LogLevel.Information, "{Interface}: {State}, with DR {Designated} and BDR {Backup}.")]
    private static partial void Elected(this ILogger logger, string @interface, string state, NeighborId designated, NeighborId backup);

    [LoggerMessage(LogLevel.Information, "{Interface}: neighbor {Neighbor} at {Address}: {From} -> {To} ({Cause}).")]
    private static partial void NeighborChanged(
        this ILogger logger, string @interface, RouterId neighbor, IpAddress address, string from, string to, string cause);

    [LoggerMessage(
        LogLevel.Warning, "{Interface}: dropping packets from {Source}: {Verdict} ({Count} since this was last logged). {Advice}")]
    private static partial void Dropping(
        this ILogger logger, string @interface, IpAddress source, string verdict, long count, string advice);

    [LoggerMessage(
        LogLevel.Warning,
        "Router {Router} no longer runs {Protocol}, and could not tell {Edges}. Its routes there go once that edge is back.")]
    public static partial void RoutesLeft(this ILogger logger, string router, string protocol, string edges);
}
