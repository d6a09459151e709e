namespace Pawl.Fuzz;

/// <summary>An input as a row of steps: a control byte, a length of two bytes, and that many bytes or all that are left.</summary>
internal static class Steps
{
    private const int HeaderSize = 3;
    private const int Most = 32;

    public static byte[] Write(int control, byte[] bytes) => [(byte)control, (byte)(bytes.Length >> 8), (byte)bytes.Length, .. bytes];

    public static IEnumerable<(byte Control, byte[] Bytes)> Read(byte[] input)
    {
        for (var (at, count) = (0, 0); at + HeaderSize <= input.Length && count < Most; count++)
        {
            var end = Math.Min(at + HeaderSize + input.U16(at + 1), input.Length);
            yield return (input[at], input[(at + HeaderSize)..end]);
            at = end;
        }
    }
}
