using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Interfaces;
using Pawl.Silo.Hosting;

namespace Pawl.Silo.Tests.Messages;

/// <summary>Within one process nothing is serialized, so only this and a real cluster show a message that cannot travel.</summary>
public sealed class GrainMessageTests
{
    private const int Variants = 12;

    private static readonly Serializer Serializer =
        new ServiceCollection().AddMessages().BuildServiceProvider().GetRequiredService<Serializer>();

    private static readonly Dictionary<string, Type> Types = typeof(IRouterGrain).Assembly.GetExportedTypes()
        .Where(type => type.IsInterface && type.IsAssignableTo(typeof(IGrain)))
        .SelectMany(grain => grain.GetMethods())
        .SelectMany(method => method.GetParameters().Select(parameter => parameter.ParameterType)
            .Concat(method.ReturnType.GenericTypeArguments))
        .Where(type => type != typeof(CancellationToken))
        .Append(typeof(InterfaceMemento))
        .Distinct()
        .ToDictionary(type => type.ToString());

    public static TheoryData<string> Names => [.. Types.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Whatever_a_grain_takes_or_returns_reaches_another_silo_whole(string name)
    {
        var type = Types[name];
        var travel = new Func<int, int>(Travel).Method.GetGenericMethodDefinition().MakeGenericMethod(type);

        // A reply names its declared type.
        Assert.Equal(type, Travel(type));
        for (var variant = 0; variant < Variants; variant++)
        {
            var sent = new Samples(variant).Of(type);
            Assert.Equal(Samples.Describe(sent), Samples.Describe(travel.Invoke(null, [sent])));
        }
    }

    private static T? Travel<T>(T message) => Serializer.Deserialize<T>(Serializer.SerializeToArray(message));
}
