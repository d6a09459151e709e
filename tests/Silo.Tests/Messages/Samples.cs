using System.Collections;
using System.Globalization;
using System.Net;
using System.Reflection;
using System.Text.Json.Serialization;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;

namespace Pawl.Silo.Tests.Messages;

/// <summary>
/// Makes a value of any message type with no member left at its default, so that a member which is lost shows. Numbers and strings
/// all differ, so that two members which are swapped show too.
/// </summary>
/// <param name="variant">Chooses among the derived types of an abstract one.</param>
internal sealed class Samples(int variant, bool withOspfv3 = false)
{
    /// <summary>At least as many as any abstract message has derived types.</summary>
    public const int Variants = 16;

    private const string Traceparent = "00-0102030405060708090a0b0c0d0e0f10-0102030405060708-01";

    private static readonly object[] Leaves =
    [
        true, 0.5, TimeSpan.FromSeconds(7), DateTimeOffset.UnixEpoch.AddDays(7), DateTime.UnixEpoch.AddDays(7),
        Guid.Parse("01020304-0506-0708-090a-0b0c0d0e0f10"), new ReadOnlyMemory<byte>([7]), new Secret([7]), new EdgeName("edge"),
        new InterfaceName(new("edge"), "eth0"), SiloAddress.New(IPAddress.Loopback, 7, 7),
    ];

    private readonly Stack<Type> _within = [];
    private int _count;

    private Lsa AnLsa => Lsa.Create(
        new(LsaType.Router, new(1), new(1)), default, LsaSequence.Max, [0, 0, 0, 0], withOspfv3 ? RoutingProtocol.Ospfv3 : default)
        .AgedBy(5);

    /// <summary>Every field's value, however deep, each on a line with its path.</summary>
    public static IEnumerable<string> Describe(object? value, string path = "") => value switch
    {
        Lsa lsa => [$"{path} = {lsa.Protocol} {lsa} {Convert.ToHexString(lsa.Body)}"],
        ReadOnlyMemory<byte> bytes => Describe(bytes.ToArray(), path),
        IEnumerable items and not string => items.Cast<object>().SelectMany((item, index) => Describe(item, $"{path}[{index}]")),
        not (null or Enum) when value.GetType().Namespace!.StartsWith("Pawl.", StringComparison.Ordinal) =>
            Fields(value.GetType()).SelectMany(field => Describe(field.GetValue(value), $"{path}.{field.Name}"))
                .Prepend($"{path} is {value.GetType().Name}"),
        _ => [$"{path} = {value}"],
    };

    public object? Of(Type type)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (Array.Find(Leaves, leaf => leaf.GetType() == type) is { } known)
            return known;
        if (type == typeof(Lsa) || type == typeof(LsaHeader))
            return type == typeof(Lsa) ? AnLsa : AnLsa.Header;
        if (type == typeof(Prefix))
            return Prefix.Parse(withOspfv3 ? "2001:db8:7::/48" : "10.7.0.0/16");
        if (type == typeof(IpAddress))
            return new IpAddress(withOspfv3 ? IpFamily.Ipv6 : IpFamily.Ipv4, (uint)Of(typeof(uint))!);
        if (type == typeof(string))
            return $"text{++_count}";
        if (type.IsPrimitive)
            return Convert.ChangeType((_count++ % 200) + 1, type, CultureInfo.InvariantCulture);
        if (type.IsEnum)
            return Enum.GetValues(type).Cast<object>().Last();
        if (type.IsAbstract && type.GetCustomAttributes<JsonDerivedTypeAttribute>().ToList() is [_, ..] derived)
            return Of(derived[variant % derived.Count].DerivedType);
        if (type.IsArray)
            return ArrayOf(type.GetElementType()!);
        return type.GenericTypeArguments switch
        {
            [var item] when type.GetGenericTypeDefinition() == typeof(ValueList<>) =>
                typeof(ValueList).GetMethod(nameof(ValueList.ToValueList))!.MakeGenericMethod(item).Invoke(null, [ArrayOf(item)]),
            [var item] when type.IsInterface => ArrayOf(item),
            [var key, var item] when type.IsAssignableTo(typeof(IEnumerable)) => DictionaryOf(key, item),
            _ => RecordOf(type),
        };
    }

    private static IEnumerable<FieldInfo> Fields(Type? type) => type is null ? [] : type
        .GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly)
        .Concat(Fields(type.BaseType));

    private Array ArrayOf(Type item)
    {
        var array = Array.CreateInstance(item, _within.Contains(item) ? 0 : 1);
        if (array.Length > 0)
            array.SetValue(Of(item), 0);
        return array;
    }

    private IDictionary DictionaryOf(Type key, Type item)
    {
        var dictionary = (IDictionary)Activator.CreateInstance(typeof(Dictionary<,>).MakeGenericType(key, item))!;
        dictionary.Add(Of(key)!, Of(item));
        return dictionary;
    }

    private object? RecordOf(Type type)
    {
        if (_within.Contains(type))
            return null;

        _within.Push(type);
        var constructor = type.GetConstructors().MaxBy(constructor => constructor.GetParameters().Length);
        var value = constructor?.Invoke([.. constructor.GetParameters().Select(parameter => Of(parameter.ParameterType))])
            ?? Activator.CreateInstance(type);
        foreach (var property in type.GetProperties().Where(property => property.SetMethod is { IsPublic: true, IsStatic: false }))
        {
            if (!property.IsDefined(typeof(JsonIgnoreAttribute)))
                property.SetValue(value, property.Name == "Trace" ? Traceparent : Of(property.PropertyType));
        }

        _within.Pop();
        return value;
    }
}
