using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Orleans.Serialization.Buffers;
using Orleans.Serialization.WireProtocol;

namespace Pawl.Silo.Tests.Releases;

/// <summary>Parses what Orleans's serializer writes into a tree. It resolves no type, so each type's name stays as it was sent.</summary>
internal static class OrleansFields
{
    public static JsonNode Parse(byte[] bytes)
    {
        var reader = Reader.Create(bytes, session: null!);
        return ReadField(ref reader, new(reader.ReadByte()), out _);
    }

    private static JsonObject ReadField<T>(ref Reader<T> reader, Tag tag, out uint idDelta)
    {
        idDelta = tag.HasExtendedFieldId ? reader.ReadVarUInt32() : tag.FieldIdDelta;
        var type = tag.SchemaType switch
        {
            SchemaType.Expected => "expected",
            SchemaType.Encoded => ReadTypeName(ref reader),
            var numbered => $"{numbered} {reader.ReadVarUInt32()}",
        };
        JsonNode? value = tag.WireType switch
        {
            WireType.TagDelimited => ReadFields(ref reader),
            WireType.LengthPrefixed => JsonOrBytes(reader.ReadBytes(reader.ReadVarUInt32())),
            WireType.Fixed32 => reader.ReadUInt32(),
            WireType.Fixed64 => reader.ReadUInt64(),
            _ => reader.ReadVarUInt64(),
        };
        return new() { ["type"] = type, [$"{tag.WireType}"] = value };
    }

    /// <summary>Each level of a class hierarchy numbers its fields from zero.</summary>
    private static JsonObject ReadFields<T>(ref Reader<T> reader)
    {
        JsonObject fields = [];
        var level = 0;
        var id = 0u;
        while (true)
        {
            var tag = new Tag(reader.ReadByte());
            if (tag.WireType != WireType.Extended)
            {
                var field = ReadField(ref reader, tag, out var idDelta);
                id += idDelta;

                // The items of an array share one id.
                if (fields[$"{level}:{id}"] is JsonArray items)
                    items.Add(field);
                else
                    fields[$"{level}:{id}"] = new JsonArray(field);
            }
            else if (tag.ExtendedWireType == ExtendedWireType.EndBaseFields)
            {
                level++;
                id = 0;
            }
            else
            {
                return fields;
            }
        }
    }

    private static string ReadTypeName<T>(ref Reader<T> reader)
    {
        const int VersionAndHash = 5;
        reader.Skip(VersionAndHash);
        return Encoding.UTF8.GetString(reader.ReadBytes(reader.ReadVarUInt32()));
    }

    private static JsonNode? JsonOrBytes(byte[] bytes)
    {
        try
        {
            return JsonNode.Parse(bytes);
        }
        catch (JsonException)
        {
            return GoldenFile.Escape(bytes);
        }
    }
}
