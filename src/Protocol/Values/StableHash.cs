namespace Pawl.Protocol.Values;

/// <summary>FNV-1a, for numbers that must come out the same in every process and every release.</summary>
internal static class StableHash
{
    public static uint Of(ReadOnlySpan<byte> bytes)
    {
        var hash = 2_166_136_261;
        foreach (var octet in bytes)
            hash = (hash ^ octet) * 16_777_619;
        return hash;
    }
}
