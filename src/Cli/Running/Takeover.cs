using Microsoft.Extensions.Logging;
using Pawl.Edge.Linux.Takeover;
using Pawl.Grains;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Takeover;

namespace Pawl.Cli.Running;

/// <summary><c>pawl run --take-over</c>: waits in silence beside another OSPF daemon, and goes on where that one ends.</summary>
internal sealed class Takeover(InheritedNetwork network, SiloAlarms alarms, TimeProvider time, ILogger logger)
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan MirrorInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan SettleInterval = TimeSpan.FromMilliseconds(500);

    private string? _status;

    private Moment Now => new(new(time.GetElapsedTime(0).Ticks), time.GetUtcNow());

    /// <summary>Returns when the other daemon has ended. Null if there was none, or if Pawl is to stop.</summary>
    public async Task<Handover?> AwaitPredecessor(RouterConfiguration configuration, CancellationToken stopping)
    {
        var protocols = configuration.Protocols();
        if (!Runs())
        {
            logger.NothingToTakeOver();
            return null;
        }

        try
        {
            using var tap = OpenTap();
            var predecessor = new Predecessor(configuration, Now.Instant);
            network.Expect(protocols.Select(protocol => configuration.For(protocol).Kernel));
            for (var mirroredAt = Instant.LongAgo; Runs(); await Task.Delay(Poll, time, CancellationToken.None))
            {
                if (stopping.IsCancellationRequested)
                {
                    // Once the daemon has begun to end, the copies may be all that forwards. The next start removes them.
                    await (predecessor.HasAskedForGrace ? Task.CompletedTask : network.Abandon());
                    return null;
                }

                if (Now.Instant - mirroredAt >= MirrorInterval)
                {
                    predecessor.SetLinks(network.Links);
                    await network.Mirror(isSteady: () => !Listen().HasAskedForGrace && protocols.TrueForAll(Speaks));
                    mirroredAt = Now.Instant;
                }

                Report(StatusOf(Listen()));
            }

            var handover = Listen().Inherit(Now.Instant);
            network.TakeOver([.. predecessor.Links]);
            if (predecessor.HasSaidGoodbye)
                logger.OldRouterSaidGoodbye();
            Report("The old router has ended. Its routes forward until Pawl has replaced them.");
            return handover;

            Predecessor Listen()
            {
                foreach (var packet in tap.Take())
                {
                    if (!packet.IsBfd)
                        predecessor.Hear(packet.LinkIndex, packet.Datagram, packet.IsOutgoing, Now);
                    else if (!packet.IsOutgoing)
                        predecessor.HearBfd(packet.LinkIndex, packet.Datagram, Now.Instant);
                }

                return predecessor;
            }
        }
        catch (IOException failure)
        {
            throw new CommandException($"Cannot follow the old router. {failure.Message}");
        }

        bool Runs() => protocols.Exists(Speaks);
    }

    /// <summary>Runs beside the router, until the old routes are gone.</summary>
    public async Task Finish(CancellationToken stopping)
    {
        if (network.IsSettled)
            return;

        while (!network.IsSettled && !stopping.IsCancellationRequested)
        {
            await Task.Delay(SettleInterval, time, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await network.Settle();
        }

        if (!network.IsSettled)
            return;
        alarms.Set(AlarmKind.TakeoverPending, null);
        logger.TakenOver();
    }

    private static bool Speaks(RoutingProtocol protocol) => OtherDaemons.SpeakOspf(protocol.Transport);

    private static PacketTap OpenTap()
    {
        try
        {
            return new();
        }
        catch (IOException failure)
        {
            throw new CommandException(
                $"{failure.Message} --take-over listens to the old router through AF_PACKET, which a sandbox may forbid. Under systemd, "
                + "install this release's pawl.service, or add AF_PACKET to RestrictAddressFamilies. The old router is undisturbed.",
                ExitStatus.Usage);
        }
    }

    private static string Describe(List<RestartNeighbor> neighbors) => Names.List(
        [.. neighbors.Select(it => $"{it.RouterId} on {it.Protocol.Label(it.Interface.Link)}").Order(StringComparer.Ordinal)], shown: 20);

    private string StatusOf(Predecessor predecessor)
    {
        if (predecessor.HasAskedForGrace)
            return "The old router has asked for a grace period. Pawl starts as soon as it has ended.";
        if (predecessor.Obstacles() is [_, ..] obstacles)
            return $"Not ready to take over from the old router. {string.Join(' ', obstacles.Take(5))} Stop Pawl, and correct its file.";
        if (predecessor.IsListening(Now.Instant))
            return "Listening to the old router. Leave it running.";
        if (predecessor.WatchedByBfd(Now.Instant) is [_, ..] watched)
        {
            return $"Not ready to take over from the old router. BFD is up with {Describe(watched)}, and its fall would end the graceful "
                + "restart. Turn BFD off at both ends, and leave Pawl running.";
        }

        return predecessor.Adjacent() is [_, ..] adjacent
            ? $"Ready to take over, with {Describe(adjacent)}. End the old router now."
            : "The old router has no neighbor on Pawl's interfaces. Pawl starts as soon as it has ended.";
    }

    /// <summary>An alarm logs only its first message.</summary>
    private void Report(string status)
    {
        if (status == _status)
            return;
        if (_status is not null)
            logger.TakeoverStatus(status);
        _status = status;
        alarms.Set(AlarmKind.TakeoverPending, status);
    }
}
