using System.Text.Json.Serialization;

namespace Pawl.Protocol.Packets;

/// <summary>What follows the OSPF header, decoded. A <see cref="PacketCodec"/> reads and writes it.</summary>
[JsonDerivedType(typeof(Hello), "hello")]
[JsonDerivedType(typeof(DatabaseDescription), "description")]
[JsonDerivedType(typeof(LinkStateRequest), "request")]
[JsonDerivedType(typeof(LinkStateUpdate), "update")]
[JsonDerivedType(typeof(LinkStateAck), "ack")]
public abstract record PacketBody([property: JsonIgnore] PacketType Type);
