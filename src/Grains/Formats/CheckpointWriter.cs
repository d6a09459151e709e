using System.Buffers;
using System.Text.Json;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;

namespace Pawl.Grains.Formats;

/// <summary>
/// Writes the JSON of a <see cref="StoredCheckpoint"/>. One goes with nearly every batch of packets, and the serializer's reflection took
/// a fifth of a busy DR's time.
/// </summary>
internal static class CheckpointWriter
{
    [ThreadStatic]
    private static ArrayBufferWriter<byte>? _buffer;

    /// <summary>The result is good until this thread's next call.</summary>
    public static ReadOnlySpan<byte> Write(InterfaceCheckpoint checkpoint)
    {
        var buffer = _buffer ??= new();
        buffer.ResetWrittenCount();
        using var json = new Utf8JsonWriter(buffer, new() { SkipValidation = true });
        json.WriteStartObject();
        json.Write(checkpoint.Identity);
        json.WriteNumber("State"u8, (int)checkpoint.State);
        json.Write("Designation"u8, checkpoint.Designation);
        json.WriteWrapped("Seen"u8, checkpoint.Seen.Value);
        json.WriteStartArray("Neighbors"u8);
        foreach (var neighbor in checkpoint.Neighbors)
            json.Write(neighbor);
        json.WriteEndArray();
        if (checkpoint.Followed is { } followed)
            json.WriteNumber("Followed"u8, (int)followed);
        json.WriteEndObject();
        json.Flush();
        return buffer.WrittenSpan;
    }

    private static void Write(this Utf8JsonWriter json, InterfaceIdentity identity)
    {
        json.WriteStartObject("Identity"u8);
        json.WriteString("RouterId"u8, identity.RouterId.ToString());
        json.WriteString("Name"u8, identity.Name.ToString());
        json.WriteString("Area"u8, identity.Area.ToString());
        json.WriteNumber("Options"u8, (int)identity.Options);
        json.WriteNumber("Type"u8, (int)identity.Type);
        json.WriteBoolean("Unnumbered"u8, identity.Unnumbered);
        json.WriteNumber("LinkIndex"u8, identity.LinkIndex);
        json.WriteStartObject("Address"u8);
        json.WriteString("Local"u8, identity.Address.Local.ToString());
        json.WriteString("Network"u8, identity.Address.Network.ToString());
        json.WriteEndObject();
        json.WriteNumber("Instance"u8, identity.Instance);
        if (identity.Protocol != default)
            json.WriteNumber("Protocol"u8, (int)identity.Protocol);
        if (identity.InterfaceId != 0)
            json.WriteNumber("InterfaceId"u8, identity.InterfaceId);
        json.WriteEndObject();
    }

    private static void Write(this Utf8JsonWriter json, NeighborCheckpoint neighbor)
    {
        json.WriteStartObject();
        json.WriteStartObject("Key"u8);
        json.WriteString("RouterId"u8, neighbor.Key.RouterId.ToString());
        json.WriteString("Address"u8, neighbor.Key.Address.ToString());
        json.WriteEndObject();
        json.Write(neighbor.Status);
        json.Write("InState"u8, neighbor.InState);
        json.WriteNumber("StateChanges"u8, neighbor.StateChanges);
        json.WriteEndObject();
    }

    private static void Write(this Utf8JsonWriter json, in NeighborStatus status)
    {
        json.WriteStartObject("Status"u8);
        json.WriteNumber("State"u8, (int)status.State);
        json.WriteNumber("Priority"u8, status.Priority);
        json.Write("Claims"u8, status.Claims);
        json.WriteWrapped("Acknowledged"u8, status.Acknowledged.Value);
        json.WriteBoolean("LockedOut"u8, status.LockedOut);
        if (status.Proof is { } proof)
            json.Write(proof);
        json.WriteNumber("Requests"u8, status.Requests);
        json.WriteNumber("Retransmissions"u8, status.Retransmissions);
        json.Write("DeadIn"u8, status.DeadIn);
        json.WriteWrapped("Seen"u8, status.Seen.Value);
        json.WriteNumber("Mtu"u8, status.Mtu);
        json.WriteBoolean("TakesOpaque"u8, status.TakesOpaque);
        if (status.GraceLeft is { } graceLeft)
            json.Write("GraceLeft"u8, graceLeft);
        if (status.InterfaceId != 0)
            json.WriteNumber("InterfaceId"u8, status.InterfaceId);
        if (status.Heard is { } heard)
            json.WriteNumber("Heard"u8, (int)heard);
        json.WriteEndObject();
    }

    private static void Write(this Utf8JsonWriter json, in Proof proof)
    {
        json.WriteStartObject("Proof"u8);
        json.WriteWrapped("Sequence"u8, proof.Sequence.Value);
        json.WriteStartObject("Key"u8);
        json.WriteString("SendFrom"u8, proof.Key.SendFrom);
        json.WriteWrapped("Id"u8, (ulong)proof.Key.Id.Value);
        json.WriteEndObject();
        json.WriteWrapped("Secret"u8, proof.Secret.Value);
        json.WriteEndObject();
    }

    private static void Write(this Utf8JsonWriter json, ReadOnlySpan<byte> name, Designation designation)
    {
        json.WriteStartObject(name);
        json.WriteString("Designated"u8, designation.Designated.ToString());
        json.WriteString("Backup"u8, designation.Backup.ToString());
        json.WriteEndObject();
    }

    private static void Write(this Utf8JsonWriter json, ReadOnlySpan<byte> name, TimeSpan length) => json.WriteString(name, $"{length:c}");

    private static void WriteWrapped(this Utf8JsonWriter json, ReadOnlySpan<byte> name, long value)
    {
        json.WriteStartObject(name);
        json.WriteNumber("Value"u8, value);
        json.WriteEndObject();
    }

    private static void WriteWrapped(this Utf8JsonWriter json, ReadOnlySpan<byte> name, ulong value)
    {
        json.WriteStartObject(name);
        json.WriteNumber("Value"u8, value);
        json.WriteEndObject();
    }
}
