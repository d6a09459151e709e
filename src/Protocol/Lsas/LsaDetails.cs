using System.Text.Json.Serialization;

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
    public Ipv4Address? ForwardingAddress { get; init; }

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
    public Ipv4Address? InterfaceAddress { get; init; }

    /// <summary><paramref name="lsa"/> must have passed <see cref="Lsa.Check"/>.</summary>
    public static LsaDetails Of(Lsa lsa) => lsa.Key.Type switch
    {
        LsaType.Router => Of(new RouterLsa(lsa)),
        LsaType.Network => Of(new NetworkLsa(lsa)),
        LsaType.Summary => Of(new SummaryLsa(lsa)),
        LsaType.AsbrSummary => new() { Metric = new SummaryLsa(lsa).Metric },
        LsaType.External or LsaType.Nssa => Of(new ExternalLsa(lsa)),
        LsaType.OpaqueLink or LsaType.OpaqueArea or LsaType.OpaqueAs => OfOpaque(lsa),
        _ => new(),
    };

    public override string ToString()
    {
        string?[] parts =
        [
            Bits is { Count: > 0 } bits ? string.Join(' ', bits.Select(bit => bit.Name())) : null,
            Links is { Count: 0 } ? "no links" : null,
            .. (Links ?? []).Select(Describe),
            Prefix?.ToString() ?? Labelled("mask", Mask),
            AttachedRouters is { } routers ? string.Join(' ', ["routers", .. routers.Select(router => router.ToString())]) : null,
            Labelled("type", MetricType),
            Metric == SummaryLsa.Unreachable ? "unreachable" : Labelled("metric", Metric),
            ForwardingAddress == Ipv4Address.Any ? null : Labelled("via", ForwardingAddress),
            Tag == 0 ? null : Labelled("tag", Tag),
            Labelled("opaque type", OpaqueType),
            Labelled("id", OpaqueId),
            HostName is null ? null : $"name {HostName}",
            GracePeriod is { } seconds ? $"grace period {seconds} s" : null,
            RestartReason is { } reason ? $"reason {reason.Name()}" : null,
            Labelled("interface", InterfaceAddress),
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    private static string? Labelled<T>(string label, T? value)
        where T : struct => value is null ? null : $"{label} {value}";

    private static string Describe(RouterLink link) =>
        link.Type == RouterLinkType.Stub && Values.Prefix.FromMask(link.Id, link.Data) is { } prefix
            ? $"stub {prefix} cost {link.Cost}"
            : $"{link.Type.Name()} {link.Id} ({link.Data}) cost {link.Cost}";

    private static LsaDetails Of(RouterLsa router)
    {
        List<RouterLink> links = [];
        foreach (var link in router.Links)
            links.Add(link);
        var bits = Enum.GetValues<RouterBits>().Where(bit => (router.Bits & bit) != 0);
        return new() { Bits = bits.ToValueList(), Links = links.ToValueList() };
    }

    private static LsaDetails Of(NetworkLsa network) => new()
    {
        Mask = network.Mask,
        Prefix = network.Prefix,
        AttachedRouters = Enumerable.Range(0, network.Count).Select(index => network[index]).ToValueList(),
    };

    private static LsaDetails Of(SummaryLsa summary) => new() { Mask = summary.Mask, Prefix = summary.Prefix, Metric = summary.Metric };

    private static LsaDetails Of(ExternalLsa external) => new()
    {
        Mask = external.Mask,
        Prefix = external.Prefix,
        Metric = external.Metric,
        MetricType = external.IsType2 ? 2 : 1,
        ForwardingAddress = external.ForwardingAddress,
        Tag = external.Tag,
    };

    private static LsaDetails OfOpaque(Lsa lsa)
    {
        var details = new LsaDetails
        {
            OpaqueType = OpaqueLsa.TypeOf(lsa.Key),
            OpaqueId = lsa.Key.Id.Value & 0xFFFFFF,
            HostName = RouterInformation.NameIn(lsa),
        };
        var grace = new GraceLsa(lsa);
        return GraceLsa.Is(lsa.Key)
            ? details with { GracePeriod = grace.Period, RestartReason = grace.Reason, InterfaceAddress = grace.Address }
            : details;
    }
}
