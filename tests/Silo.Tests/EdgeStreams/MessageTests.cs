using System.Reflection;
using System.Text.Json;
using Google.Protobuf;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routing;
using Pawl.Silo.Tests.Trust;
using Pawl.Transport.Wire;

namespace Pawl.Silo.Tests.EdgeStreams;

public sealed class MessageTests : StreamTest
{
    [Fact]
    public async Task Every_member_of_every_request_and_reply_crosses_the_stream()
    {
        var (_, edge, remote) = await Connect();
        var random = new Random(7474);
        foreach (var round in Enumerable.Range(0, 30))
        {
            var family = (IpFamily)(round % 2);
            foreach (var type in Kinds<EdgeRequest>())
            {
                EdgeRequest? arrived = null;
                edge.Answer = request => (arrived = request, new Detached()).Item2;
                var sent = (EdgeRequest)Arbitrary(type, family, random);
                Assert.IsType<Detached>(await remote.Call(sent, Cancellation).Soon());
                Assert.Equal(JsonSerializer.Serialize(sent), JsonSerializer.Serialize(arrived));
            }

            foreach (var type in Kinds<EdgeReply>())
            {
                var reply = (EdgeReply)Arbitrary(type, family, random);
                edge.Answer = _ => reply;
                Assert.Equal(JsonSerializer.Serialize(reply), JsonSerializer.Serialize(await remote.Call(Endless, Cancellation).Soon()));
            }
        }
    }

    [Fact]
    public void A_route_change_takes_about_six_bytes_and_every_group_id_survives()
    {
        GroupId?[] rare = [null, new(0), new(uint.MaxValue)];
        var routes = Enumerable.Range(0, 16_384).Select(i => new RouteChange(new(new((uint)i << 8), 24), i < 3 ? rare[i] : new(9)));
        var request = new InstallRoutes("core", 1, new(), new(false, [], [.. routes], [], false));

        var bytes = RequestMapping.Write(request).ToByteArray();

        Assert.InRange(bytes.Length, 0, (16_384 * 6) + 100);
        Assert.Equal(request, RequestMapping.Read(Transport.Wire.Proto.Call.Parser.ParseFrom(bytes)));
    }

    [Fact]
    public async Task A_kernel_table_of_the_largest_size_crosses_the_stream()
    {
        var (_, edge, remote) = await Connect();
        var routes = Enumerable.Range(0, KernelRouteView.MaxPrefixes)
            .Select(i => new HostRoute(new(new((uint)i << 8), 24), new((byte)i, i, new((uint)i))));
        var view = KernelRouteView.Of(Guid.NewGuid(), [.. routes]);
        edge.Answer = _ => view;

        Assert.Equal(view, await remote.Call(Endless, Cancellation).Soon());
    }

    [Fact]
    public async Task A_batch_of_512_packets_of_the_largest_size_fits_and_a_larger_reply_is_refused()
    {
        var (_, edge, remote) = await Connect();
        var packet = new Datagram(new(1), new(2), new byte[ushort.MaxValue]);

        edge.Answer = _ => new Inbound(1, [.. Enumerable.Repeat(packet, 600)], 0);
        Assert.Contains("no room", Assert.IsType<Refusal>(await remote.Call(Endless, Cancellation).Soon()).Message);

        edge.Answer = _ => new Inbound(1, [.. Enumerable.Repeat(packet, 512)], 0);
        Assert.Equal(512, Assert.IsType<Inbound>(await remote.Call(Endless, Cancellation).Soon()).Datagrams.Count);
    }

    [Fact]
    public async Task A_request_that_is_too_large_is_refused_and_the_stream_lives()
    {
        var (_, _, remote) = await Connect();
        var request = new Transmit(new(new(1), "eth0", 1), [], new(0, default), false, null, null, new byte[EdgeProtocol.MaxFrameSize]);

        Assert.Contains("no room", Assert.IsType<Refusal>(await remote.Call(request, Cancellation)).Message);
        await AssertAnswers(remote);
    }

