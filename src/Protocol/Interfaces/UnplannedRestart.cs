using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Interfaces;

/// <summary>RFC 3623 §5: after a crash, the grace-LSA goes out with no adjacency, before a Hello can end the old ones.</summary>
internal static class UnplannedRestart
{
    /// <summary>Nobody acknowledges them.</summary>
    private const int Copies = 2;

    public static void Announce(InterfaceSpec spec, uint period, Transmitter transmitter)
    {
        var identity = spec.Identity;
        var (key, content) = identity.Protocol.Dialect.Lsas.Grace(identity, period, RestartReason.Unknown);
        var lsa = Lsa.Create(key, content.Options, LsaSequence.Initial, content.Body, identity.Protocol);
        var listeners = spec.IsNonBroadcast ? spec.Settings.Neighbors.Select(neighbor => neighbor.Address) : [spec.Everybody];
        foreach (var to in listeners.Where(to => to != identity.Address.Local).SelectMany(to => Enumerable.Repeat(to, Copies)))
            transmitter.SendFirst(to, new LinkStateUpdate([lsa]));
    }
}
