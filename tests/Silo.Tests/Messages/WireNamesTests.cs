using System.Text.Json.Serialization;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;
using Orleans.Serialization.Invocation;
using Pawl.Silo.Hosting;
using Pawl.Silo.Tests.Releases;

namespace Pawl.Silo.Tests.Messages;

/// <summary>The types here stand for released ones that were renamed, and moved to another namespace and assembly.</summary>
public sealed class WireNamesTests
{
    private static readonly WireNames Names = new(new Dictionary<Type, string>
    {
        [typeof(MovedKey)] = "Pawl.Protocol.Neighbors.NeighborKey",
        [typeof(MovedReply)] = "Pawl.Interfaces.Grains.JoinReply",
    });

    private static readonly Serializer Serializer =
        new ServiceCollection().AddMessages(Names).BuildServiceProvider().GetRequiredService<Serializer>();

    public enum MovedReply
    {
        Last = 3,
    }

    [Fact]
    public void A_record_that_was_renamed_and_moved_is_read_and_written_as_before() =>
        Assert.NotEqual(default, Assert.Single(RoundTrip<MovedKey[]>("interface/command/reply")).Renamed);

    [Fact]
    public void An_enum_that_was_renamed_and_moved_is_read_and_written_as_before() =>
        Assert.Equal(MovedReply.Last, RoundTrip<MovedReply>("router/join/reply"));

    private static T RoundTrip<T>(string name)
    {
        var golden = GoldenFile.Read("0.1.0", "silo.txt").Single(line => line.Name == name).Bytes;
        var reply = Assert.IsType<Response<T>>(Serializer.Deserialize<object>(golden));
        Assert.Equal(GoldenFile.Escape(golden), GoldenFile.Escape(Serializer.SerializeToArray<object>(reply)));
        return reply.TypedResult!;
    }

    public readonly record struct MovedKey([property: JsonPropertyName("RouterId")] RouterId Renamed, Ipv4Address Address);
}
