using System.Buffers;
using System.IO.Pipelines;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Silo.Hosting;

namespace Pawl.Silo.Tests.Messages;

/// <summary>Within one process nothing is serialized, so only this and a real cluster show a message that cannot travel.</summary>
public sealed class GrainMessageTests
{
    private static readonly Serializer Serializer =
        new ServiceCollection().AddMessages().BuildServiceProvider().GetRequiredService<Serializer>();

    private static readonly Dictionary<string, Type> Types = typeof(IRouterGrain).Assembly.GetExportedTypes()
        .Where(type => type.IsInterface && type.IsAssignableTo(typeof(IGrain)))
        .SelectMany(grain => grain.GetMethods())
        .SelectMany(method => method.GetParameters().Select(parameter => parameter.ParameterType)
            .Concat(method.ReturnType.GenericTypeArguments))
        .Where(type => type != typeof(CancellationToken))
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
        for (var variant = 0; variant < 2 * Samples.Variants; variant++)
        {
            var sent = new Samples(variant % Samples.Variants, withOspfv3: variant >= Samples.Variants).Of(type);
            Assert.Equal(Samples.Describe(sent), Samples.Describe(travel.Invoke(null, [sent])));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(5000)]
    public void A_packed_list_arrives_whole_however_the_network_cuts_it(int count)
    {
        var random = new Random(count);
        var lsas = Enumerable.Range(0, count).Select(index =>
        {
            var bytes = new byte[LsaHeader.Size + (index % 1000 == 999 ? 60_000 : random.Next(100))];
            random.NextBytes(bytes.AsSpan(2));
            return new FloodedLsa(new(bytes), new(index), IsChange: index % 3 == 0);
        });
        var sent = new FloodBatch([.. lsas], new(count));
        var pipe = new Pipe(new(minimumSegmentSize: 4096));
        foreach (var piece in Serializer.SerializeToArray(sent).Chunk(1001))
            pipe.Writer.Write(piece);
        pipe.Writer.Complete();
        Assert.True(pipe.Reader.TryRead(out var arrived));

        Assert.Equal(sent.Lsas.Select(Describe), Serializer.Deserialize<FloodBatch>(arrived.Buffer)!.Lsas.Select(Describe));

        static object Describe(FloodedLsa flooded) =>
            (flooded.Lsa.Header, Convert.ToHexString(flooded.Lsa.Body), flooded.Version, flooded.IsChange);
    }

    private static T? Travel<T>(T message) => Serializer.Deserialize<T>(Serializer.SerializeToArray(message));
}
