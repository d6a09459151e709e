using System.Text.Json.Serialization;

namespace Pawl.Protocol.Lsas;

/// <summary>
/// The types that both versions have go by OSPFv2's names and numbers. Any other type of OSPFv3's is its LS type, with
/// <see cref="LsaTypes.OnlyV3"/> added.
/// </summary>
public enum LsaType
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

    /// <summary>What tables and metrics call every type that has no name here.</summary>
    Unknown = LsaTypes.OnlyV3,
    Link = LsaTypes.OnlyV3 | 0x0008,
    Grace = LsaTypes.OnlyV3 | 0x000B,
    IntraAreaPrefix = LsaTypes.OnlyV3 | 0x2009,
    RouterInformation = LsaTypes.OnlyV3 | 0xA00C,
}

/// <summary>RFC 5340 A.4.2.1, in the order of its S bits.</summary>
public enum FloodingScope
{
    Link,
    Area,
    AutonomousSystem,

    /// <summary>It is not flooded: an unknown type of OSPFv2's, or the reserved scope of OSPFv3's.</summary>
    None,
}

public static class LsaTypes
{
    public const int OnlyV3 = 0x1_0000;

    private const int FloodIfUnknown = 0x8000;

    extension(LsaType type)
    {
        /// <summary>The scope that the type itself states.</summary>
        public FloodingScope StatedScope => type switch
        {
            LsaType.External or LsaType.OpaqueAs => FloodingScope.AutonomousSystem,
            (>= LsaType.Router and <= LsaType.AsbrSummary) or LsaType.Nssa or LsaType.OpaqueArea => FloodingScope.Area,
            LsaType.OpaqueLink => FloodingScope.Link,
            >= LsaType.Unknown => (FloodingScope)(((int)type >> 13) & 3),
            _ => FloodingScope.None,
        };

        /// <summary>RFC 5340 §4.5.2: an unknown type without the U-bit stays on its link.</summary>
        public FloodingScope Scope => type >= LsaType.Unknown && type != LsaType.IntraAreaPrefix && ((int)type & FloodIfUnknown) == 0
            ? FloodingScope.Link
            : type.StatedScope;

        public bool IsKnown => type != LsaType.Unknown && Enum.IsDefined(type);

        /// <summary>For tables and metrics.</summary>
        public LsaType Named => type.IsKnown ? type : LsaType.Unknown;

        /// <summary>RFC 3623 §3.2: a change of such an LSA is a change of the topology.</summary>
        public bool IsTopology => type is (>= LsaType.Router and <= LsaType.Nssa) or LsaType.IntraAreaPrefix;

        /// <summary>It is needed to draw an area's graph.</summary>
        public bool IsOfGraph => type is LsaType.Router or LsaType.Network or LsaType.IntraAreaPrefix;
    }
}
