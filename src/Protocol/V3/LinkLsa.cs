using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.V3;

/// <summary>RFC 5340 A.4.9: what a router tells the others on one link. Its link state ID is its interface ID there.</summary>
public readonly struct LinkLsa(Lsa lsa)
{
    private const int FixedSize = 24;

    public byte Priority => lsa.Body[0];

    public OspfOptions Options => V3Options.Read(lsa.Body);

    /// <summary>What the others forward to: the link-local address, or under RFC 5838 an IPv4 address.</summary>
    public IpAddress Address => PrefixField.ReadAddress(lsa.Body[4..], lsa.Protocol.Family);

    public List<PrefixField> Prefixes => PrefixField.ReadAll(lsa.Body[FixedSize..], lsa.Protocol.Family);

    /// <summary>The address, if traffic can be sent to it.</summary>
    public IpAddress? Gateway => Address is { IsUnspecified: false, IsMulticast: false, IsLoopback: false } usable ? usable : null;

    public static byte[] Body(byte priority, OspfOptions options, IpAddress address, IReadOnlyCollection<PrefixField> prefixes)
    {
        var body = PrefixField.After(FixedSize, prefixes);
        V3Options.Write(body, priority, options);
        address.Write(body.AsSpan(4));
        body.Put32(20, (uint)prefixes.Count);
        return body;
    }

    /// <summary>Null if the router has none on that link, or has flushed it.</summary>
    internal static LinkLsa? Find(LinkStateDatabase database, Scope link, RouterId router, uint interfaceId) =>
        database.Find(link, new(LsaType.Link, new(interfaceId), router)) is { Lsa.IsMaxAge: false } entry ? new(entry.Lsa) : null;

    internal static bool IsWellFormed(Lsa lsa) => lsa.Body.Length >= FixedSize && PrefixField.Fill(lsa.Body[FixedSize..], lsa.Body.U32(20));
}
