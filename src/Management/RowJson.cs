using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Bfd;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.History;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routing;

namespace Pawl.Management;

/// <summary>
/// <see cref="ManagementJson"/> without reflection, for what <c>pawl show</c> reads and an edge answers. Those run as native code, which
/// cannot make a converter at run time, so each enum and each list in a row is named here. A test finds any that is missing.
/// </summary>
public static class RowJson
{
    internal static JsonSerializerOptions Options { get; } = Spell(new()
    {
        TypeInfoResolver = RowTypes.Default,
        Converters =
        {
            Words<NeighborState>(), Words<InterfaceState>(), Words<NetworkType>(), Words<AuthenticationMode>(), Words<Algorithm>(),
            Words<KeyDirection>(), Words<KeyPreparation>(), Words<KeyStatus>(), Words<RoutingProtocol>(), Words<BfdState>(),
            Words<BfdDiagnostic>(), Words<RouteType>(), Words<SelectionResult>(), Words<PolicyEffect>(), Words<CostKind>(),
            Words<LsaType>(), Words<RouterBits>(), Words<RouterLinkType>(), Words<OspfOptions>(), Words<PrefixOptions>(),
            Words<RestartReason>(), Words<AlarmKind>(), Words<ClusterPart>(), Words<EventKind>(),
            List<RouterBits>(), List<RouterLink>(), List<RouterId>(), List<OspfOptions>(), List<PrefixOptions>(), List<PrefixDetails>(),
            List<Prefix>(),
        },
    });

    public static JsonTypeInfo<T> Of<T>() => (JsonTypeInfo<T>)Options.GetTypeInfo(typeof(T));

    internal static JsonSerializerOptions Spell(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.KebabCaseLower;
        options.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;
        options.RespectNullableAnnotations = true;

        // The default would spell out every backtick and apostrophe of a hint, for the sake of HTML.
        options.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        return options;
    }

    private static JsonStringEnumConverter<T> Words<T>()
        where T : struct, Enum => new(JsonNamingPolicy.KebabCaseLower);

    private static ValueListConverter<T> List<T>() => new();
}

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(NeighborRow))]
[JsonSerializable(typeof(InterfaceRow))]
[JsonSerializable(typeof(BfdRow))]
[JsonSerializable(typeof(RouteRow[]))]
[JsonSerializable(typeof(AnnouncementRow))]
[JsonSerializable(typeof(DatabaseRow))]
[JsonSerializable(typeof(KeyRow))]
[JsonSerializable(typeof(AlarmRow))]
[JsonSerializable(typeof(ConfigRow))]
[JsonSerializable(typeof(ClusterRow))]
[JsonSerializable(typeof(FlapRow))]
[JsonSerializable(typeof(ExplanationRow[]))]
[JsonSerializable(typeof(Summary))]
[JsonSerializable(typeof(MessageBody))]
[JsonSerializable(typeof(JsonElement[]))]
[JsonSerializable(typeof(RouterBits[]))]
[JsonSerializable(typeof(RouterLink[]))]
[JsonSerializable(typeof(RouterId[]))]
[JsonSerializable(typeof(OspfOptions[]))]
[JsonSerializable(typeof(PrefixOptions[]))]
[JsonSerializable(typeof(PrefixDetails[]))]
[JsonSerializable(typeof(Prefix[]))]
internal sealed partial class RowTypes : JsonSerializerContext;
