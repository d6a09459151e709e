using Pawl.Protocol.Configuration;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Interfaces;

/// <summary>
/// Builds an interface's Hellos, and decides when they are sent and to whom (RFC 2328 §9.5). A configured neighbor has no router ID until
/// it answers, so its states Attempt and Down are kept here, by address.
/// </summary>
internal sealed class HelloSender(InterfaceMachine machine, NeighborTable neighbors)
{
    /// <summary>Hellos fall due at multiples of this, so that one wake-up serves many interfaces.</summary>
    private static readonly TimeSpan Grid = TimeSpan.FromMilliseconds(100);

    private static readonly TimeSpan Gap = TimeSpan.FromMilliseconds(100);

    private Dictionary<IpAddress, SilentNeighbor> _silent = [];
    private Instant _lastAt = Instant.LongAgo;

    public Instant DueAt { get; private set; } = Instant.Never;

    /// <summary>Brings the next Hello forward, so that a new neighbor or a new DR is announced without waiting for the interval.</summary>
    public void SendSoon(Instant now) => DueAt = Instant.Earliest(DueAt, Instant.Latest(now, _lastAt + Gap));

    /// <summary>The Hello that is due is not sent, and is due again in a moment.</summary>
    public void Postpone(Instant now) => DueAt = now + Gap;

    public void Stop()
    {
        DueAt = Instant.Never;
        _silent = [];
    }

    public Hello Compose(InterfaceSpec spec) => new(
        spec.Identity.Unnumbered ? Ipv4Address.Any : spec.Identity.Address.Network.Mask,
        spec.Settings.HelloInterval,
        spec.Identity.Options,
        spec.Settings.Priority,
        spec.Settings.DeadInterval,
        machine.Designation.Designated,
        machine.Designation.Backup,
        neighbors.AtLeast(NeighborState.Init).Select(neighbor => neighbor.Key.RouterId).ToValueList())
    {
        InterfaceId = spec.Identity.InterfaceId,
    };

    /// <summary>The addresses that must get a Hello at every interval, or their routers would declare this one dead.</summary>
    public ValueList<IpAddress> Listeners(InterfaceSpec spec)
    {
        if (!spec.IsNonBroadcast)
            return [spec.Everybody];

        // §9.5.1: an ineligible router answers each Hello of an eligible one. Sending it Hellos for as long as it is heard does that.
        var eligible = spec.Settings.Neighbors.Where(listed => listed.Eligible).Select(listed => listed.Address).ToHashSet();
        return neighbors.AtLeast(NeighborState.Init)
            .Where(neighbor => SendsToAll(spec) || neighbor.Status.Priority > 0 || eligible.Contains(neighbor.Key.Address))
            .Select(neighbor => neighbor.Key.Address)
            .Distinct()
            .Order()
            .ToValueList();
    }

    /// <summary>Who gets the Hello that is due: the listeners, those in Attempt, and those whose turn it is to be polled.</summary>
    public ValueList<IpAddress> TakeRound(InterfaceSpec spec, Instant now)
    {
        var next = now + spec.Settings.BetweenHellos();
        _lastAt = now;
        DueAt = spec.Settings.FastHello is null ? new(next.Ticks - (next.Ticks % Grid.Ticks)) : next;
        List<IpAddress> round = [.. Listeners(spec)];
        if (!spec.IsNonBroadcast && _silent.Count == 0)
            return round.ToValueList();

        var heard = Heard();
        var before = _silent;
        _silent = [];
        foreach (var (address, _, _) in spec.Settings.Neighbors.Where(listed => MustPoll(listed, spec)))
        {
            // The event Start (§10.2): the interface came up, became DR or BDR, or was configured with the neighbor.
            var silent = before.GetValueOrDefault(address, new(NeighborState.Attempt, now, now));
            if (heard.Contains(address))
                silent = new(NeighborState.Down, now, now);
            else if (silent.State == NeighborState.Attempt && now - silent.Since >= TimeSpan.FromSeconds(spec.Settings.DeadInterval))
                silent = silent with { State = NeighborState.Down, Since = now };

            if (silent.State == NeighborState.Attempt || now - silent.HelloSentAt >= TimeSpan.FromSeconds(spec.Settings.PollInterval))
            {
                round.Add(address);
                silent = silent with { HelloSentAt = now };
            }

            _silent[address] = silent;
        }

        return round.ToValueList();
    }

    /// <summary>The configured neighbors that do not answer, or cannot. Their router ID is 0.0.0.0.</summary>
    public IEnumerable<NeighborView> Describe(InterfaceSpec spec, Instant now)
    {
        var network = spec.Identity.Address.Network;
        foreach (var (address, _, _) in spec.Settings.Neighbors.Where(_ => machine.State != InterfaceState.Down))
        {
            if (!spec.CanReach(address))
            {
                yield return View(address, NeighborState.Down, TimeSpan.Zero, $"It is not in {network}, so it is sent no Hello.");
            }
            else if (_silent.TryGetValue(address, out var silent))
            {
                var polled = $"It is silent, and is polled every {spec.Settings.PollInterval} s.";
                yield return View(address, silent.State, now - silent.Since, silent.State == NeighborState.Down ? polled : null);
            }
        }
    }

    private static NeighborView View(IpAddress address, NeighborState state, TimeSpan inState, string? hint) =>
        new(new(default, address), new NeighborStatus { State = state }, inState, 0, hint);

    private HashSet<IpAddress> Heard() => [.. neighbors.AtLeast(NeighborState.Init).Select(neighbor => neighbor.Key.Address)];

    private bool SendsToAll(InterfaceSpec spec) =>
        spec.Identity.Type != NetworkType.Nbma || machine.State is InterfaceState.Dr or InterfaceState.Backup;

    /// <summary>
    /// §9.5.1: whether to send Hellos to a configured neighbor that is silent. The list may hold this router's own address, which is
    /// skipped.
    /// </summary>
    private bool MustPoll(ConfiguredNeighbor listed, InterfaceSpec spec) =>
        spec.IsNonBroadcast && listed.Address != spec.Identity.Address.Local && spec.CanReach(listed.Address)
        && (SendsToAll(spec) || (listed.Eligible && spec.Settings.Priority > 0));

    /// <param name="State">What the neighbor is while it is not heard: in Attempt, or Down.</param>
    private readonly record struct SilentNeighbor(NeighborState State, Instant Since, Instant HelloSentAt);
}
