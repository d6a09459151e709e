using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.V3;

/// <summary>RFC 5340 A.4.7, and the NSSA-LSA of A.4.8, which has the same form.</summary>
public static class V3ExternalLsa
{
    private const byte Type2Bit = 4;
    private const byte ForwardingBit = 2;
    private const byte TagBit = 1;

    public static ExternalPath PathOf(Lsa lsa)
    {
        var body = lsa.Body;
        var rest = body[(4 + PrefixField.SizeIn(body[4..])!.Value)..];
        var hasForwarding = (body[0] & ForwardingBit) != 0;
        var forwarding = hasForwarding ? PrefixField.ReadAddress(rest, lsa.Protocol.Family) : IpAddress.None;
        return new(
            (body[0] & Type2Bit) != 0,
            body.U32(0) & Lsa.Unreachable,
            forwarding.IsUnspecified ? IpAddress.None : forwarding,
            (body[0] & TagBit) != 0 ? rest.U32(hasForwarding ? 16 : 0) : 0,
            ((PrefixOptions)body[5]).HasFlag(PrefixOptions.Propagate));
    }

    public static byte[] Body(Prefix prefix, in ExternalPath path)
    {
        var field = new PrefixField(prefix, path.Propagates ? PrefixOptions.Propagate : PrefixOptions.None);
        var bits = (path.IsType2 ? Type2Bit : 0) | (path.ForwardingAddress.IsUnspecified ? 0 : ForwardingBit)
            | (path.Tag == 0 ? 0 : TagBit);
        var body = new byte[4 + field.Size + OptionalSize(bits)];
        body.Put32(0, ((uint)bits << 24) | Math.Min(path.Metric, Lsa.Unreachable));
        field.Write(body.AsSpan(4));
        if ((bits & ForwardingBit) != 0)
            path.ForwardingAddress.Write(body.AsSpan(4 + field.Size));
        if ((bits & TagBit) != 0)
            body.Put32(body.Length - 4, path.Tag);
        return body;
    }

    /// <summary>A referenced link state ID may follow. Nothing defines its use, so it is not looked for.</summary>
    internal static bool IsWellFormed(Lsa lsa) =>
        lsa.Body.Length >= 4 && 4 + PrefixField.SizeIn(lsa.Body[4..]) + OptionalSize(lsa.Body[0]) <= lsa.Body.Length;

    private static int OptionalSize(int bits) => ((bits & ForwardingBit) != 0 ? 16 : 0) + ((bits & TagBit) != 0 ? 4 : 0);
}
