using Google.Protobuf;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Failover;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;

namespace Pawl.Transport.Wire;

/// <summary>The parts of port messages, to the wire and back. Payloads are not copied: nobody changes one once it is sent.</summary>
internal static class PacketMapping
{
    public static ByteString Write(ReadOnlyMemory<byte> bytes) => UnsafeByteOperations.UnsafeWrap(bytes);

    public static Proto.PortClaim Write(PortClaim claim) =>
        new() { Router = claim.Router.Value, Link = claim.Link, Epoch = claim.Epoch, Instance = (uint)claim.Protocol };

    public static PortClaim Read(Proto.PortClaim? claim)
    {
        claim = Checked.Present(claim);
        return new(new(claim.Router), Checked.LinkName(claim.Link), claim.Epoch) { Protocol = Checked.Protocol(claim.Instance) };
    }

    public static Proto.Testimony Write(HighWaterMarks marks) =>
        new() { BootCount = marks.BootCount, Cryptographic = marks.Cryptographic.Value, CryptographicFloor = marks.CryptographicFloor };

    public static HighWaterMarks Read(Proto.Testimony marks) =>
        new(marks.BootCount, new(marks.Cryptographic)) { CryptographicFloor = marks.CryptographicFloor };

    public static Proto.Datagram Write(Datagram datagram) => new()
    {
        Source = datagram.Source.Ipv4Field(),
        Ipv6Source = datagram.Source.Ipv6Field(),
        Destination = datagram.Destination.Ipv4Field(),
        Ipv6Destination = datagram.Destination.Ipv6Field(),
        Payload = Write(datagram.Payload),
        Ttl = datagram.Ttl,
    };

    public static Datagram Read(Proto.Datagram datagram)
    {
        Checked.Require(datagram.Payload.Length <= ushort.MaxValue && datagram.Ttl <= byte.MaxValue, "a packet that IP cannot carry");
        var source = AddressMapping.Read(datagram.Source, datagram.Ipv6Source);
        var destination = AddressMapping.Read(datagram.Destination, datagram.Ipv6Destination);
        Checked.Require(source.Family == destination.Family, "a packet with addresses of two families");
        return new(source, destination, datagram.Payload.Memory, (byte)datagram.Ttl);
    }

    public static Proto.SignedPacket Write(SignedPacket packet) =>
        new() { Datagram = Write(packet.Datagram), AuType = (uint)packet.Mode, Sequence = packet.Sequence.Value };

    public static SignedPacket Read(Proto.SignedPacket packet) =>
        new(Read(Checked.Present(packet.Datagram)), Checked.Mode(packet.AuType), new(packet.Sequence));

    public static Proto.Admission Write(Admission admission) => new()
    {
        AuType = (uint)admission.Mode,
        Keys = { admission.Keys.Select(key => key.Value) },
        Neighbors = { admission.Neighbors.Ipv4Column() },
        Ipv6Neighbors = admission.Neighbors.Ipv6Column(),
        HasBfd = admission.HasBfd,
        AlsoAccept =
        {
            admission.AlsoAccept.Select(also =>
                new Proto.AdmittedMode { AuType = (uint)also.Mode, Keys = { also.Keys.Select(key => key.Value) } }),
        },
    };

    public static Admission Read(Proto.Admission admission) => new(
        Checked.Mode(admission.AuType),
        KeyIds(admission.Keys),
        [.. AddressMapping.ReadColumn(admission.Neighbors, admission.Ipv6Neighbors)])
    {
        HasBfd = admission.HasBfd,
        AlsoAccept = admission.AlsoAccept.Count == 0
            ? default
            : [.. admission.AlsoAccept.Select(also => new AdmittedMode(Checked.Mode(also.AuType), KeyIds(also.Keys)))],
    };

    public static Proto.HelloLease Write(HelloLease lease) => new()
    {
        Interval = lease.Interval.Ticks,
        Rounds = { lease.Rounds.Select(round => new Proto.HelloLease.Types.Round { Packets = { round.Select(Write) } }) },
    };

    public static HelloLease Read(Proto.HelloLease lease) =>
        new(new(Checked.Count(lease.Interval)), [.. lease.Rounds.Select(round => round.Packets.Select(Read).ToValueList())]);

    private static ValueList<Protocol.Authentication.KeyId> KeyIds(IEnumerable<uint> keys) =>
        [.. keys.Select(key => new Protocol.Authentication.KeyId(key))];
}
