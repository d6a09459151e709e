using System.Text.Json.Serialization;

namespace Pawl.Protocol.Lsas;

public enum LsaType : byte
{
    Router = 1,
    Network = 2,
    Summary = 3,
    [JsonStringEnumMemberName("asbr-summary")]
    AsbrSummary = 4,
    External = 5,
    Nssa = 7,
    OpaqueLink = 9,
    OpaqueArea = 10,
    OpaqueAs = 11,
}

/// <summary>RFC 2328 §12.1: what names an LSA, whichever its instance.</summary>
public readonly record struct LsaKey(LsaType Type, Ipv4Address Id, RouterId Advertiser)
{
    public const int Size = 12;

    /// <summary>Sorts by type, then ID, then advertising router.</summary>
    [JsonIgnore]
    public UInt128 Order => new((byte)Type, ((ulong)Id.Value << 32) | Advertiser.Value);

    /// <summary>RFC 1765 limits these.</summary>
    [JsonIgnore]
    public bool IsNonDefaultExternal => Type == LsaType.External && Id != Ipv4Address.Any;

    public static LsaKey OfRouter(RouterId router) => new(LsaType.Router, new(router.Value), router);

    // Seeded per process: keys come from the network, and must not be chosen to collide.
    public override int GetHashCode() => HashCode.Combine((byte)Type, Id.Value, Advertiser.Value);

    public override string ToString() => $"{Type.Name()} {Id} from {Advertiser}";
}
