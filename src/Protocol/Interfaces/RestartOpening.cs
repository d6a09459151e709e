using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Interfaces;

/// <summary>What an interface does in a graceful restart before its first Hello.</summary>
internal sealed class RestartOpening(InterfaceSpec spec)
{
    /// <summary>Of the grace-LSA. Nobody acknowledges them.</summary>
    private const int Copies = 2;

    /// <summary>
    /// BIRD calculates its routes within a second of a grace-LSA. On a link without a DR it then finds no next hop unless the restarting
    /// router is Full, so the adjacency must not start over before that.
    /// </summary>
    private static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(1500);

    private bool _hasBegun;
    private Instant _quietUntil = MustWait(spec) ? Instant.Never : Instant.LongAgo;

    /// <summary>The interface sends no Hello yet, and takes no packet.</summary>
    public bool IsQuiet(InterfaceSpec current, Instant now) => current.Restart == RestartRole.Restarting && now < _quietUntil;

    /// <summary>Call it whenever packets could be signed: one that is queued earlier is discarded.</summary>
    public void Begin(InterfaceSpec current, Transmitter transmitter, Instant now)
    {
        if (_hasBegun)
            return;

        _hasBegun = true;
        _quietUntil = Instant.Earliest(_quietUntil, now + Quiet);
        if (current.UnplannedGrace is { } period)
            AskForGrace(current, period, transmitter);
    }

    /// <summary>A restart gives up on a neighbor after three dead intervals, which must leave room for the wait.</summary>
    private static bool MustWait(InterfaceSpec spec) => spec is { Restart: RestartRole.Restarting, Virtual: null }
        && !spec.Identity.Type.Elects() && TimeSpan.FromSeconds(spec.Settings.DeadInterval) > Quiet;

    /// <summary>RFC 3623 §5: after a crash, the grace-LSA goes out with no adjacency, before a Hello can end the old ones.</summary>
    private static void AskForGrace(InterfaceSpec spec, uint period, Transmitter transmitter)
    {
        var identity = spec.Identity;
        var (key, content) = identity.Protocol.Dialect.Lsas.Grace(identity, period, RestartReason.Unknown);
        var lsa = Lsa.Create(key, content.Options, LsaSequence.Initial, content.Body, identity.Protocol);
        var listeners = spec.IsNonBroadcast ? spec.Settings.Neighbors.Select(neighbor => neighbor.Address) : [spec.Everybody];
        foreach (var to in listeners.Where(to => to != identity.Address.Local).SelectMany(to => Enumerable.Repeat(to, Copies)))
            transmitter.SendFirst(to, new LinkStateUpdate([lsa]));
    }
}
