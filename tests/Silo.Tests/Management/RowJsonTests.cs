using System.Text.Json.Serialization;
using Pawl.Management;

namespace Pawl.Silo.Tests.Management;

public sealed class RowJsonTests
{
    [Fact]
    public void Every_enum_and_list_in_a_row_has_a_converter_that_native_code_can_use()
    {
        HashSet<Type> seen = [];
        foreach (var attribute in typeof(RowTypes).CustomAttributes.Where(it => it.AttributeType == typeof(JsonSerializableAttribute)))
            Visit((Type)attribute.ConstructorArguments[0].Value!);

        var needy = seen.Where(type => type.IsEnum || (type.IsGenericType && type.GetGenericTypeDefinition() == typeof(ValueList<>)));
        Assert.Equal(
            needy.Select(type => $"{type}").Order(StringComparer.Ordinal),
            seen.Where(type => RowJson.Options.Converters.Any(it => it.CanConvert(type)))
                .Select(type => $"{type}").Order(StringComparer.Ordinal));
        Assert.Contains(typeof(KeyStatus), needy);

        void Visit(Type type)
        {
            if (!seen.Add(type))
                return;
            var info = RowJson.Options.GetTypeInfo(type);
            var members = info.Properties.Where(member => member.Get is not null).Select(member => member.PropertyType);
            foreach (var part in members.Concat(type.GenericTypeArguments).Append(info.ElementType).OfType<Type>())
                Visit(part);
        }
    }
}
