using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Interfaces;

/// <summary>One batch on its way out of an interface: each adjacent neighbor is asked, then what any of them needs is sent once.</summary>
internal sealed class FloodRound(FloodBatch batch, IEnumerable<NeighborKey> adjacent)
{
    private readonly Queue<NeighborKey> _unasked = new(adjacent);
    private readonly bool[] _needed = new bool[batch.Lsas.Count];

    public FloodBatch Batch => batch;

    public NeighborKey? NextToAsk() => _unasked.TryDequeue(out var next) ? next : null;

    public void Note(ValueList<bool> listed)
    {
        for (var i = 0; i < listed.Count; i++)
            _needed[i] |= listed[i];
    }

    /// <summary>RFC 2328 §13.3 (2) to (5), and the first two rows of table 19.</summary>
    public void Finish(InterfaceState state, Designation designation, Transmitter transmitter, Instant now)
    {
        List<Lsa> lsas = [];
        for (var i = 0; i < _needed.Length; i++)
        {
            var (lsa, _, from) = batch.Lsas[i];
            var othersFloodIt = from is { } sender && (designation.Includes(sender.Address) || state == InterfaceState.Backup);
            if (_needed[i] && !othersFloodIt)
                lsas.Add(lsa);
            else if (from is not null && (state != InterfaceState.Backup || from.Value.Address == designation.Designated || !_needed[i]))
                transmitter.AcknowledgeLater(lsa.Header, now);
        }

        transmitter.Send(transmitter.FloodAddress, new LinkStateUpdate(lsas.ToValueList()));
    }
}
