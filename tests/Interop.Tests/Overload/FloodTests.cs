using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Pawl.Interop.Tests.Cluster;
using static Pawl.Interop.Tests.Rig.LongRun;

namespace Pawl.Interop.Tests.Overload;

[Collection(typeof(Alone))]
public sealed class FloodTests : InteropTest
{
    /// <summary>A queue holds 8 MiB. The rest is room for code that is compiled on the way, and for the collector.</summary>
    private const long MostGrowth = 100 << 20;

    [Fact]
    public async Task Neighbors_stay_full_through_forged_and_garbage_packets_as_fast_as_one_sender_goes()
    {
        var length = TimeSpan.FromSeconds(Setting("PAWL_FLOOD_SECONDS", 12));
        var (near, far, flooded) = await Pair();
        var other = await Bed.Node(3);
        var quiet = await Testbed.Link(2, near, other);
        var (ospf, elsewhere) = (flooded.Ospf(Keying.Cryptographic()), quiet.Ospf(Keying.Cryptographic()));
        var pawl = await PawlRouter.Start(near, ospf, elsewhere);
        var adjacencies = await Task.WhenAll(
            Adjacency.Between(pawl, await Bird.Start(far, ospf)), Adjacency.Between(pawl, await Bird.Start(other, elsewhere)));
        var (memory, lines) = (pawl.Process.Resident, pawl.Process.Log.Count('\n'));

        // First the worst alone: Hellos in the neighbor's name that only their digest gives away. Then every kind.
        var forger = new ScriptedNeighbor(far, flooded, ospf with { Keying = Keying.Cryptographic(new TestKey(Secret: "guessed")) });
        var forged = forger.Hello(0, uint.MaxValue);
        var sent = await Flood(far, flooded, [forged], length / 2) + await Flood(far, flooded, [.. Garbage(forged)], length / 2);

        var (growth, logged) = (pawl.Process.Resident - memory, pawl.Process.Log.Count('\n') - lines);
        var drops = (await pawl.Interface(flooded)).Drops;
        Say($"{sent:N0} packets in {length.TotalSeconds} s; memory grew by {growth >> 20} MiB, and the log by {logged} lines.");
        Say(string.Join(", ", drops.Select(drop => $"{drop.Key} {drop.Value:N0}")));
        foreach (var adjacency in adjacencies)
            await adjacency.IsUndisturbed();
        Assert.Contains("bad-digest", drops.Keys);
        Assert.InRange(growth, long.MinValue, MostGrowth);
        Assert.InRange(logged, 1, 99);
        var rows = await pawl.Neighbors();
        Assert.Equal(2, rows.Count(row => !row.Unverified));
        Assert.InRange(rows.Count(row => row.Unverified), 0, 16);
    }

    private static IEnumerable<Packet> Garbage(Packet forged)
    {
        var random = new Random(1);
        for (var i = 0; i < 4096; i++)
        {
            var payload = i % 4 == 0 ? new byte[random.Next(1, 1400)] : [.. forged.Payload];
            if (i % 4 == 0)
                random.NextBytes(payload);
            else
                payload[random.Next(payload.Length)] = (byte)random.Next(256);
            var source = i % 3 == 0 ? forged.Source : new(forged.Source.ToIpv4().Value + (uint)random.Next(1, 250));
            yield return forged with { Source = source, Payload = payload };
        }
    }

    private static Task<long> Flood(Node node, Link link, Packet[] packets, TimeSpan length) => node.Within(() =>
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Raw, ProtocolType.Raw) { MulticastLoopback = false };
        socket.BindTo(link.Name);
        var (wire, to) = (Array.ConvertAll(packets, packet => packet.ToIp()), IPEndPoint.Parse("224.0.0.5:0").Serialize());
        var (began, sent) = (Stopwatch.GetTimestamp(), 0L);
        while (Stopwatch.GetElapsedTime(began) < length)
            socket.SendTo(wire[sent++ % wire.Length], SocketFlags.None, to);
        return sent;
    });
}