    [Fact]
    public async Task An_edges_words_reach_the_silo_short_and_without_control_characters()
    {
        var (_, edge, remote) = await Connect();
        edge.Answer = _ => new Refusal((RefusalKind)99, "a\n\e[2J" + new string('x', 9000));

        var expected = new Refusal(RefusalKind.Failed, "a  [2J" + new string('x', 1994));
        Assert.Equal(expected, await remote.Call(Endless, Cancellation).Soon());
    }

    private static IEnumerable<Type> Kinds<T>() =>
        typeof(T).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(T)) && !type.IsAbstract);

    /// <summary>Fills in every member that reflection finds, so that a new one is tested without being named here.</summary>
    private static object Arbitrary(Type type, IpFamily family, Random random)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (type.IsEnum)
            return Enum.GetValues(type).GetValue(random.Next(Enum.GetValues(type).Length))!;
        if (type.IsGenericType && type.GetGenericTypeDefinition() == typeof(ValueList<>))
        {
            var items = Array.CreateInstance(type.GenericTypeArguments[0], random.Next(4));
            for (var i = 0; i < items.Length; i++)
                items.SetValue(Arbitrary(type.GenericTypeArguments[0], family, random), i);
            var toList = typeof(ValueList).GetMethod(nameof(ValueList.ToValueList))!.MakeGenericMethod(type.GenericTypeArguments);
            return toList.Invoke(null, [items])!;
        }

        var bytes = new byte[16];
        random.NextBytes(bytes);
        var address = new IpAddress(family, BitConverter.ToUInt128(bytes));
        return type.Name switch
        {
            nameof(Boolean) => random.Next(2) == 0,
            nameof(Byte) => bytes[0],
            nameof(UInt16) => BitConverter.ToUInt16(bytes),
            nameof(Int32) => random.Next(),
            nameof(UInt32) => BitConverter.ToUInt32(bytes),
            nameof(Int64) => random.NextInt64(),
            nameof(UInt64) => BitConverter.ToUInt64(bytes),
            nameof(String) => $"x{random.Next()}",
            nameof(Guid) => new Guid(bytes),
            nameof(TimeSpan) => new TimeSpan(random.NextInt64()),
            nameof(IpAddress) => address,
            nameof(Prefix) => new Prefix(address, random.Next(address.Width + 1)),
            nameof(KernelRouteView) =>
                KernelRouteView.Of(new(bytes), (ValueList<HostRoute>)Arbitrary(typeof(ValueList<HostRoute>), family, random)) with
                {
                    IsPartial = bytes[0] % 2 == 0,
                    Removed = (ValueList<Prefix>)Arbitrary(typeof(ValueList<Prefix>), family, random),
                },
            nameof(HostRoute) => new HostRoute(new(address, 8), (HostPath)Arbitrary(typeof(HostPath), family, random)),
            "ReadOnlyMemory`1" => new ReadOnlyMemory<byte>(bytes, 1, random.Next(15)),
            _ => ArbitraryRecord(type, family, random),
        };
    }

    private static IpFamily? FamilyOf(PropertyInfo property) => property.Name switch
    {
        nameof(Link.Addresses) => IpFamily.Ipv4,
        nameof(Link.Ipv6Addresses) => IpFamily.Ipv6,
        _ => null,
    };

    private static object ArbitraryRecord(Type type, IpFamily family, Random random)
    {
        var constructor = type.GetConstructors().Single();
        var record = constructor.Invoke([.. constructor.GetParameters().Select(each => Arbitrary(each.ParameterType, family, random))]);
        foreach (var property in type.GetProperties().Where(property => property.CanWrite))
        {
            var isNull = new NullabilityInfoContext().Create(property).WriteState == NullabilityState.Nullable && random.Next(3) == 0;
            var value = property.Name == nameof(EdgeRequest.Trace)
                ? $"00-{random.NextInt64(1, long.MaxValue):x32}-{random.NextInt64(1, long.MaxValue):x16}-01"
                : Arbitrary(property.PropertyType, FamilyOf(property) ?? family, random);

            // Only a whole request or reply carries a trace.
            property.SetValue(record, isNull ? null : value is HighWaterMarks granted ? granted with { Trace = null } : value);
        }

        return record;
    }
}
