using System.Text.Json.Serialization;

namespace Pawl.Protocol.Lsas;

/// <summary>RFC 2328 §12.1: what names an LSA, whichever its instance.</summary>
public readonly record struct LsaKey(LsaType Type, LinkStateId Id, RouterId Advertiser)
{
    public const int Size = 12;

    /// <summary>Sorts by type, then ID, then advertising router.</summary>
    [JsonIgnore]
    public UInt128 Order => new((uint)Type, ((ulong)Id.Value << 32) | Advertiser.Value);

    /// <summary>RFC 1765 limits these.</summary>
    [JsonIgnore]
    public bool IsNonDefaultExternal => Type == LsaType.External && Id != default;

    /// <summary>In OSPFv2, where a router has one.</summary>
    public static LsaKey OfRouter(RouterId router) => new(LsaType.Router, new(router.Value), router);

    // Seeded per process: keys come from the network, and must not be chosen to collide.
    public override int GetHashCode() => HashCode.Combine((int)Type, Id.Value, Advertiser.Value);

    public override string ToString() => $"{Type.Name()} {Id} from {Advertiser}";
}
