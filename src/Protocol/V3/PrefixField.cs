using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.V3;

/// <summary>RFC 5340 A.4.1: a length, options, 16 bits whose meaning depends on the LSA, and as many words as the length needs.</summary>
/// <param name="Prefix">Null if it is too long for the instance's family (RFC 5838 §2.3).</param>
/// <param name="Metric">The 16 bits. Only in an intra-area-prefix-LSA are they a metric.</param>
public readonly record struct PrefixField(Prefix? Prefix, PrefixOptions Options = PrefixOptions.None, ushort Metric = 0)
{
    public const int LargestSize = 20;

    /// <summary>The prefix, unless it is to be left out of the route calculation.</summary>
    public Prefix? Unicast => (Options & PrefixOptions.NoUnicast) != 0 || Prefix?.Address.IsIpv6LinkLocal == true ? null : Prefix;

    public int Size => SizeFor(Prefix?.Length ?? 0);

    /// <summary>The size of the field at the start of the bytes; null if it is malformed or cut short.</summary>
    public static int? SizeIn(ReadOnlySpan<byte> bytes) =>
        bytes is [<= 128 and var length, ..] && SizeFor(length) <= bytes.Length ? SizeFor(length) : null;

    /// <param name="bytes"><see cref="SizeIn"/> must have found a field there.</param>
    public static PrefixField Read(ReadOnlySpan<byte> bytes, IpFamily family)
    {
        Span<byte> address = stackalloc byte[16];
        bytes[4..SizeFor(bytes[0])].CopyTo(address);
        var read = ReadAddress(address, family);
        return new(bytes[0] <= read.Width ? new Prefix(read, bytes[0]) : null, (PrefixOptions)bytes[1], bytes.U16(2));
    }

    /// <summary>Whether so many fields fill the bytes exactly.</summary>
    public static bool Fill(ReadOnlySpan<byte> bytes, uint count)
    {
        for (; count > 0 && SizeIn(bytes) is { } size; count--)
            bytes = bytes[size..];
        return count == 0 && bytes.IsEmpty;
    }

    /// <param name="bytes">They must have passed <see cref="Fill"/>.</param>
    public static List<PrefixField> ReadAll(ReadOnlySpan<byte> bytes, IpFamily family)
    {
        List<PrefixField> fields = [];
        for (; !bytes.IsEmpty; bytes = bytes[SizeFor(bytes[0])..])
            fields.Add(Read(bytes, family));
        return fields;
    }

    /// <summary>A body with room for a fixed part, and then the fields.</summary>
    public static byte[] After(int fixedSize, IReadOnlyCollection<PrefixField> fields)
    {
        var body = new byte[fixedSize + fields.Sum(field => field.Size)];
        var at = fixedSize;
        foreach (var field in fields)
        {
            field.Write(body.AsSpan(at));
            at += field.Size;
        }

        return body;
    }

    /// <summary>RFC 5838 §2.5 and §2.6: an IPv4 address takes the first four of the 16 bytes.</summary>
    public static IpAddress ReadAddress(ReadOnlySpan<byte> bytes, IpFamily family) =>
        IpAddress.Read(bytes[..(family == IpFamily.Ipv4 ? 4 : 16)]);

    public void Write(Span<byte> bytes)
    {
        var prefix = Prefix.GetValueOrDefault();
        Span<byte> address = stackalloc byte[16];
        prefix.Address.Write(address);
        bytes[0] = prefix.Length;
        bytes[1] = (byte)Options;
        bytes.Put16(2, Metric);
        address[..(Size - 4)].CopyTo(bytes[4..]);
    }

    private static int SizeFor(int length) => 4 + (4 * ((length + 31) / 32));
}
