namespace Pawl.Protocol.Lsas;

/// <summary>RFC 2328 §12.1.7: covers the whole LSA but its age.</summary>
internal static class FletcherChecksum
{
    private const int AgeSize = 2;
    private const int Offset = 16;

    public static bool Holds(ReadOnlySpan<byte> lsa) => lsa.U16(Offset) != 0 && Sums(lsa) == (0, 0);

    public static void Fill(Span<byte> lsa)
    {
        lsa.Put16(Offset, 0);
        var (c0, c1) = Sums(lsa);
        var x = (((lsa.Length - Offset - 1) * c0) - c1) % 255;
        if (x <= 0)
            x += 255;
        var y = 510 - c0 - x;
        lsa[Offset] = (byte)x;
        lsa[Offset + 1] = (byte)(y > 255 ? y - 255 : y);
    }

    private static (long C0, long C1) Sums(ReadOnlySpan<byte> lsa)
    {
        long c0 = 0, c1 = 0;
        foreach (var octet in lsa[AgeSize..])
        {
            c0 += octet;
            c1 += c0;
        }

        return (c0 % 255, c1 % 255);
    }
}
