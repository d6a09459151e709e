using Pawl.Protocol.Failover;

namespace Pawl.Silo.Cluster.Membership;

/// <summary>
/// Tells a slow silo from a dead one. Orleans votes a silo dead after two missed probes, which a host that is short of CPU misses too.
/// A silo that was killed or cut off accepts no connection, so its verdict is not delayed.
/// </summary>
internal sealed class VoteCheck(Heartbeats heartbeats, ILocalSiloDetails local, TimeSpan lease, TimeProvider time)
{
    /// <param name="suspect">The row that Orleans wants to write: with this silo's vote, or as dead.</param>
    public async Task<bool> Allows(MembershipEntry suspect)
    {
        // An earlier process at this silo's own address is certainly gone.
        if (suspect.SiloAddress.Endpoint.Equals(local.SiloAddress.Endpoint))
            return true;

        var limit = heartbeats.IsJoining(suspect.SiloAddress) ? TimeLimits.SlowJoin : TimeLimits.HungSilo(lease);
        return heartbeats.SilenceOf(suspect.SiloAddress) >= limit || !await SiloPort.Accepts(suspect.SiloAddress.Endpoint, time);
    }
}
