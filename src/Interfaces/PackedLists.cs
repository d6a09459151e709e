using System.Buffers;
using System.Buffers.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;

namespace Pawl.Interfaces;

/// <summary>
/// The lists that cross between silos with an item for each LSA. As JSON objects they would cost more than all that is done with
/// them, so each is one base64 string. A layout here never changes: a later release puts new facts into a new member of the message.
/// </summary>
internal static class PackedLists
{
    public static JsonConverter Arrivals { get; } = new Packed<Arrival>(
        (to, arrival) =>
        {
            to.Write(arrival.Lsa);
            to.Write(arrival.Requested);
        },
        from => new(from.ReadLsa(), from.ReadBoolean()));

    public static JsonConverter Receipts { get; } = new Packed<Receipt>(
        (to, receipt) =>
        {
            to.Write((byte)receipt.Outcome);
            to.Write7BitEncodedInt64(receipt.Version.Value);
            to.Write(receipt.Newer.HasValue);
            if (receipt.Newer is { } newer)
                to.Write(newer);
        },
        from => new((Outcome)from.ReadByte(), new(from.Read7BitEncodedInt64()), from.ReadBoolean() ? from.ReadLsa() : null));

    public static JsonConverter Floods { get; } = new Packed<FloodedLsa>(
        (to, flooded) =>
        {
            to.Write(flooded.Lsa);
            to.Write7BitEncodedInt64(flooded.Version.Value);
            to.Write(flooded.From);
            to.Write(flooded.IsChange);
        },
        from => new(
            from.ReadLsa(),
            new(from.Read7BitEncodedInt64()),
            from.ReadSender(),
            from.ReadBoolean()));

    private static void Write(this BinaryWriter to, Lsa lsa)
    {
        var bytes = lsa.Length <= 256 ? stackalloc byte[lsa.Length] : new byte[lsa.Length];
        lsa.Pack(bytes);
        to.Write7BitEncodedInt(bytes.Length);
        to.Write(bytes);
    }

    private static Lsa ReadLsa(this BinaryReader from) => Lsa.Unpack(from.ReadBytes(from.Read7BitEncodedInt()));

    /// <summary>The first byte is 0 for none, 1 for an IPv4 address and 2 for an IPv6 address.</summary>
    private static void Write(this BinaryWriter to, NeighborKey? sender)
    {
        to.Write((byte)(sender?.Address.Family + 1 ?? 0));
        if (sender is not var (router, address))
            return;
        to.Write(router.Value);
        if (address.Family == IpFamily.Ipv4)
            to.Write(address.ToIpv4().Value);
        else
            to.Write(address.ToBytes());
    }

    private static NeighborKey? ReadSender(this BinaryReader from) => from.ReadByte() switch
    {
        0 => null,
        1 => new(new(from.ReadUInt32()), new(from.ReadUInt32())),
        _ => new(new(from.ReadUInt32()), IpAddress.Read(from.ReadBytes(16))),
    };

    /// <summary>Keeps its buffers off the large object heap, where each would be memory that the kernel has yet to provide.</summary>
    private sealed class Packed<T>(Action<BinaryWriter, T> write, Func<BinaryReader, T> read) : JsonConverter<ValueList<T>>
    {
        private const int Piece = 3000;

        public override ValueList<T> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var bytes = ArrayPool<byte>.Shared.Rent(reader.HasValueSequence ? (int)reader.ValueSequence.Length : reader.ValueSpan.Length);
            try
            {
                if (Base64.DecodeFromUtf8InPlace(bytes.AsSpan(0, reader.CopyString(bytes)), out var length) != OperationStatus.Done)
                    throw new JsonException("A packed list is not base64.");
                using var from = new BinaryReader(new MemoryStream(bytes, 0, length));
                return Enumerable.Repeat(from, from.Read7BitEncodedInt()).Select(read).ToValueList();
            }
            finally
            {
                ArrayPool<byte>.Shared.Return(bytes);
            }
        }

        public override void Write(Utf8JsonWriter writer, ValueList<T> value, JsonSerializerOptions options)
        {
            var bytes = new MemoryStream();
            using var to = new BinaryWriter(bytes);
            to.Write7BitEncodedInt(value.Count);
            foreach (var item in value)
            {
                write(to, item);
                if (bytes.Length >= Piece)
                    Pass(bytes, writer, isLast: false);
            }

            Pass(bytes, writer, isLast: true);
        }

        private static void Pass(MemoryStream bytes, Utf8JsonWriter writer, bool isLast)
        {
            writer.WriteBase64StringSegment(bytes.GetBuffer().AsSpan(0, (int)bytes.Length), isLast);
            bytes.SetLength(0);
        }
    }
}
