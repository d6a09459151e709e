using Pawl.Management;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;

namespace Pawl.Cli.Lab;

/// <summary>
/// Waits until a lab has settled: every link's routers are neighbors, nothing is unacknowledged, and no LSA or route changes.
/// </summary>
internal sealed class Convergence(LabConfiguration lab, Tables tables, TimeProvider time)
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(200);

    /// <summary>How long nothing must change. It exceeds the gap between two instances of an LSA, so none can still be waiting.</summary>
    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(1.5);

    /// <summary>Returns how long it took; or null, with what is missing, if it does not happen.</summary>
    public async Task<(TimeSpan? Took, string? Missing)> Wait(CancellationToken cancellation)
    {
        var timeout =
            (lab.Routers.Max(router => router.Configuration.LongestDeadInterval()) * 2) + TimeSpan.FromSeconds(15 + lab.Routers.Count);
        var began = time.GetTimestamp();
        var changedAt = TimeSpan.Zero;
        var last = 0;
        while (true)
        {
            await Task.Delay(Poll, time, cancellation);
            var interfaces = (await tables.Interfaces(null)).ToLookup(row => row.Protocol);
            var neighbors = (await tables.Neighbors(null)).ToLookup(row => row.Protocol);
            var missing = interfaces.Select(own => Missing(own.Key, [.. own], neighbors[own.Key])).FirstOrDefault(what => what is not null);
            var digest = missing is null ? await Digest() : 0;
            var elapsed = time.GetElapsedTime(began);
            if (missing is not null || digest != last)
            {
                changedAt = elapsed;
                last = digest;
            }
            else if (elapsed - changedAt >= Quiet)
            {
                return (changedAt, null);
            }

            if (elapsed > timeout)
                return (null, missing ?? "its LSAs keep changing");
        }
    }

    private string? Missing(RoutingProtocol protocol, InterfaceRow[] interfaces, IEnumerable<NeighborRow> neighbors)
    {
        var ports = interfaces.Where(row => row.State != InterfaceState.Passive).ToDictionary(row => (row.Router, row.Name.Link));
        var heard = neighbors.ToLookup(row => (row.Router, row.Interface.Link));
        foreach (var link in lab.Links)
        {
            var speakers = link.Ports.Where(port => ports.ContainsKey((port.Router, port.Device))).ToList();
            foreach (var port in speakers)
            {
                var known = heard[(port.Router, port.Device)].ToList();
                if (ports[(port.Router, port.Device)].State is InterfaceState.Down or InterfaceState.Waiting
                    || (speakers.Count > 1 && !known.Exists(neighbor => neighbor.State == NeighborState.Full))
                    || known.Exists(neighbor => neighbor is not { State: NeighborState.Full or NeighborState.TwoWay, Retransmissions: 0 }))
                {
                    return $"{port.Router} has no settled adjacency on {protocol.Label(port.Device)} (link {link.Name})";
                }
            }
        }

        return interfaces.Where(row => row.Name.IsVirtual)
            .Where(row => !heard[(row.Router, row.Name.Link)].Any(peer => peer is { State: NeighborState.Full, Retransmissions: 0 }))
            .Select(row => $"{row.Router} has no settled adjacency on {protocol.Label(row.Name.ToString())}")
            .FirstOrDefault();
    }

    private async Task<int> Digest()
    {
        var hash = new HashCode();
        await foreach (var lsa in tables.Database(null))
            hash.Add((lsa.Router, lsa.Type, lsa.Id, lsa.Advertiser, lsa.Sequence));
        await foreach (var route in tables.Routes(null))
            hash.Add((route.Router, route.Prefix, route.Cost, route.NextHops.Count));
        return hash.ToHashCode();
    }
}
