using System.Text.Json.Serialization;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;

namespace Pawl.Grains.Formats;

/// <summary>
/// An interface's checkpoint as it is sealed for the edge and the store. A silo of another release may open it, so the members of these
/// records are the format: add to them, and never rename or remove one. Enums are stored as their numbers.
/// <see cref="CheckpointWriter"/> writes them.
/// </summary>
internal sealed record StoredCheckpoint(
    StoredCheckpoint.StoredIdentity Identity,
    InterfaceState State,
    StoredCheckpoint.StoredDesignation Designation,
    StoredCheckpoint.Number<long> Seen,
    StoredCheckpoint.StoredNeighbor[] Neighbors)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public Strength? Followed { get; init; }

    /// <summary>The seal's key is derived from this text, so it stays as release 0.1.0 had it.</summary>
    public static string SealPurpose(InterfaceKey key) => $"memento {key}";

    public InterfaceCheckpoint ToCheckpoint() => new(
        Identity.ToIdentity(),
        State,
        Designation.ToDesignation(),
        new DatabaseVersion(Seen.Value),
        [.. Neighbors.Select(neighbor => neighbor.ToNeighbor())])
    {
        Followed = Followed,
    };

    /// <summary>Release 0.1.0 wrote versions, sequence numbers, key IDs and fingerprints as <c>{"Value": N}</c>.</summary>
    internal readonly record struct Number<T>(T Value);

    internal readonly record struct StoredAddress(IpAddress Local, Prefix Network);

    internal readonly record struct StoredNeighborKey(RouterId RouterId, IpAddress Address);

    internal readonly record struct StoredKey(DateTimeOffset SendFrom, Number<uint> Id);

    internal sealed record StoredIdentity(
        RouterId RouterId,
        InterfaceName Name,
        AreaId Area,
        OspfOptions Options,
        NetworkType Type,
        bool Unnumbered,
        int LinkIndex,
        StoredAddress Address,
        byte Instance)
    {
        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
        public RoutingProtocol Protocol { get; init; }

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
        public uint InterfaceId { get; init; }

        public InterfaceIdentity ToIdentity() =>
            new(RouterId, Name, Area, Options, Type, Unnumbered, LinkIndex, new(Address.Local, Address.Network), Instance)
            {
                Protocol = Protocol,
                InterfaceId = InterfaceId,
            };
    }

    internal readonly record struct StoredDesignation(NeighborId Designated, NeighborId Backup)
    {
        public Designation ToDesignation() => new(Designated, Backup);
    }

    internal sealed record StoredNeighbor(StoredNeighborKey Key, StoredStatus Status, TimeSpan InState, int StateChanges)
    {
        public NeighborCheckpoint ToNeighbor() => new(new(Key.RouterId, Key.Address), Status.ToStatus(), InState, StateChanges);
    }

    /// <summary><see cref="NeighborStatus"/> says what the members mean.</summary>
    internal sealed record StoredStatus(
        NeighborState State,
        byte Priority,
        StoredDesignation Claims,
        Number<long> Acknowledged,
        bool LockedOut,
        StoredProof? Proof,
        int Requests,
        int Retransmissions,
        TimeSpan DeadIn,
        Number<long> Seen,
        ushort Mtu,
        bool TakesOpaque,
        TimeSpan? GraceLeft)
    {
        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
        public uint InterfaceId { get; init; }

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
        public Strength? Heard { get; init; }

        public NeighborStatus ToStatus() => new(
            State,
            Priority,
            Claims.ToDesignation(),
            new(Acknowledged.Value),
            LockedOut,
            Proof?.ToProof(),
            Requests,
            Retransmissions,
            DeadIn,
            new(Seen.Value),
            Mtu,
            TakesOpaque,
            GraceLeft)
        {
            InterfaceId = InterfaceId,
            Heard = Heard,
        };
    }

    internal sealed record StoredProof(Number<ulong> Sequence, StoredKey Key, Number<ulong> Secret)
    {
        public Proof ToProof() => new(new(Sequence.Value), new(Key.SendFrom, new(Key.Id.Value)), new(Secret.Value));
    }
}
