using System.Text.Json.Serialization;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Lsas;

/// <summary>An LSA's body, decoded. A member that the LSA's type does not have is null. The JSON names are published in the API.</summary>
public sealed record LsaDetails
{
    /// <summary>The router-LSA's bits that are set, one an item.</summary>
    [JsonPropertyName("bits")]
    public ValueList<RouterBits>? Bits { get; init; }

    [JsonPropertyName("links")]
    public ValueList<RouterLink>? Links { get; init; }

    [JsonPropertyName("mask")]
    public Ipv4Address? Mask { get; init; }

    /// <summary>Null too where the mask is not contiguous.</summary>
    [JsonPropertyName("prefix")]
    public Prefix? Prefix { get; init; }

    [JsonPropertyName("attached-routers")]
    public ValueList<RouterId>? AttachedRouters { get; init; }

    [JsonPropertyName("metric")]
    public uint? Metric { get; init; }

    /// <summary>1 or 2.</summary>
    [JsonPropertyName("metric-type")]
    public int? MetricType { get; init; }

    [JsonPropertyName("forwarding-address")]
    public IpAddress? ForwardingAddress { get; init; }

    [JsonPropertyName("tag")]
    public uint? Tag { get; init; }

    [JsonPropertyName("opaque-type")]
    public byte? OpaqueType { get; init; }

    [JsonPropertyName("opaque-id")]
    public uint? OpaqueId { get; init; }

    [JsonPropertyName("host-name")]
    public string? HostName { get; init; }

    /// <summary>In seconds.</summary>
    [JsonPropertyName("grace-period")]
    public uint? GracePeriod { get; init; }

    [JsonPropertyName("restart-reason")]
    public RestartReason? RestartReason { get; init; }

    [JsonPropertyName("interface-address")]
    public IpAddress? InterfaceAddress { get; init; }

    /// <summary>This member and those below are OSPFv3's.</summary>
    [JsonPropertyName("options")]
    public ValueList<OspfOptions>? Options { get; init; }

    [JsonPropertyName("prefix-options")]
    public ValueList<PrefixOptions>? PrefixOptions { get; init; }

    [JsonPropertyName("prefixes")]
    public ValueList<PrefixDetails>? Prefixes { get; init; }

    /// <summary>The router-LSA or network-LSA that the prefixes belong to.</summary>
    [JsonPropertyName("referenced-type")]
    public LsaType? ReferencedType { get; init; }

    [JsonPropertyName("referenced-id")]
    public LinkStateId? ReferencedId { get; init; }

    [JsonPropertyName("boundary-router")]
    public RouterId? BoundaryRouter { get; init; }

    [JsonPropertyName("priority")]
    public byte? Priority { get; init; }

    /// <summary>Of an LSA whose type is unknown, as on the wire.</summary>
    [JsonPropertyName("ls-type")]
    public string? LsType { get; init; }

    /// <summary><paramref name="lsa"/> must have passed <see cref="Lsa.Check"/>.</summary>
    public static LsaDetails Of(Lsa lsa) => lsa.Format.DetailsOf(lsa);

    public override string ToString()
    {
        string?[] parts =
        [
            Bits is { Count: > 0 } bits ? string.Join(' ', bits.Select(bit => bit.Name())) : null,
            Links is { Count: 0 } ? "no links" : null,
            .. (Links ?? []).Select(Describe),
            Prefix?.ToString() ?? Labelled("mask", Mask),
            AttachedRouters is { } routers ? string.Join(' ', ["routers", .. routers.Select(router => router.ToString())]) : null,
            PrefixOptions is { Count: > 0 } options ? string.Join(' ', options.Select(option => option.Name())) : null,
            ReferencedType == LsaType.Network ? $"of network {ReferencedId}" : null,
            Labelled("router", BoundaryRouter),
            Labelled("type", MetricType),
            Metric == Lsa.Unreachable ? "unreachable" : Labelled("metric", Metric),
            ForwardingAddress == IpAddress.None ? null : Labelled("via", ForwardingAddress),
            Tag == 0 ? null : Labelled("tag", Tag),
            Labelled("opaque type", OpaqueType),
            Labelled("id", OpaqueId),
            HostName is null ? null : $"name {HostName}",
            GracePeriod is { } seconds ? $"grace period {seconds} s" : null,
            RestartReason is { } reason ? $"reason {reason.Name()}" : null,
            Labelled("interface", InterfaceAddress),
            .. (Prefixes ?? []).Select(prefix => prefix.ToString()),
            LsType is null ? null : $"LS type {LsType}",
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    private static string? Labelled<T>(string label, T? value)
        where T : struct => value is null ? null : $"{label} {value}";

    private static string Describe(RouterLink link) =>
        link.Type == RouterLinkType.Stub && Values.Prefix.FromMask(link.Id, link.Data) is { } prefix
            ? $"stub {prefix} cost {link.Cost}"
            : $"{link.Type.Name()} {link.Id} ({link.Data}) cost {link.Cost}";

    /// <summary>The members of a grace-LSA or of router information, if it is one.</summary>
    internal static LsaDetails OfTlvs(Lsa lsa)
    {
        var grace = new GraceLsa(lsa);
        return GraceLsa.Is(lsa.Key)
            ? new() { GracePeriod = grace.Period, RestartReason = grace.Reason, InterfaceAddress = grace.Address }
            : new() { HostName = RouterInformation.NameIn(lsa) };
    }

    internal static LsaDetails Of(Prefix? prefix, ExternalPath path) => new()
    {
        Prefix = prefix,
        Metric = path.Metric,
        MetricType = path.IsType2 ? 2 : 1,
        ForwardingAddress = path.ForwardingAddress,
        Tag = path.Tag,
    };

    internal static ValueList<T> Flags<T>(T set)
        where T : struct, Enum => [.. Enum.GetValues<T>().Where(flag => !flag.Equals(default(T)) && set.HasFlag(flag))];
}

/// <summary>RFC 5340 A.4.1.1.</summary>
[Flags]
public enum PrefixOptions : byte
{
    None = 0,
    NoUnicast = 0x01,
    LocalAddress = 0x02,
    Propagate = 0x08,
    Down = 0x10,
}

/// <summary>One prefix of a link-LSA or an intra-area-prefix-LSA.</summary>
public sealed record PrefixDetails(
    [property: JsonPropertyName("prefix")] Prefix Prefix,
    [property: JsonPropertyName("metric")] ushort? Metric,
    [property: JsonPropertyName("options")] ValueList<PrefixOptions> Options)
{
    public override string ToString() =>
        string.Join(' ', [Metric is null ? $"{Prefix}" : $"{Prefix} cost {Metric}", .. Options.Select(option => option.Name())]);
}
