using Pawl.Protocol.Authentication;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Tests.Simulation.Checks;

/// <summary>
/// What one port has promised never to accept again under <c>extended</c>. The loss of a process excuses only the packets of its last
/// second, and not even those if a new boot count or a change of state came after them. A store that is down, slow or rolled back
/// excuses what it failed to keep.
/// </summary>
internal sealed class ReplayAudit
{
    private static readonly TimeSpan Window = TimeSpan.FromSeconds(1);

    /// <summary>Covers the commands that were on their way when the store recovered, and the writes that are then repeated.</summary>
    private static readonly TimeSpan CatchingUp = TimeSpan.FromSeconds(10);

    private readonly Dictionary<(NeighborKey From, SecretFingerprint Secret), Marks> _marks = [];
    private readonly List<(TimeSpan At, NeighborKey From, SecretFingerprint Secret, Marks Before)> _excusable = [];

    /// <summary>The neighbors whose marks the present process has certainly read. All others' are only in the store.</summary>
    private readonly HashSet<NeighborKey> _inMemory = [];

    /// <summary>A backup or a checkpoint may have kept these through a rollback, so the router need not take them for new.</summary>
    private readonly Dictionary<(NeighborKey From, SecretFingerprint Secret), uint> _bootsBeforeRollback = [];
    private TimeSpan _storeIsLateUntil = TimeSpan.MinValue;
    private bool _storeWentBack;

    /// <summary>How many packets had to be refused.</summary>
    public int Replays { get; private set; }

    public void Check(Port port, NeighborKey from, NeighborCall call, NeighborReply reply, TimeSpan now)
    {
        var storeKeepsUp = now > _storeIsLateUntil;
        if (storeKeepsUp)
            _excusable.RemoveAll(step => now - step.At > Window);
        var (start, newBoot) = (_excusable.Count, false);
        var others = call.Packets.Count(packet => packet.Strength != Strength.Extended);
        foreach (var (body, proof) in call.Packets.Where(packet => packet.Strength == Strength.Extended))
        {
            var marks = _marks.GetValueOrDefault((from, proof.Secret));
            if (proof.Sequence.BootCount < marks.Boot || proof.Sequence <= marks[body.Type])
                continue;
            newBoot |= proof.Sequence.BootCount > Math.Max(marks.Boot, _bootsBeforeRollback.GetValueOrDefault((from, proof.Secret)));
            _excusable.Add((now, from, proof.Secret, marks));
            _marks[(from, proof.Secret)] = marks.With(body.Type, proof.Sequence);
        }

        var fresh = _excusable.Count - start;
        Replays += call.Packets.Count - others - fresh;
        if (reply.Accepted > fresh + others)
            Assert.Fail(
                $"{port} accepted a replay from {from} among {string.Join(", ", call.Packets.Select(packet => packet.Proof.Sequence))}.");

        if (reply.Accepted > others)
            _inMemory.Add(from);

        // A router may be stricter than its promise. The reply does not say which packets it refused, so none of them counts.
        if (reply.Accepted < fresh + others)
            Undo(start);
        else if (newBoot && storeKeepsUp)
            _excusable.RemoveAll(step => step.From == from);
        else if (reply.Changes.Count > 0 && storeKeepsUp)
            _excusable.RemoveAll(step => step.From == from && step.At < now);
    }

    public void StoreIsLate(TimeSpan now) => _storeIsLateUntil = now + CatchingUp;

    public void StoreRolledBack()
    {
        _storeWentBack = true;
        _excusable.RemoveAll(step => !_inMemory.Contains(step.From));
        _marks.Keys.Where(key => !_inMemory.Contains(key.From)).ToList().ForEach(Lose);
    }

    public void ProcessLost()
    {
        Undo(0);
        _inMemory.Clear();
        if (_storeWentBack)
            _marks.Keys.ToList().ForEach(Lose);
        _storeWentBack = false;
    }

    private void Lose((NeighborKey From, SecretFingerprint Secret) key)
    {
        _marks.Remove(key, out var lost);
        _bootsBeforeRollback[key] = Math.Max(lost.Boot, _bootsBeforeRollback.GetValueOrDefault(key));
    }

    private void Undo(int start)
    {
        for (var i = _excusable.Count - 1; i >= start; i--)
            _marks[(_excusable[i].From, _excusable[i].Secret)] = _excusable[i].Before;
        _excusable.RemoveRange(start, _excusable.Count - start);
    }

    private readonly record struct Marks(uint Boot, SequenceNumber[]? Last)
    {
        public SequenceNumber this[PacketType type] => Last?[(int)type] ?? default;

        public Marks With(PacketType type, SequenceNumber number)
        {
            SequenceNumber[] last = [.. Last ?? new SequenceNumber[(int)PacketType.LinkStateAck + 1]];
            last[(int)type] = number;
            return new(number.BootCount, last);
        }
    }
}
