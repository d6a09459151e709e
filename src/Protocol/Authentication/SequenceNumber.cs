using System.Globalization;
using System.Text.Json.Serialization;

namespace Pawl.Protocol.Authentication;

/// <summary>RFC 7474 §2: a boot count above a counter. Under AuType 2 there is only the counter.</summary>
public readonly record struct SequenceNumber(ulong Value)
{
    [JsonIgnore]
    public uint BootCount => (uint)(Value >> 32);

    [JsonIgnore]
    public uint Counter => (uint)Value;

    public static SequenceNumber Of(uint bootCount, uint counter) => new(((ulong)bootCount << 32) | counter);

    public static bool operator <(SequenceNumber a, SequenceNumber b) => a.Value < b.Value;

    public static bool operator >(SequenceNumber a, SequenceNumber b) => a.Value > b.Value;

    public static bool operator <=(SequenceNumber a, SequenceNumber b) => a.Value <= b.Value;

    public static bool operator >=(SequenceNumber a, SequenceNumber b) => a.Value >= b.Value;

    public override string ToString() => BootCount == 0 ? Counter.ToString(CultureInfo.InvariantCulture) : $"{BootCount}:{Counter}";
}
