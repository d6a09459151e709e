using System.Reflection;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Placement;
using Orleans.Serialization;
using Orleans.Serialization.Invocation;
using Pawl.Grains;
using Pawl.Interfaces.Grains;
using Pawl.Silo.Hosting;
using Pawl.Silo.Tests.Messages;

namespace Pawl.Silo.Tests.Releases;

/// <summary>What passes between silos: each grain method's request and reply, and the exceptions that grains throw.</summary>
internal static class SiloFormats
{
    private static readonly Serializer Serializer =
        new ServiceCollection().AddMessages().BuildServiceProvider().GetRequiredService<Serializer>();

    private static readonly Type[] RequestTypes =
        [.. typeof(IRouterGrain).Assembly.GetTypes().Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(IInvokable)))];

    /// <summary>Orleans carries only the exceptions of System and Microsoft namespaces, and its own. Pawl's own cannot cross.</summary>
    private static readonly Exception[] Failures =
    [
        new IOException("The store does not answer."),
        new InvalidOperationException("A fault.", new TimeoutException("Its cause.")),
        new OperationCanceledException("The grain is ending."),
        new SiloUnavailableException("The silo is gone."),
    ];

    public static IEnumerable<Format> All => RequestTypes.SelectMany(FormatsOf).OrderBy(format => format.Name, StringComparer.Ordinal)
        .Append(new(
            "exception",
            () => Failures.Select(failure => Serializer.SerializeToArray<object>(Response.FromException(failure))),
            Rewrite<Response>,
            bytes => TypeNames(OrleansFields.Parse(bytes))));

    /// <summary>
    /// What the bytes alone do not show: which grain type serves each interface and how it is placed, and what each number of an
    /// enum stands for. An enum is known by its members, so its type may be renamed.
    /// </summary>
    public static JsonObject Names()
    {
        HashSet<Type> reached = [];
        foreach (var method in RequestTypes.Select(type => NewRequest(type).GetMethod()))
        {
            foreach (var type in method.GetParameters().Select(parameter => parameter.ParameterType).Append(method.ReturnType))
                Reach(type, reached);
        }

        var grains = typeof(Deployment).Assembly.GetTypes().Concat(typeof(SiloHost).Assembly.GetTypes())
            .Where(type => !type.IsAbstract && type.IsSubclassOf(typeof(Grain)));
        return new()
        {
            ["grains"] = Sorted(grains.Select(DescribeGrain)),
            ["enums"] = new JsonArray([.. reached.Where(type => type.IsEnum).OrderBy(type => type.Name).Select(DescribeEnum)]),
        };
    }

    private static IEnumerable<Format> FormatsOf(Type requestType)
    {
        var method = NewRequest(requestType).GetMethod();
        var name = $"{AliasOf(method.DeclaringType!)}/{AliasOf(method)}";
        yield return new(name, () => Variants(samples => Fill(NewRequest(requestType), samples)), Rewrite<IInvokable>, OrleansFields.Parse);
        if (method.ReturnType.GenericTypeArguments is not [var result])
            yield break;

        var replyFormat = new Func<string, Format>(ReplyFormat<int>).Method.GetGenericMethodDefinition().MakeGenericMethod(result);
        yield return (Format)replyFormat.Invoke(null, [$"{name}/reply"])!;
    }

    private static Format ReplyFormat<T>(string name) => new(
        name,
        () => Variants(samples => Response.FromResult((T)samples.Of(typeof(T))!)),
        Rewrite<Response<T>>,
        OrleansFields.Parse);

    private static IInvokable NewRequest(Type type) => (IInvokable)Activator.CreateInstance(type)!;

    private static IInvokable Fill(IInvokable request, Samples samples)
    {
        foreach (var parameter in request.GetMethod().GetParameters().Where(it => it.ParameterType != typeof(CancellationToken)))
            request.SetArgument(parameter.Position, samples.Of(parameter.ParameterType)!);
        return request;
    }

    private static IEnumerable<byte[]> Variants(Func<Samples, object> make) =>
        Enumerable.Range(0, Samples.Variants).Select(variant => Serializer.SerializeToArray(make(new(variant))));

    private static byte[] Rewrite<T>(byte[] bytes) => Serializer.SerializeToArray<object>((T)Serializer.Deserialize<object>(bytes)!);

    /// <summary>An exception gains a stack trace each time that it is read, so only what identifies it can be compared.</summary>
    private static JsonArray TypeNames(JsonNode fields) => Sorted(
        fields.ToJsonString().Split('"').Where(text => text.Contains("Exception", StringComparison.Ordinal) && !text.Contains("%0A")));

    private static string? AliasOf(MemberInfo member) => member.GetCustomAttribute<AliasAttribute>()?.Alias;

    private static JsonArray Sorted(IEnumerable<string> lines) => [.. lines.Order(StringComparer.Ordinal).Select(line => (JsonNode)line)];

    private static string DescribeGrain(Type grain) =>
        $"{grain.GetCustomAttribute<GrainTypeAttribute>()?.GetGrainType(null!, grain)} serves "
            + $"{string.Join(", ", grain.GetInterfaces().Select(AliasOf).OfType<string>())}, placed by "
            + (grain.GetCustomAttribute<PlacementAttribute>()?.PlacementStrategy.GetType().Name ?? "default");

    /// <summary>A member that is renamed keeps its released name by <see cref="JsonStringEnumMemberNameAttribute"/>.</summary>
    private static JsonNode DescribeEnum(Type type)
    {
        var nameOf = typeof(Names).GetMethod(nameof(Protocol.Values.Names.Name))!.MakeGenericMethod(type);
        return new JsonObject(Enum.GetValues(type).Cast<Enum>().Distinct().Select(value =>
            KeyValuePair.Create((string)nameOf.Invoke(null, [value])!, JsonNode.Parse(value.ToString("D")))));
    }

    private static void Reach(Type type, HashSet<Type> reached)
    {
        if (!reached.Add(type))
            return;

        var parts = type.GenericTypeArguments.Append(type.GetElementType());
        if (type.Namespace?.StartsWith("Pawl.", StringComparison.Ordinal) == true)
        {
            parts = parts
                .Concat(type.GetCustomAttributes<JsonDerivedTypeAttribute>().Select(derived => derived.DerivedType))
                .Concat(type.GetProperties().Where(it => !it.IsDefined(typeof(JsonIgnoreAttribute))).Select(it => it.PropertyType));
        }

        foreach (var part in parts.OfType<Type>())
            Reach(part, reached);
    }
}
