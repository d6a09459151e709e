using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Interfaces;

/// <summary>One batch on its way out of an interface: each adjacent neighbor is asked, then what any of them needs is sent once.</summary>
/// <param name="separately">Each adjacency is a link of its own, as on a point-to-multipoint network, and gets only what it needs.</param>
internal sealed class FloodRound(FloodBatch batch, IEnumerable<NeighborKey> adjacent, bool separately)
{
    private readonly Queue<NeighborKey> _unasked = new(adjacent);
    private readonly bool[] _needed = new bool[batch.Lsas.Count];
    private readonly List<(IpAddress To, ValueList<bool> Listed)> _answers = [];

    public FloodBatch Batch => batch;

    public NeighborKey? NextToAsk() => _unasked.TryDequeue(out var next) ? next : null;

    public void Note(NeighborKey from, ValueList<bool> listed)
    {
        _answers.Add((from.Address, listed));
        for (var i = 0; i < listed.Count; i++)
            _needed[i] |= listed[i];
    }

    /// <summary>RFC 2328 §13.3 (2) to (5), and the first two rows of table 19.</summary>
    public void Finish(InterfaceState state, Designation designation, Transmitter transmitter, Instant now)
    {
        if (separately)
        {
            FinishSeparately(transmitter, now);
            return;
        }

        List<Lsa> lsas = [];
        for (var i = 0; i < _needed.Length; i++)
        {
            var (lsa, _, from, _) = batch.Lsas[i];
            var othersFloodIt = from is { } sender && (designation.Includes(sender) || state == InterfaceState.Backup);
            if (_needed[i] && !othersFloodIt)
                lsas.Add(lsa);
            else if (from is not null && (state != InterfaceState.Backup || from.Value.Id == designation.Designated || !_needed[i]))
                transmitter.AcknowledgeLater(lsa.Header, now);
        }

        transmitter.Flood(new LinkStateUpdate(lsas.ToValueList()));
    }

    /// <summary>
    /// On point-to-multipoint networks the sender does not hear its LSA flooded on, so there is no implied acknowledgement: send a real
    /// one.
    /// </summary>
    private void FinishSeparately(Transmitter transmitter, Instant now)
    {
        foreach (var (to, listed) in _answers)
        {
            var needed = batch.Lsas.Zip(listed).Where(pair => pair.Second).Select(pair => pair.First.Lsa);
            transmitter.Send(to, new LinkStateUpdate(needed.ToValueList()));
        }

        foreach (var (lsa, _, from, _) in batch.Lsas)
        {
            if (from is { } sender)
                transmitter.AcknowledgeLater(lsa.Header, now, sender.Address);
        }
    }
}
